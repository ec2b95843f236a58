"""What is stored for each place: its LPIF Feature, and what it can be found by."""

from collections.abc import Iterator, Sequence
from typing import Any

from curation.ground.geometry import Geometry, boxes
from curation.ground.links import canonical_link
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import Bundle, Publisher, Rendering, Viewpoint
from places.linked.context import CONTEXT_URI
from places.linked.lpif import lpif_feature
from places.linked.visible import (
    VisiblePlace,
    best_geometries,
    in_order,
    romanizations,
    visible_places,
)
from places.models import Link

_MATCHES = (Link.Type.EXACT_MATCH.value, Link.Type.CLOSE_MATCH.value)


class PlacePublisher(Publisher):
    kind = "place"
    route = "places"
    list_key = "features"
    uncounted_facets = ("match", "parent")

    def entry_head(self) -> dict[str, Any]:
        return {"@context": CONTEXT_URI}

    def collection_head(self) -> dict[str, Any]:
        return {"type": "FeatureCollection", **self.entry_head()}

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Rendering]:
        for bundle, place in zip(bundles, visible_places(bundles, viewpoint), strict=True):
            drafts = [n for n in bundle.owned["name"] if n.document["status"] == Status.DRAFT]
            descriptions = _descriptions(place.document)
            yield Rendering(
                json=lpif_feature(place),
                names=[place.document["title"], *_spellings(place.names)],
                draft_names=_spellings(in_order(drafts)),
                texts=descriptions,
                summary=next(iter(descriptions), ""),
                facets=_facets(place),
                years=place.years(),
                boxes=[box for geometry, _ in place.geometries() for box in boxes(geometry)],
            )

    def geometries(
        self, bundles: Sequence[Bundle], viewpoint: Viewpoint
    ) -> Iterator[list[Geometry]]:
        return (best_geometries(bundle, viewpoint) for bundle in bundles)


def _descriptions(document: Document) -> list[str]:
    further = [found["value"] for found in document["descriptions"]]
    return [document["description"], *further] if document["description"] else further


def _spellings(names: Sequence[Snapshot]) -> list[str]:
    documents = [name.document for name in names]
    return [text for d in documents for text in (d["title"], d["attested"], *romanizations(d))]


def _facets(place: VisiblePlace) -> list[str]:
    document = place.document
    values = {
        "type": place.type_keys(),
        "period": place.period_keys(),
        "ccode": place.countries,
        "tag": [tag.casefold() for tag in document["tags"]],
        "parent": [p.row["place"] or canonical_link(p.uri) for p in place.parents if p.uri],
        "match": [canonical_link(r["uri"]) for r in document["links"] if r["type"] in _MATCHES],
    }
    own = [facet(name, value) for name, found in values.items() for value in found]
    return own + place.works.facets(place.citing())
