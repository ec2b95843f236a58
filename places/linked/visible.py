"""A place as one viewpoint may see it. Every output is made from this, so none can leak a draft."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from curation.ground.country_outlines import countries_of
from curation.ground.dates import Years, format_year, join_overlapping
from curation.ground.geometry import Geometry, boxes, members
from curation.ground.rfc7946 import right_handed
from curation.ground.text import is_language_tag, romanized_tag
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.publishers import Bundle, Viewpoint, publisher
from curation.services.publishing.uris import term_uri
from places.connections import joined
from places.models import LANGUAGES, PERIODS, TYPES
from places.when import When, published, years_of
from works.citing import CitedWorks

UNKNOWN_TYPE = "unknown"
ROUGH = "rough"
_ROUNDING = 1e-4
"""In degrees: about ten metres."""
PLACE_ROWS = ("parents", "connections", "relations")
"""The lists whose rows point to another place."""


class Toponym(NamedTuple):
    text: str
    tag: str
    """A valid BCP 47 tag, or ""."""
    name: Snapshot


class OtherPlace(NamedTuple):
    uri: str
    label: str
    row: Document


@dataclass
class VisiblePlace:
    root: Snapshot
    uri: str
    names: list[Snapshot]
    locations: list[Snapshot]
    parents: list[OtherPlace]
    connections: list[OtherPlace]
    mentions: list[str]
    """The URIs of the people and graffiti that point to it."""
    rough_point: Geometry | None
    terms: "PlaceTerms"
    derive_countries: Callable[[], list[str]] = list
    works: CitedWorks = field(default_factory=CitedWorks)

    def __post_init__(self) -> None:
        self.document = self.root.document
        documents = [found.document for found in (self.root, *self.names, *self.locations)]
        self._periods = tuple(dict.fromkeys([key for d in documents for key in d["periods"]]))
        self._dates = [document["when"] for document in documents if document["when"]]

    def toponyms(self) -> Iterator[Toponym]:
        """Each name's attested form, then each romanization that differs from it."""
        for name in self.names:
            attested, tag = name.document["attested"], self.terms.tag(name.document["language"])
            if attested:
                yield Toponym(attested, tag, name)
            for form in romanizations(name.document):
                if form != attested:
                    yield Toponym(form, tag and romanized_tag(tag), name)

    def geometries(self) -> Iterator[tuple[Geometry, Snapshot | None]]:
        """No collections: each of their members stands alone."""
        for location in self.locations:
            if geometry := location.document["geometry"]:
                yield from ((right_handed(member), location) for member in members(geometry))
        if self.rough_point:
            yield self.rough_point, None

    @property
    def derived_countries(self) -> list[str]:
        """From its position, if no editor has given any."""
        return [] if self.document["countries"] else self.derive_countries()

    @property
    def countries(self) -> list[str]:
        return self.document["countries"] or self.derive_countries()

    def citing(self) -> list[Document]:
        """All that is visible of it and can cite a work."""
        records = (self.root, *self.names, *self.locations)
        return [r.document for r in records] + [o.row for o in (*self.parents, *self.connections)]

    def type_keys(self) -> list[str]:
        """Its own types, then those of its locations."""
        of_locations = [
            key
            for found in self.locations
            for key in found.document["types"]
            if key != UNKNOWN_TYPE
        ]
        return list(dict.fromkeys(self.document["types"] + of_locations))

    def period_keys(self) -> list[str]:
        return list(self._periods)

    def years(self) -> list[Years]:
        own = [span for when in self._dates for span in years_of(when)]
        return [*own, *self.terms.spans(self._periods)]

    def when(self) -> When | None:
        """Its own dates, or else the periods of its names and locations, if those tell all."""
        own = self.terms.when(self.document)
        return own if own or self._dates else self.terms.of_periods(self._periods)


class PlaceTerms:
    """Terms as Linked Places spells them. Most records share a few, so each is worked out once."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        self._periods: dict[tuple[str, ...], When | None] = {}
        self._spans: dict[tuple[str, ...], list[tuple[int, int]]] = {}
        self._types: dict[str, tuple[str, str]] = {}

    def tag(self, language: str) -> str:
        term = self.thesaurus.terms(LANGUAGES).get(language)
        tag = (term and term.language_tag) or language
        return tag if tag and is_language_tag(tag) else ""

    def identifier(self, vocabulary: str, key: str) -> str:
        term = self.thesaurus.terms(vocabulary).get(key)
        return (term and term.uri) or term_uri(vocabulary, key)

    def type_entry(self, key: str) -> tuple[str, str]:
        """A place type's identifier and label."""
        if key not in self._types:
            self._types[key] = self.identifier(TYPES, key), self.thesaurus.label(TYPES, key)
        return self._types[key]

    def spans(self, periods: Iterable[str]) -> list[tuple[int, int]]:
        if (keys := tuple(periods)) not in self._spans:
            terms = map(self.thesaurus.terms(PERIODS).get, keys)
            self._spans[keys] = join_overlapping(
                (t.start, t.end) for t in terms if t and t.start is not None and t.end is not None
            )
        return self._spans[keys]

    def when(self, document: Document) -> When | None:
        """A record's dates together with its time periods."""
        own, derived = document["when"], self.of_periods(tuple(document.get("periods", ())))
        if not own:
            return derived
        # Peripleo throws on a `when` without `timespans`, so it is there even when empty.
        joined = {"timespans": [], **published(own)}
        for name, items in (derived or {}).items():
            mine = joined.get(name, [])
            joined[name] = mine + [item for item in items if item not in mine]
        return joined

    def of_periods(self, keys: tuple[str, ...]) -> When | None:
        if keys and keys not in self._periods:
            self._periods[keys] = {
                "timespans": [
                    {"start": {"in": format_year(start)}, "end": {"in": format_year(end)}}
                    for start, end in self.spans(keys)
                ],
                "periods": [
                    {
                        "name": self.thesaurus.label(PERIODS, key),
                        "uri": self.identifier(PERIODS, key),
                    }
                    for key in keys
                ],
            }
        return self._periods.get(keys)


def romanizations(name: Document) -> list[str]:
    if "," not in (text := name["romanized"].strip()):
        return [text] if text else []
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def visible_places(bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[VisiblePlace]:
    own, terms = publisher("place"), PlaceTerms(viewpoint.thesaurus)
    rows = (row for b in bundles for n in PLACE_ROWS for row in b.root.document[n])
    titles = viewpoint.titles("place", {row["place"] for row in rows if row["place"]})
    referrers = viewpoint.referrers("place", [b.root.key for b in bundles], others=True)

    works = CitedWorks.by(chain.from_iterable(map(_citing, bundles)), viewpoint)

    def others(rows: list[Document]) -> list[OtherPlace]:
        return [
            OtherPlace(own.marked_uri(row["place"]), titles[row["place"]], row)
            if row["place"]
            else OtherPlace(row["uri"], row["label"], row)
            for row in rows
            if not row["place"] or row["place"] in titles
        ]

    @cache
    def derived() -> list[list[str]]:
        unstated = (None if b.root.document["countries"] else b for b in bundles)
        return countries_of([best_geometries(b, viewpoint) if b else [] for b in unstated])

    for index, bundle in enumerate(bundles):
        root = bundle.root
        mentions = [publisher(r.kind).marked_uri(r.key) for r in referrers.get(root.key, ())]
        yield VisiblePlace(
            root,
            own.marked_uri(root.key),
            in_order(viewpoint.visible(bundle.owned["name"])),
            in_order(viewpoint.visible(bundle.owned["location"])),
            others(root.document["parents"]),
            others(joined(root.document)),
            list(dict.fromkeys(mentions)),
            _rough_point(bundle),
            terms,
            partial(lambda at: derived()[at], index),
            works,
        )


def _citing(bundle: Bundle) -> Iterator[Document]:
    yield bundle.root.document
    yield from (found.document for owned in bundle.owned.values() for found in owned)
    yield from (row for name in PLACE_ROWS for row in bundle.root.document[name])


def best_geometries(bundle: Bundle, viewpoint: Viewpoint) -> list[Geometry]:
    """Where a place is. A rough location, such as a square of a map, counts only if all are."""
    shown = [found.document for found in in_order(viewpoint.visible(bundle.owned["location"]))]
    drawn = [document for document in shown if document["geometry"]]
    best = [document for document in drawn if document["precision"] != ROUGH] or drawn
    if best:
        return [member for document in best for member in members(document["geometry"])]
    return [point] if (point := _rough_point(bundle)) else []


def in_order(owned: Iterable[Snapshot]) -> list[Snapshot]:
    return sorted(owned, key=lambda found: (found.document["position"], found.key))


def _rough_point(bundle: Bundle) -> Geometry | None:
    document = bundle.root.document
    point = [document["rough_longitude"], document["rough_latitude"]]
    drawn = [found.document for found in bundle.owned["location"] if found.document["geometry"]]
    if None in point or any(d["status"] == Status.PUBLISHED for d in drawn):
        return None
    # A point amid withdrawn locations was most likely derived from them. One that lies elsewhere
    # stands again, as when a merge that brought a location is undone.
    gone = [box for d in drawn if d["status"] == Status.WITHDRAWN for box in boxes(d["geometry"])]
    is_derived = gone and all(
        min(box[axis] for box in gone) - _ROUNDING
        <= point[axis]
        <= max(box[axis + 2] for box in gone) + _ROUNDING
        for axis in (0, 1)
    )
    return None if is_derived else {"type": "Point", "coordinates": point}
