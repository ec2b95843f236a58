"""What is stored for each graffito: its Cadmus item, and what it can be found by."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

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
from graffiti.linked.writing import public_item
from graffiti.text.layers import text_of

_SEARCHED = (
    ("localization", "location"),
    ("localization", "area"),
    ("frame", "figure"),
    ("figurative", "description"),
    ("comment", "text"),
)
_EDITORIAL_BRACKETS = re.compile(r"[<>()\[\]{}⟨⟩⟦⟧]")


class GraffitoPublisher(Publisher):
    kind = "graffito"
    route = "graffiti"
    list_key = "results"

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Rendering]:
        places = viewpoint.titles("place", {b.root.document["place"] for b in bundles} - {None})
        for bundle in bundles:
            document = bundle.root.document
            place = [facet("place", document["place"])] if document["place"] in places else []
            is_shown = document["status"] in viewpoint.statuses or bool(viewpoint.at)
            yield Rendering(
                json=self._item(bundle.root, places) if is_shown else {},
                names=[bundle.root.key, *_searched_texts(document)],
                summary=summary(document),
                facets=[
                    *facets.term_facets(document),
                    *facets.completeness_facets(document),
                    *place,
                ],
                years=facets.years_of(document),
            )

    def _item(self, record: Snapshot, places: dict[str, str]) -> dict[str, Any]:
        item = {"uri": self.marked_uri(record.key)}
        item |= public_item(record.key, record.version, record.document)
        if (key := record.document["place"]) in places:
            place = {"uri": publisher("place").marked_uri(key), "title": places[key]}
            return item | {"placeId": key, "place": place}
        return item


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
    for text in (text_of(document), _field(document, "text_note", "text")):
        # With the brackets gone, a search for MARIA finds MAR<<IA>>.
        yield from (text, _EDITORIAL_BRACKETS.sub("", text))
    yield document["description"]
    yield from (_field(document, part, name) for part, name in _SEARCHED)
    yield from (keyword["value"] for keyword in document["index_keywords"])


def _field(document: Document, part: str, name: str) -> str:
    return str(document[part][name]) if document[part] else ""
