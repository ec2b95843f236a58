"""Writing overlays: export, edit in a spreadsheet, import is the way to edit in bulk."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import Export
from places.formats.overlay import OverlayColumns

_HEAD = ("version", "creators", "title", "description")
_TAIL = ("tags", "provenance", "details", "references")


class OverlayExport(OverlayColumns):
    readable = False
    written_kind: ClassVar[str]
    written: ClassVar[tuple[str, ...]]

    def written_kinds(self) -> list[str]:
        return [self.written_kind]

    def get_export_headers(self, selected_fields: Any = None) -> list[str]:
        return [self.fields[name].column_name for name in self.written]

    def rows(self, export: Export) -> Iterator[Sequence[str]]:
        yield self.get_export_headers()
        local_id = record_type(self.written_kind).local_id
        for batch in export.batches(self.written_kind):
            for record in batch:
                values = {**record.document, "id": local_id(record.key), "version": record.version}
                yield self.render_row(values, self.written)


class PlacesOverlay(OverlayExport):
    name = "overlay-places"
    label = say("Overlay of places")
    written_kind = "place"
    written = ("id", *_HEAD, "types", "connections", *_TAIL)


class NamesOverlay(OverlayExport):
    name = "overlay-names"
    label = say("Overlay of names")
    written_kind = "name"
    written = ("id", "place", *_HEAD, "attested", "language", "romanized", "periods", *_TAIL)


class LocationsOverlay(OverlayExport):
    name = "overlay-locations"
    label = say("Overlay of locations")
    written_kind = "location"
    written = ("id", "place", *_HEAD, "geometry", "types", "periods", "accuracy", *_TAIL)
