"""A person as an SCTA graph."""

from collections.abc import Iterator
from typing import Any

from curation.ground.links import expanded_link
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.publishers import publisher
from people.dates import date_in, in_iso
from people.linked.context import PERSON_CLASS, VARIATION_KEY, Json
from people.linked.nodes import listed, text_of
from people.linked.visible import Surroundings, Tie
from people.models import CLERICAL_STATUSES, PERSON_TYPES
from people.names import ALTERNATE, VARIATION, main_names, with_role
from people.records import SHORT_ID
from places.linked.members import filled

BIRTH, DEATH, FLORUIT = "birth", "death", "floruit"


def scta_graph(person: Snapshot, around: Surroundings) -> Json:
    document, ties = person.document, around.ties(person)
    types, statuses = (around.thesaurus.terms(v) for v in (PERSON_TYPES, CLERICAL_STATUSES))
    held = document["clerical_statuses"]
    graph = {
        "@id": _id(person),
        "@type": PERSON_CLASS,
        "dc:title": _one_or_all(_titles(document)),
        SHORT_ID: document["statements"].get(SHORT_ID, person.key),
        "sctap:numberID": document["number_id"],
        # Texts, not nodes, just as SCTA's own graphs have them.
        "owl:sameAs": list(map(expanded_link, document["same_as"])),
        "skos:closeMatch": list(map(expanded_link, document["matches"])),
        "schema:name": _names(document),
        "schema:alternateName": list(map(_name, with_role(document, ALTERNATE))),
        "sctap:personType": _one_or_all(
            [(key in types and types[key].uri) or key for key in document["person_types"]]
        ),
        "sctap:clericalStatus": _one_or_all(held),
        "sctap:hasAffiliation": [
            statuses[k].uri for k in held if k in statuses and statuses[k].uri
        ],
        "dc:description": document["description"],
        "dc:type": document["type"],
        "foaf:gender": document["gender"],
        "schema:birthDate": in_iso(document["birth"]),
        "schema:deathDate": in_iso(document["death"]),
        "event:agent_in": list(_events(document, around)),
        "foaf:knows": list({str(node): node for node in map(_other, ties)}.values()),
        "curation:relationship": list(map(_relationship, ties)),
        "curation:titleSource": filled(
            {"rdfs:label": document["title_source"], "@id": expanded_link(document["title_uri"])}
        ),
        "dcterms:source": document["sources"],
        "curation:citation": list(_citations(person, ties, around)),
    }
    graph = {key: value for key, value in graph.items() if value or value == 0}
    for key, kept in sorted(document["statements"].items()):
        graph[key] = _joined(graph[key], kept) if key in graph and key != SHORT_ID else kept
    graph["curation:record"] = filled(
        {
            "dcterms:identifier": publisher("person").marked_uri(person.key),
            "owl:versionInfo": person.version,
            "curation:draft": document["status"] == Status.DRAFT,
        }
    )
    return graph


def _id(person: Snapshot) -> str:
    return str(person.document["uri"] or publisher("person").marked_uri(person.key))


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 and isinstance(values[0], str) else values


def _joined(own: Any, kept: Any) -> list[Any]:
    """A kept statement says more of a text than ours does: its language, say."""
    texts = set(map(text_of, listed(kept)))
    ours = [value for value in listed(own) if isinstance(value, dict) or value not in texts]
    return ours + listed(kept)


def _literal(value: str, language: str) -> Json:
    return {"@value": value, "@language": language} if language else {"@value": value}


def _titles(person: Document) -> list[Any]:
    title, language = person["title"], person["title_language"]
    others = [
        _literal(row["value"], row["language"])
        for row in person["names"]
        if row["is_title"] and (row["value"], row["language"]) != (title, language)
    ]
    return [_literal(title, language) if language else title, *others]


def _name(row: Document) -> Json:
    return _literal(row["value"], row["language"]) | filled({"source": row["source"]})


def _names(person: Document) -> list[Json]:
    """A variation stands by the name in its own language, or else by the first."""
    names = {row["language"].lower(): _name(row) for row in main_names(person)}
    variations: dict[str, list[Any]] = {}
    for row in with_role(person, VARIATION):
        if (language := row["language"].lower()) in names:
            variations.setdefault(language, []).append(row["value"])
        else:
            variations.setdefault(next(iter(names)), []).append(
                _literal(row["value"], row["language"])
            )
    for language, found in variations.items():
        names[language][VARIATION_KEY] = _one_or_all(found)
    return list(names.values())


def _events(person: Document, around: Surroundings) -> Iterator[Json]:
    for end in (BIRTH, DEATH):
        key, name, links = (person[f"{end}_place{part}"] for part in ("", "_name", "_matches"))
        place = _place(key, name, links, around)
        if person[end] or place:
            yield _event(end, person[end], place)
    if person["active"]:
        yield _event(FLORUIT, person["active"], {})
    for row in person["events"]:
        links = [row["place_uri"]] if row["place_uri"] else []
        place = _place(row["place"], row["place_name"], links, around)
        said = filled({"rdfs:label": row["label"], **_assertion(row)})
        if row["date"] or place or said or not row["place"]:
            yield _event(row["role"], row["date"], place) | said


def _event(role: str, date: str, place: Json) -> Json:
    event = {"dc:type": role, "event:time": date and _time(date), "event:place": place}
    return {"@type": "event:Event", **filled(event)}


def _time(text: str) -> Json:
    """Plain texts: XML Schema's dates would move a year BCE by one. The label has the words."""
    date = date_in(text)
    label = {"rdfs:label": text if date.typed or not date else ""}
    if date and date.earliest == date.latest:
        return filled({"@type": "tl:Instant", "tl:at": date.earliest, **label})
    return filled(
        {"@type": "tl:Interval", "tl:start": date.earliest, "tl:end": date.latest, **label}
    )


def _place(key: str | None, name: str, links: list[str], around: Surroundings) -> Json:
    place = {"rdfs:label": name, "skos:closeMatch": list(map(expanded_link, links))}
    if key and key in around.place_titles:
        own = {"@id": publisher("place").marked_uri(key), "dc:title": around.place_titles[key]}
        return own | filled(place)
    return filled(place)


def _citations(person: Snapshot, ties: list[Tie], around: Surroundings) -> Iterator[Json]:
    """All in one list, since a name is a literal and can hold nothing."""
    document = person.document
    events = (r for r in document["events"] if r["place"] in (None, *around.place_titles))
    holders = [
        ("", document),
        *((f"name: {row['value']}", row) for row in document["names"] if row["cites"]),
        *((f"event: {row['role']} {row['date']}".strip(), row) for row in events),
        *((f"relationship: {tie.role}", tie.row) for tie in ties if not tie.is_inverse),
    ]
    for about, holder in holders:
        for found in around.works.of(holder):
            yield filled(
                {
                    "curation:work": {"@id": found.uri},
                    "rdfs:label": found.label,
                    "curation:locator": found.locator,
                    "curation:purpose": found.purpose,
                    "curation:link": found.link,
                    "curation:about": about,
                }
            )


def _other(tie: Tie) -> Json:
    if tie.other:
        return {"@id": _id(tie.other), "foaf:name": tie.other.document["title"]}
    return filled({"@id": expanded_link(tie.row["uri"]), "foaf:name": tie.row["label"]})


def _relationship(tie: Tie) -> Json:
    return filled(
        {
            "curation:role": tie.role,
            "curation:person": _other(tie),
            **_assertion(tie.row),
            "curation:inverse": tie.is_inverse,
        }
    )


def _assertion(row: Document) -> Json:
    return {"dc:source": row["source"], "curation:certainty": row["certainty"]}
