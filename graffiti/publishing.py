"""What is stored for each graffito: its Cadmus item, and what it can be found by."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from curation.ground.geometry import Box, Geometry, boxes, representative_point
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import (
    Bundle,
    Publisher,
    Rendering,
    Viewpoint,
    publisher,
)
from graffiti import facets
from graffiti.formats.vela.edition import lines_of_note
from graffiti.linked.citations import public_cites
from graffiti.linked.people import public_people, visible_titles
from graffiti.linked.photographs import public_photographs
from graffiti.linked.writing import public_item
from graffiti.text.layers import text_of
from graffiti.text.readings import readings
from places.linked.visible import best_geometries
from works.citing import CitedWorks

_SEARCHED = (
    ("localization", "location"),
    ("localization", "area"),
    ("frame", "figure"),
    ("figurative", "description"),
    ("comment", "text"),
)


class GraffitoPublisher(Publisher):
    kind = "graffito"
    route = "graffiti"
    list_key = "results"
    follows = ("place",)
    names_are_texts = True

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Rendering]:
        titles = visible_titles([bundle.root.document for bundle in bundles], viewpoint)
        places, people = titles["place"], titles["person"]
        points = _points(places, viewpoint)
        works = CitedWorks.by((bundle.root.document for bundle in bundles), viewpoint)
        for bundle in bundles:
            document = bundle.root.document
            place = [facet("place", document["place"])] if document["place"] in places else []
            is_shown = document["status"] in viewpoint.statuses or bool(viewpoint.at)
            yield Rendering(
                json=self._item(bundle.root, places, people, works) if is_shown else {},
                names=[bundle.root.key, *_searched_texts(document)],
                summary=summary(document),
                facets=[
                    *facets.term_facets(document),
                    *facets.completeness_facets(document),
                    *place,
                    *works.facets([document]),
                    *(
                        facet("person", r["person"])
                        for r in document["people"]
                        if r["person"] in people
                    ),
                ],
                years=facets.years_of(document),
                boxes=points.get(document["place"], []),
            )

    def geometries(
        self, bundles: Sequence[Bundle], viewpoint: Viewpoint
    ) -> Iterator[list[Geometry]]:
        for rendering in self.render(bundles, viewpoint):
            yield [{"type": "Point", "coordinates": list(box[:2])} for box in rendering.boxes]

    def _item(
        self, record: Snapshot, places: dict[str, str], people: dict[str, str], works: CitedWorks
    ) -> dict[str, Any]:
        item: dict[str, Any] = {"uri": self.marked_uri(record.key)}
        item |= public_item(record.key, record.version, record.document)
        if named := public_people(record.document, people):
            item["people"] = named
        if photographs := public_photographs(record.document):
            item["photographs"] = photographs
        if cited := public_cites(works.of(record.document)):
            item["cites"] = cited
        if (key := record.document["place"]) in places:
            place = {"uri": publisher("place").marked_uri(key), "title": places[key]}
            return item | {"placeId": key, "place": place}
        return item


def _points(places: Collection[str], viewpoint: Viewpoint) -> dict[str, list[Box]]:
    """Where each place is on a map. Not from the listing, which may be changing too."""
    points = {}
    for bundle in viewpoint.bundles(record_type("place"), places):
        extents = [box for shape in best_geometries(bundle, viewpoint) for box in boxes(shape)]
        if point := representative_point(extents):
            points[bundle.root.key] = [(*point, *point)]
    return points


def summary(document: Document) -> str:
    """The description, or else what is written or drawn."""
    candidates = (
        document["description"],
        text_of(document).replace("\n", " / "),
        _field(document, "text_note", "text"),
        _field(document, "figurative", "description"),
        _field(document, "frame", "figure"),
    )
    return next(filter(None, candidates), "")


def _searched_texts(document: Document) -> Iterator[str]:
    note = _field(document, "text_note", "text")
    yield from (text_of(document), note)
    for text in dict.fromkeys([text_of(document), lines_of_note(document)]):
        yield from readings(text)
    yield document["description"]
    yield from (_field(document, part, name) for part, name in _SEARCHED)
    yield from (keyword["value"] for keyword in document["index_keywords"])


def _field(document: Document, part: str, name: str) -> str:
    return str(document[part][name]) if document[part] else ""
