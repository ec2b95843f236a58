"""The timeline and the places of a life."""

from collections.abc import Iterator
from dataclasses import replace

from curation.faces.public.content import Text, facts, joined, outside_link
from curation.faces.public.pages import record_page
from curation.faces.public.timeline import Entry, Stretch
from curation.ground.dates import MAX_YEAR
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from people.dates import date_in, date_in_words, life_in_words
from people.linked.visible import Surroundings
from people.models import EVENT_ROLES
from places.display.wording import doubt
from works.display.citations import shown_citations

ENDS = {"birth": say("Born"), "death": say("Died")}


def life_entries(person: Document, around: Surroundings) -> Iterator[Entry]:
    if person["birth"] and person["death"]:
        dates = life_in_words(person["birth"], person["death"], "")
        yield Entry(
            Text(say("Lifetime")),
            dates=dates,
            spans=[Stretch.between(date_in(person["birth"]), date_in(person["death"]))],
        )
    born, died = (
        [_moment(label, person[end], place)] if person[end] or place.text else []
        for end, label in ENDS.items()
        for place in [place_of_end(person, end, around)]
    )
    between = [_moment(say("Active"), person["active"], Text(""))] if person["active"] else []
    burials: list[Entry] = []
    for row in person["events"]:
        place = _place(row["place"], row["place_name"], row["place_uri"], around)
        # Were its place a draft, a bare role would still tell of the link to it.
        if row["date"] or row["label"] or row["source"] or place.text or not row["place"]:
            role = around.thesaurus.label(EVENT_ROLES, row["role"])
            entries = burials if row["role"] == "burial" else between
            moment = _moment(role, row["date"], place)
            sources = [outside_link(row["source"]), *shown_citations(around.works.of(row))]
            note = joined(row["label"], doubt(row["certainty"]))
            entries.append(replace(moment, note=note, details=facts((say("Source"), sources))))
    yield from born
    yield from sorted([*between, *died], key=_first_year)
    yield from burials


def _first_year(entry: Entry) -> int:
    return min((y for span in entry.spans for y in span[:2] if y is not None), default=MAX_YEAR)


def _moment(label: str, date: str, place: Text) -> Entry:
    return Entry(
        Text(label),
        [place] if place.text else [],
        "",
        date_in_words(date),
        [Stretch.between(known, known)] if (known := date_in(date)) else [],
    )


def place_links(person: Document, around: Surroundings) -> dict[str, Text]:
    """Those of ours, by key, each with what happened there."""
    roles = [(person[f"{end}_place"], label) for end, label in ENDS.items()]
    roles[1:1] = [
        (row["place"], around.thesaurus.label(EVENT_ROLES, row["role"])) for row in person["events"]
    ]
    by_key: dict[str, dict[str, None]] = {}
    for key, role in roles:
        if key in around.place_titles:
            by_key.setdefault(key, {})[role.lower()] = None
    link = record_page("place").link
    return {k: link(k, around.place_titles[k], ", ".join(found)) for k, found in by_key.items()}


def place_of_end(person: Document, end: str, around: Surroundings) -> Text:
    uri = next(iter(person[f"{end}_place_matches"]), "")
    return _place(person[f"{end}_place"], person[f"{end}_place_name"], uri, around)


def _place(key: str | None, name: str, uri: str, around: Surroundings) -> Text:
    if key and key in around.place_titles:
        title = around.place_titles[key]
        return record_page("place").link(key, title, "" if name == title else name)
    return outside_link(uri, name)
