"""The rows of a place's timeline."""

from collections.abc import Iterator

from curation.faces.public.content import Fact, Text, facts, joined, outside_link
from curation.faces.public.timeline import Entry, years_in_words
from curation.ground.geometry import boxes, representative_point
from curation.ground.wording import say, series
from curation.records.documents.shapes import Document, Snapshot
from places.display.wording import (
    citations,
    doubt,
    in_order_of_time,
    period_name,
    periods_in_words,
    position,
    references,
    stretches,
    when_in_words,
)
from places.linked.visible import VisiblePlace
from places.models import LANGUAGES, TYPES


def name_entries(place: VisiblePlace) -> Iterator[Entry]:
    forms: dict[str, list[Text]] = {}
    for toponym in place.toponyms():
        forms.setdefault(toponym.name.key, []).append(Text(toponym.text, toponym.tag))
    for name in place.names:
        document = name.document
        label, *beside = forms.get(name.key) or [Text(document["title"])]
        language = place.terms.thesaurus.label(LANGUAGES, document["language"])
        sources = facts(
            (say("Attested by"), outside_link(document["publisher"])),
            (say("Evidence"), outside_link(document["evidence"])),
        )
        yield _entry(place, document, label, beside, language, sources)


def location_entry(place: VisiblePlace, location: Snapshot) -> Entry:
    document = location.document
    point = document["geometry"] and representative_point(list(boxes(document["geometry"])))
    note = joined(
        ", ".join(place.terms.thesaurus.label(TYPES, key) for key in document["types"]),
        document["precision"],
        doubt(document["certainty"]),
    )
    details = facts(
        (say("Position"), point and position(point)),
        (say("Stands for"), document["location_types"]),
        (say("Within"), document["accuracy_radius"] and f"{document['accuracy_radius']:,.0f} m"),
        (say("Accuracy"), outside_link(document["accuracy"])),
    )
    return _entry(place, document, Text(document["title"]), [], note, details)


def type_entries(place: VisiblePlace) -> Iterator[Entry]:
    for row in place.document["type_attestations"]:
        if row["type"] in place.type_keys() and (row["source_label"] or row["when"]):
            yield Entry(
                Text(place.terms.thesaurus.label(TYPES, row["type"])),
                [Text(row["source_label"], row["language"])] if row["source_label"] else [],
                dates=when_in_words(row["when"]),
                spans=stretches(row["when"]),
            )


def _entry(
    place: VisiblePlace,
    document: Document,
    label: Text,
    beside: list[Text],
    note: str,
    details: list[Fact],
) -> Entry:
    periods = in_order_of_time(place, document["periods"])
    spans = place.terms.spans(periods)
    shared = facts(
        (say("Description"), [document["description"], document["details"]]),
        (say("Periods"), periods_in_words(place, document)),
        (say("Sources"), citations(document, place.works)),
        (say("References"), references(document)),
        (say("Provenance"), document["provenance"]),
        (say("Credit"), document["authors"] or ", ".join(document["creators"])),
    )
    dates = joined(when_in_words(document["when"]), series(", ", map(years_in_words, spans)))
    return Entry(
        label,
        beside,
        note,
        dates or ", ".join(period_name(place, key) for key in periods),
        [*stretches(document["when"]), *spans],
        details + shared,
    )
