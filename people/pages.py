"""The public page of a person."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from curation.dates import MAX_YEAR, in_words, years_of
from curation.history.shapes import Document, Snapshot
from curation.public.content import Content, Fact, Section, Text, facts, joined, outside_link
from curation.public.pages import Facet, RecordPage, record_page
from curation.public.records import page_route
from curation.public.timeline import Entry, timeline_sections
from curation.publishing.publishers import Bundle, Viewpoint
from people.dates import is_date, life_in_words, life_years
from people.models import (
    CLERICAL_STATUSES,
    EVENT_ROLES,
    GENDERS,
    PERSON_TYPES,
    RELATIONSHIPS,
    Person,
)
from people.names import by_language, main_names
from people.scta.visible import Surroundings
from places.display.wording import doubt
from places.pages import place_points

_MOST_OTHER_NAMES = 6
_ENDS = {"birth": "Born", "death": "Died"}


class PersonPage(RecordPage):
    kind = "person"
    format_labels = {"scta": "SCTA graph"}

    def facets(self) -> Sequence[Facet]:
        return (
            Facet("person_type", "Person type", [PERSON_TYPES], describes=True),
            Facet("clerical_status", "Clerical status", [CLERICAL_STATUSES], describes=True),
            Facet("gender", "Gender", [GENDERS]),
            Facet("type", "Type", names=dict(Person.Type.choices)),
            Facet("place", "Tied to", record_kind="place"),
        )

    def spellings(self, entry: dict[str, Any]) -> Iterable[Text]:
        names = [*entry["schema:name"], *entry.get("schema:alternateName", ())]
        literals = (name for name in names if isinstance(name, dict) and "@value" in name)
        return (Text(str(name["@value"]), name.get("@language", "")) for name in literals)

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        person, around = bundle.root.document, Surroundings([bundle.root], viewpoint)
        spellings = {
            row["value"]: Text(row["value"], row["language"]) for row in main_names(person)
        }
        spellings.pop(person["title"], None)
        places = _places(person, around)
        return Content(
            title=Text(person["title"], person["title_language"]),
            other_names=list(spellings.values())[:_MOST_OTHER_NAMES],
            lead=person["description"],
            shapes=place_points(places),
            map_after="Places",
            facts=self._facts(person, around),
            sections=[
                *timeline_sections({"Life": list(_life(person, around))}),
                Section("Names", facts=_names(person)),
                Section("Relationships", facts=self._relationships(bundle.root, around)),
                Section("Places", items=list(places.values())),
                Section("Elsewhere", facts=_links(person)),
            ],
            credits=facts(
                ("Source of the title", outside_link(person["title_uri"], person["title_source"])),
                ("Sources", map(outside_link, person["sources"])),
            ),
        )

    def _facts(self, person: Document, around: Surroundings) -> list[Fact]:
        held = {
            "person_type": person["person_types"],
            "clerical_status": person["clerical_statuses"],
            "gender": [person["gender"]],
            "type": [person["type"]],
        }
        terms = [
            (
                facet.title,
                [
                    self.search_link(facet.name, key, facet.label(key, around.thesaurus))
                    for key in held.get(facet.name, ())
                ],
            )
            for facet in self.facets()
        ]
        ends = [
            (label, [Text(_date(person[end])), _place_of_end(person, end, around)])
            for end, label in _ENDS.items()
        ]
        return facts(*ends, ("Active", _date(person["active"])), *terms)

    def _relationships(self, person: Snapshot, around: Surroundings) -> list[Fact]:
        by_role: dict[str, list[Text]] = {}
        for tie in around.ties(person):
            note = joined(doubt(tie.row["certainty"]), tie.row["source"])
            other = (
                self.link(tie.other.key, tie.other.document["title"], note)
                if tie.other
                else outside_link(tie.row["uri"], tie.row["label"], note)
            )
            by_role.setdefault(around.thesaurus.label(RELATIONSHIPS, tie.role), []).append(other)
        return facts(*by_role.items())


def _names(person: Document) -> list[Fact]:
    return [
        Fact(
            group.label,
            [
                Text(row["value"], row["language"], note=joined(role, row["source"]))
                for role, rows in (
                    ("", group.names),
                    ("alternate name", group.alternates),
                    ("variation", group.variations),
                )
                for row in rows
            ],
        )
        for group in by_language(person)
    ]


def _life(person: Document, around: Surroundings) -> Iterator[Entry]:
    if person["birth"] and person["death"]:
        dates = life_in_words(person["birth"], person["death"], "")
        yield Entry(Text("Lifetime"), dates=dates, spans=life_years(person))
    born, died = (
        [_moment(label, person[end], place)] if person[end] or place.text else []
        for end, label in _ENDS.items()
        for place in [_place_of_end(person, end, around)]
    )
    between = [_moment("Active", person["active"], Text(""))] if person["active"] else []
    for row in person["events"]:
        place = _place(row["place"], row["place_name"], row["place_uri"], around)
        # Were its place a draft, a bare role would still tell of the link to it.
        if row["date"] or row["label"] or row["source"] or place.text or not row["place"]:
            role = around.thesaurus.label(EVENT_ROLES, row["role"])
            between.append(_moment(role, row["date"], place, row))
    yield from born
    yield from sorted([*between, *died], key=_first_year)


def _first_year(entry: Entry) -> int:
    return min((start for start, _ in entry.spans if start is not None), default=MAX_YEAR)


def _moment(label: str, date: str, place: Text, row: Document | None = None) -> Entry:
    return Entry(
        Text(label),
        [place] if place.text else [],
        joined(row["label"], doubt(row["certainty"])) if row else "",
        _date(date),
        [years_of(date)] if is_date(date) else [],
        facts(("Source", row and outside_link(row["source"]))),
    )


def _places(person: Document, around: Surroundings) -> dict[str, Text]:
    """Those of ours, by key, each with what happened there."""
    roles = [(person[f"{end}_place"], label) for end, label in _ENDS.items()]
    roles[1:1] = [
        (row["place"], around.thesaurus.label(EVENT_ROLES, row["role"])) for row in person["events"]
    ]
    by_key: dict[str, dict[str, None]] = {}
    for key, role in roles:
        if key in around.place_titles:
            by_key.setdefault(key, {})[role.lower()] = None
    link = record_page("place").link
    return {k: link(k, around.place_titles[k], ", ".join(found)) for k, found in by_key.items()}


def _place_of_end(person: Document, end: str, around: Surroundings) -> Text:
    uri = next(iter(person[f"{end}_place_matches"]), "")
    return _place(person[f"{end}_place"], person[f"{end}_place_name"], uri, around)


def _place(key: str | None, name: str, uri: str, around: Surroundings) -> Text:
    if key and key in around.place_titles:
        title = around.place_titles[key]
        return record_page("place").link(key, title, "" if name == title else name)
    return outside_link(uri, name)


def _links(person: Document) -> list[Fact]:
    return facts(
        ("Identifier", outside_link(person["uri"])),
        ("Same as", map(outside_link, person["same_as"])),
        ("Close match", map(outside_link, person["matches"])),
    )


def _date(date: str) -> str:
    return in_words(date) if is_date(date) else date


urlpatterns = [page_route(PersonPage())]
