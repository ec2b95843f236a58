"""The features of our own layers, as they come back from a GIS."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from curation.ground.geometry import Geometry, flat, parse_geometry
from curation.ground.projections import coordinate_system
from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.records.documents.models import Status
from curation.services.exchange.formats import Reading
from curation.services.exchange.widgets import VersionWidget
from curation.services.files import ReadError, Table, parse_id
from places.formats.layers.features import SEPARATOR

# A shapefile has room for ten letters of a heading.
_HEADINGS = {"id", "uri", "title", "version", "country_is"}
_COLUMNS = {"countries": "country", "attested": "names", "rough_latitude": "geometry"}
_CENTIMETRE = 1e-7


@dataclass(eq=False)
class Row:
    where: Where
    cells: dict[str, str]
    """The filled ones, by heading."""
    geometry: Geometry | None
    version: int | None

    @property
    def is_draft(self) -> bool:
        return self.cells.get("status") == Status.DRAFT

    def items(self, name: str, known: Collection[str] = ()) -> list[str]:
        """Of a list. One that is `known` may hold the separator itself."""
        cell, whole = self.cells.get(name, ""), list[str]()
        for text in known:
            if ";" in text and text in cell:
                cell, whole = cell.replace(text, "", 1), [*whole, text]
        pieces = map(str.strip, cell.split(SEPARATOR.strip()))
        return list(dict.fromkeys(filter(None, [*pieces, *whole])))

    def edited(self, written: dict[str, Any]) -> set[str]:
        """The attributes that say something else. An empty one says nothing."""
        given = written.keys() & self.cells.keys()
        return {name for name in given if self.cells[name].split() != str(written[name]).split()}

    def is_drawn_as(self, written: Geometry | None) -> bool:
        """A GIS may round, rewind and wrap in a collection what nobody has touched."""
        if not (self.geometry and written):
            return not self.geometry
        if self.geometry == written:
            return True
        import shapely

        ours, theirs = (
            shapely.normalize(shapely.geometrycollections(shapely.get_parts(shape)))
            for shape in map(shapely.geometry.shape, map(flat, (written, self.geometry)))
        )
        return bool(shapely.equals_exact(ours, theirs, 2 * _CENTIMETRE))


def is_our_layer(table: Table) -> bool:
    with suppress(ReadError):
        for _, headers in islice(table.rows(), 1):
            return {header[:10] for header in headers} >= _HEADINGS
    return False


def headings_of(table: Table) -> list[str]:
    return next(table.rows())[1]


def rows_of(table: Table, reading: Reading) -> Iterator[Row]:
    *headers, _ = headings_of(table)
    try:
        if "country_is" in headers:
            raise ValueError(
                say("A shapefile cuts long values short. Save the layer as a GeoPackage.")
            )
        system = coordinate_system(reading.options.crs or table.crs)
    except ValueError as error:
        reading.error(Where(table.file), None, str(error))
        return
    for number, texts in islice(table.rows(), 1, None):
        where = Where(table.file, number, _COLUMNS)
        cells = {header: text for header, text in zip(headers, texts, strict=False) if text}
        try:
            column = "geometry"
            shape = "".join(texts[len(headers) :])
            geometry = parse_geometry(shape, system.converted if system else None)
            column = "version"
            version = VersionWidget().clean(cells[column]) if column in cells else None
            for column in cells.keys() & {"id", "place"}:
                cells[column] = parse_id(cells[column])
        except ValueError as error:
            reading.error(where, column, str(error))
            reading.skip()
        else:
            yield Row(where, cells, geometry, version)
