"""The public page of a place."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils.text import capfirst

from curation.dates import in_words
from curation.geometry import boxes, representative_point
from curation.history.shapes import Document, Snapshot
from curation.public.content import Content, Fact, Section, Shape, Text, facts, joined, outside_link
from curation.public.pages import Facet, RecordPage
from curation.public.records import page_route
from curation.public.timeline import Entry, timeline_sections, years_in_words
from curation.publishing import queries
from curation.publishing.publishers import Bundle, Viewpoint
from curation.validators import country_names
from places.linked.visible import OtherPlace, VisiblePlace, visible_places
from places.models import LANGUAGES, PERIODS, TYPES, Link
from places.when import Bound, When, years_of

_MOST_OTHER_NAMES = 6
# The years that close a period's label, as in "Archaic (750–550 BC)".
_YEARS_IN_LABEL = re.compile(r"\s*\([^()]*\d[^()]*\)$")


class PlacePage(RecordPage):
    kind = "place"
    format_labels = {"lpif": "Linked Places (LPIF)", "lpf": "Linked Places (LPF)"}

    def facets(self) -> Sequence[Facet]:
        return (
            Facet("type", "Type", [TYPES], describes=True),
            Facet("period", "Period", [PERIODS]),
            Facet("ccode", "Country", names=country_names(), describes=True),
            Facet("tag", "Tag"),
            Facet("parent", "Within", record_kind="place"),
        )

    def spellings(self, entry: dict[str, Any]) -> Iterable[Text]:
        return (Text(naming["toponym"], naming.get("lang", "")) for naming in entry["namings"])

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        [place] = visible_places([bundle], viewpoint)
        document = place.document
        spellings = {found.text: Text(found.text, found.tag) for found in place.toponyms()}
        title = spellings.pop(document["title"], Text(document["title"]))
        dated = {
            "Names": list(_names(place)),
            "Locations": [_location(place, found) for found in place.locations],
        }
        return Content(
            title=title,
            other_names=list(spellings.values())[:_MOST_OTHER_NAMES],
            lead=document["description"],
            shapes=[
                Shape(Text(found.document["title"] if found else "Rough position"), geometry)
                for geometry, found in place.geometries()
            ],
            facts=self._facts(place),
            sections=[
                Section("About", paragraphs=_descriptions(document)),
                *timeline_sections(dated),
                Section("Connections", items=[self._other(o) for o in place.connections]),
                *self.mention_sections(place.root.key, viewpoint),
                Section("Images", template="places/depictions.html", data=_images(document)),
                Section("References", items=_references(document)),
                Section("Elsewhere", facts=_links(document)),
            ],
            credits=_credits(place),
            authors=document["authors"] or ", ".join(document["creators"]),
        )

    def _facts(self, place: VisiblePlace) -> list[Fact]:
        document, label = place.document, place.terms.thesaurus.label
        countries = country_names()
        point = representative_point([b for found, _ in place.geometries() for b in boxes(found)])
        return facts(
            ("Type", [self.search_link("type", k, label(TYPES, k)) for k in place.type_keys()]),
            ("Part of", [self._other(parent) for parent in place.parents]),
            (
                "Country",
                [self.search_link("ccode", c, countries.get(c, c)) for c in document["countries"]],
            ),
            ("Position", _position(point) if point else "Not located"),
            ("Dates", _when_in_words(document["when"])),
            (
                "Periods",
                [
                    self.search_link("period", key, _period(place, key))
                    for key in _in_time(place, place.period_keys())
                ],
            ),
            ("Tags", [self.search_link("tag", tag.casefold(), tag) for tag in document["tags"]]),
        )

    def _other(self, other: OtherPlace) -> Text:
        dates = _when_in_words(other.row.get("when"))
        if other.row["place"]:
            return self.link(other.row["place"], other.label, dates)
        return outside_link(other.uri, other.label, dates)


def place_points(labels: dict[str, Text]) -> list[Shape]:
    """For the map of another record: where these places are, given a label by each key."""
    located = queries.published("place").filter(key__in=labels, longitude__isnull=False)
    return [
        Shape(labels[key], {"type": "Point", "coordinates": point})
        for key, *point in located.values_list("key", "longitude", "latitude")
    ]


def _names(place: VisiblePlace) -> Iterator[Entry]:
    forms: dict[str, list[Text]] = {}
    for toponym in place.toponyms():
        forms.setdefault(toponym.name.key, []).append(Text(toponym.text, toponym.tag))
    for name in place.names:
        document = name.document
        label, *beside = forms.get(name.key) or [Text(document["title"])]
        language = place.terms.thesaurus.label(LANGUAGES, document["language"])
        sources = facts(
            ("Attested by", outside_link(document["publisher"])),
            ("Evidence", outside_link(document["evidence"])),
        )
        yield _entry(place, document, label, beside, language, sources)


def _location(place: VisiblePlace, location: Snapshot) -> Entry:
    document = location.document
    point = document["geometry"] and representative_point(list(boxes(document["geometry"])))
    note = joined(
        ", ".join(place.terms.thesaurus.label(TYPES, key) for key in document["types"]),
        document["precision"],
        document["certainty"].replace("-", " "),
    )
    details = facts(
        ("Position", point and _position(point)),
        ("Stands for", document["location_types"]),
        ("Accuracy", outside_link(document["accuracy"])),
    )
    return _entry(place, document, Text(document["title"]), [], note, details)


def _entry(
    place: VisiblePlace,
    document: Document,
    label: Text,
    beside: list[Text],
    note: str,
    details: list[Fact],
) -> Entry:
    periods = _in_time(place, document["periods"])
    spans = place.terms.spans(periods)
    shared = facts(
        ("Description", [document["description"], document["details"]]),
        ("Periods", [place.terms.thesaurus.label(PERIODS, key) for key in periods]),
        ("References", _references(document)),
        ("Provenance", document["provenance"]),
        ("Credit", document["authors"] or ", ".join(document["creators"])),
    )
    dates = joined(_when_in_words(document["when"]), ", ".join(map(years_in_words, spans)))
    return Entry(
        label,
        beside,
        note,
        dates or ", ".join(_period(place, key) for key in periods),
        [*years_of(document["when"]), *spans],
        details + shared,
    )


def _in_time(place: VisiblePlace, periods: list[str]) -> list[str]:
    return sorted(periods, key=lambda key: place.terms.spans([key]))


def _period(place: VisiblePlace, key: str) -> str:
    return _YEARS_IN_LABEL.sub("", place.terms.thesaurus.label(PERIODS, key))


def _when_in_words(when: When | None) -> str:
    if not when:
        return ""
    spans = []
    for timespan in when.get("timespans", ()):
        start, end = (_bound_in_words(timespan.get(side, {})) for side in ("start", "end"))
        if start and end:
            spans.append(start if start == end else f"{start} – {end}")
        else:
            spans.append(f"from {start}" if start else f"until {end}")
    periods = [period.get("name") or period["uri"] for period in when.get("periods", ())]
    doubt = when.get("certainty", "certain").replace("-", " ")
    return joined("; ".join(spans), *periods, when.get("label", ""), doubt * (doubt != "certain"))


def _bound_in_words(bound: Bound) -> str:
    dates = {name: in_words(date) for name, date in bound.items()}
    if "in" in dates or not dates:
        return dates.get("in", "")
    if len(dates) == 2:
        return "/".join(dict.fromkeys([dates["earliest"], dates["latest"]]))
    return (
        f"{dates['earliest']} or later" if "earliest" in dates else f"{dates['latest']} or earlier"
    )


def _position(point: tuple[float, float]) -> str:
    longitude, latitude = point
    return f"{abs(latitude):.4f}° {'NS'[latitude < 0]}, {abs(longitude):.4f}° {'EW'[longitude < 0]}"


def _descriptions(document: Document) -> list[Text]:
    further = [
        Text(row["value"], row["language"], note=row["source"]) for row in document["descriptions"]
    ]
    return [Text(document["details"])] * bool(document["details"]) + further


def _images(document: Document) -> list[tuple[str, Text, Text]]:
    images = []
    for row in document["depictions"]:
        caption = outside_link(row["uri"], row["title"])
        # The Content Security Policy lets in no image over plain HTTP; its link remains.
        source = caption.href if caption.href.lower().startswith("https:") else ""
        images.append((source, caption, outside_link(row["license"])))
    return images


def _references(document: Document) -> list[Text]:
    return [outside_link(r["link"], r["label"], r["type"]) for r in document["references"]]


def _links(document: Document) -> list[Fact]:
    return facts(
        *(
            (
                capfirst(kind.replace("_", " ")),
                [outside_link(row["uri"]) for row in document["links"] if row["type"] == kind],
            )
            for kind in Link.Type.values
        )
    )


def _credits(place: VisiblePlace) -> list[Fact]:
    documents = [found.document for found in (place.root, *place.names, *place.locations)]
    creators = dict.fromkeys(name for document in documents for name in document["creators"])
    return facts(
        ("Authors", place.document["authors"]),
        ("Contributors", ", ".join(creators)),
        ("Provenance", place.document["provenance"]),
    )


urlpatterns = [page_route(PlacePage())]
