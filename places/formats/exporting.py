from collections.abc import Iterator

from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import Export
from places.linked.visible import VisiblePlace, visible_places


def exported_places(export: Export) -> Iterator[list[VisiblePlace]]:
    for batch in export.batches("place"):
        bundles = export.viewpoint.bundles(record_type("place"), [found.key for found in batch])
        yield list(visible_places(bundles, export.viewpoint))
