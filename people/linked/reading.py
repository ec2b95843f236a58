"""An SCTA graph as the values of a person. What we do not model is kept among its statements."""

from collections.abc import Callable
from typing import Any

from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from people.dates import date_in, parse_activity, parse_life_date
from people.linked import nodes
from people.linked.context import PERSON_CLASS, VARIATION_KEY, Json
from people.linked.nodes import Context, first_text, listed, objects, text_of
from people.linked.writing import BIRTH, DEATH, FLORUIT
from people.models import (
    CLERICAL_STATUSES,
    EVENT_ROLES,
    GENDERS,
    PERSON_TYPES,
    RELATIONSHIPS,
    Person,
)
from people.names import ALTERNATE, NAME, VARIATION, Literal, name_row
from people.records import SHORT_ID
from places.linked.reading.identity import own_path
from places.when import CERTAINTIES

TermFinder = Callable[[str, str], tuple[str, str]]
"""Gives the key and the URI of the term that a text or a URI names in a vocabulary."""

_EVENT_KEYS = {"@type", "dc:type", "event:time", "event:place"}
_REMARK_KEYS = {"rdfs:label", "dc:source", "curation:certainty"}
_INSTANT_KEYS = ("tl:at", "tl:atDate", "tl:atYear", "tl:atYearMonth")


class GraphReader:
    """Reads one graph. Its places and people are left as links, for the caller to look up."""

    def __init__(self, graph: Json, context: Context, find_term: TermFinder) -> None:
        self._rest: Json = context.normalised(graph)
        self._context, self._find_term = context, find_term
        self._kept: dict[str, list[Any]] = {}
        self.warnings: list[tuple[str, str]] = []
        for key in graph.keys() & {"@reverse", "@included", "@nest"}:
            self.warnings.append(
                (key, say("This is not read. Flatten the graph, and import it again."))
            )
        self.id = text_of(self._rest.pop("@id", ""))
        self.short_id = first_text(self._rest.pop(SHORT_ID, ""))
        self.stamp: Json = next(objects(self._rest.pop("curation:record", None)), {})

    def values(self) -> Document:
        """Call it once. A place is the link to look up, and so is a relationship's person."""
        credit = next(objects(self._rest.pop("curation:titleSource", None)), {})
        statuses = self._terms("sctap:clericalStatus", CLERICAL_STATUSES)
        statuses += self._terms("sctap:hasAffiliation", CLERICAL_STATUSES)
        own_class = self._context.expand(PERSON_CLASS)
        self._take("@type", lambda value: self._context.expand(text_of(value)) == own_class or None)
        values = {
            **self._names(),
            "title_source": first_text(credit.get("rdfs:label")),
            "title_uri": text_of(credit),
            "type": self._first("dc:type", lambda v: v if v in Person.Type.values else None) or "",
            "gender": next(iter(self._terms("foaf:gender", GENDERS, most=1)), ""),
            "person_types": self._terms("sctap:personType", PERSON_TYPES),
            "clerical_statuses": list(dict.fromkeys(statuses)),
            "description": self._description(),
            "number_id": self._first("sctap:numberID", _number),
            "same_as": self._links("owl:sameAs"),
            "matches": self._links("skos:closeMatch"),
            "sources": self._take("dcterms:source", lambda v: v if isinstance(v, str) else None),
            **self._life(),
            "relationships": self._relationships(),
        }
        # Those of our own works are in the record already. Another site's are kept as statements.
        self._take("curation:citation", lambda citation: _cites_our_work(citation) or None)
        rest = {key: value for key, value in self._rest.items() if not key.startswith("@")}
        kept = nodes.writable(rest | self._kept)
        return values | {"statements": {key: value for key, value in kept.items() if value != []}}

    def _take(self, key: str, read: Callable[[Any], Any], most: int | None = None) -> list[Any]:
        """The values that `read` can use. It gives None, or raises ValueError, for one to keep."""
        taken: list[Any] = []
        for value in listed(self._rest.pop(key, None)):
            try:
                found = read(value) if value != "" and len(taken) != most else None
            except ValueError as error:
                self.warnings.append((key, say("{error} It is kept as it is.", error=error)))
                found = None
            if found is not None:
                taken += [] if found in taken else [found]
            elif value != "":
                self._kept.setdefault(key, []).append(value)
        return taken

    def _first(self, key: str, read: Callable[[Any], Any]) -> Any:
        return next(iter(self._take(key, read, most=1)), None)

    def _links(self, key: str) -> list[str]:
        def read(value: Any) -> str:
            if not is_uri(link := self._context.expand(text_of(value))):
                raise ValueError(say("{link} is not a link.", link=quoted(link or value)))
            return link

        return self._take(key, read)

    def _terms(self, key: str, vocabulary: str, most: int | None = None) -> list[str]:
        def read(value: Any) -> str | None:
            if not (text := self._context.expand(text_of(value))):
                return None
            term, uri = self._find_term(vocabulary, text)
            if is_uri(text) and text != uri:
                self._kept.setdefault(key, []).append(value)
            return term

        return self._take(key, read, most)

    def _literals(self, key: str) -> list[tuple[Literal, Json]]:
        """Each text, with the object that it stood in."""

        def read(value: Any) -> tuple[Literal, Json] | None:
            name = nodes.literal_of(value, self._context.language)
            if not nodes.has_valid_tag(name):
                raise ValueError(
                    say("{language} is not a BCP 47 language tag.", language=quoted(name.language))
                )
            return (name, value if isinstance(value, dict) else {}) if name.value else None

        return self._take(key, read)

    def _names(self) -> Document:
        titles = [title for title, _ in self._literals("dc:title")]
        names, alternates = self._literals("schema:name"), self._literals("schema:alternateName")
        # We write our own title first. Of anybody else's, the English one heads the record.
        english = [] if self.stamp else [t for t in titles if t.language.lower() == "en"]
        title = next(iter([*english, *titles, *(name for name, _ in names + alternates)]), None)
        if title and not titles:
            self.warnings.append(("dc:title", say("There is no title, so the first name serves.")))
        title = title or Literal("")
        rows: dict[tuple[str, str], Document] = {}
        named: dict[str, Literal] = {}
        for name, given in names:
            role = NAME if named.setdefault(name.key[1], name).key == name.key else ALTERNATE
            if name.key != title.key or role != NAME or given.get("source"):
                rows[name.key] = name_row(name, role=role, source=text_of(given.get("source")))
        named.setdefault(title.key[1], title)
        for name, given in alternates:
            rows.setdefault(name.key, name_row(name, source=text_of(given.get("source"))))
        for name, given in [*names, *alternates, (title, self._rest)]:
            for value in listed(given.pop(VARIATION_KEY, None)):
                variation = nodes.literal_of(value, name.language)
                if not nodes.has_valid_tag(variation):
                    variation = Literal(variation.value)
                if variation.value and rows.get(variation.key, {}).get("role") != NAME:
                    rows[variation.key] = name_row(variation, role=VARIATION)
        for other in (found for found in titles if found.key != title.key):
            role = NAME if named.setdefault(other.key[1], other).key == other.key else ALTERNATE
            rows.setdefault(other.key, name_row(other, role=role))["is_title"] = True
        return {"title": title.value, "title_language": title.language, "names": [*rows.values()]}

    def _description(self) -> str:
        plain = self._first("dc:description", lambda v: v if isinstance(v, str) else None)
        others = listed([self._kept.get("dc:description"), self._rest.get("schema:description")])
        texts = sorted(map(nodes.literal_of, others), key=lambda text: text.language != "en")
        return str(plain or next((text.value for text in texts), ""))

    def _life(self) -> Document:
        life: Document = {"active": "", "events": []}
        for end in (BIRTH, DEATH):
            life[end] = (
                self._first(f"schema:{end}Date", lambda v: parse_life_date(text_of(v))) or ""
            )
            life |= {f"{end}_place": None, f"{end}_place_name": "", f"{end}_place_matches": []}
        seen = set()

        def read(event: Any) -> bool | None:
            role = first_text(event.get("dc:type")) if isinstance(event, dict) else ""
            if not role or role in seen or not event.keys() <= _EVENT_KEYS | _REMARK_KEYS:
                return None
            date = _time(
                event.get("event:time"), parse_activity if role == FLORUIT else parse_life_date
            )
            place, links = _place(event.get("event:place"))
            if role in (BIRTH, DEATH, FLORUIT):
                seen.add(role)
            if role == FLORUIT:
                life["active"] = date
            elif role in (BIRTH, DEATH):
                life.update({f"{role}_{name}": value for name, value in place.items()})
                life[role], life[f"{role}_place_matches"] = date or life[role], links
            elif not _says_more(role, event, links):
                row = {"role": self._find_term(EVENT_ROLES, role)[0], "date": date, **place}
                row |= {"place_uri": next(iter(links), ""), **_assertion(event)}
                life["events"].append(row | {"label": first_text(event.get("rdfs:label"))})
            return None if _says_more(role, event, links) else True

        self._take("event:agent_in", read)
        return life

    def _relationships(self) -> list[Document]:
        rows, detailed = [], []
        for given in objects(self._rest.pop("curation:relationship", None)):
            role = first_text(given.get("curation:role")) or "knows"
            if other := self._other(given.get("curation:person")):
                detailed.append(other["uri"] or other["label"])
                if not given.get("curation:inverse"):
                    key = self._find_term(RELATIONSHIPS, role)[0]
                    rows.append({"role": key, **other, **_assertion(given)})
        return rows + [
            {"role": self._find_term(RELATIONSHIPS, "knows")[0], **other, **_assertion({})}
            for other in self._take("foaf:knows", self._other)
            if (other["uri"] or other["label"]) not in detailed
        ]

    def _other(self, value: Any) -> Document | None:
        text = self._context.expand(text_of(value))
        node = value if isinstance(value, dict) else {}
        label = first_text([node.get(key) for key in ("foaf:name", "dc:title", "rdfs:label")])
        uri, label = (text, label) if is_uri(text) else ("", label or text)
        return {"person": None, "uri": uri, "label": label} if uri or label else None


def _cites_our_work(citation: Any) -> bool:
    return isinstance(citation, dict) and bool(own_path(text_of(citation.get("curation:work"))))


def _number(value: Any) -> int:
    text = text_of(value).removesuffix(".0")
    if not (text.isascii() and text.isdecimal() and len(text) < 19):
        raise ValueError(say("{text} is not a whole number.", text=quoted(text or value)))
    return int(text)


def _time(time: Any, parse: Callable[[str], str]) -> str:
    if not isinstance(time, dict) or "@value" in time:
        text, label = first_text(time), ""
    else:
        text, label = _bounds(time), first_text(time.get("rdfs:label"))
    if time and not (text or label):
        raise ValueError(say("The time of this event has no tl:at, tl:start or tl:end."))
    date = parse(text or label)
    # The words hold the hedges, but only while they still mean these bounds.
    worded = date_in(label)
    return parse(label) if worded.typed and worded.standard == date_in(date).standard else date


def _bounds(time: Json) -> str:
    start, end = (first_text(time.get(key)) for key in ("tl:start", "tl:end"))
    instant = first_text([time.get(key) for key in _INSTANT_KEYS])
    if start and end:
        # A sign keeps the start from being taken for a Hijri year.
        return f"{'+' * start.isdecimal()}{start}/{end}"
    return instant or (f"{start}/{end}" if start or end else "")


def _place(place: Any) -> tuple[Document, list[str]]:
    """Its id, its name as the source gives it and the title that goes with the id; its matches."""
    given: Any = next(iter(listed(place)), {})
    if not isinstance(given, dict) or "@value" in given:
        text = text_of(given)
        given = {"@id": text} if is_uri(text) else {"rdfs:label": text}
    links = [link for link in map(text_of, listed(given.get("skos:closeMatch"))) if is_uri(link)]
    return {
        "place": own if is_uri(own := text_of(given)) else None,
        "place_name": first_text(given.get("rdfs:label")),
        "place_title": first_text(given.get("dc:title")),
    }, links


def _says_more(role: str, event: Json, links: list[str]) -> bool:
    """Whether the event holds more than our fields for one of its role can, and so is kept too."""
    if any(len(listed(value)) > 1 for key, value in event.items() if key != "@type"):
        return True
    if role in (BIRTH, DEATH, FLORUIT):
        return bool(event.keys() & _REMARK_KEYS) or (role == FLORUIT and "event:place" in event)
    return len(links) > 1 or first_text(event.get("curation:certainty")) not in ("", *CERTAINTIES)


def _assertion(given: Json) -> Document:
    certainty = first_text(given.get("curation:certainty"))
    return {
        "source": first_text(given.get("dc:source")),
        "certainty": certainty if certainty in CERTAINTIES else "",
    }
