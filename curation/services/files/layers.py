"""Shapefiles, GeoPackages, KML and GPX: a table for each layer, whose last column is GeoJSON."""

import codecs
import hashlib
import re
import shutil
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded, check_limit
from curation.ground.projections import NAMES_A_FILE
from curation.ground.wording import say
from curation.services.files import layer_extraction
from curation.services.files.cells import clean_row, clean_text
from curation.services.files.child_process import run_reader
from curation.services.files.inputs import ReadError, Source, Table, Unreadable, column_letters
from curation.services.files.workspace import Workspace, chunks_of

GEOMETRY_HEADER = "geometry"
LAYER_SUFFIXES = {".shp", ".gpkg", ".kml", ".kmz", ".gpx"}
_DRIVERS = {"shp": "ESRI Shapefile", "gpkg": "GPKG", "kml": "LIBKML", "gpx": "GPX"}
_SIGNATURES = {b"\x00\x00\x27\x0a": "shp", b"SQLite format 3\x00": "gpkg"}
_XML_ROOT = re.compile(rb"\s*(?:<[?!].*?>\s*)*?<(?:\w+:)?(kml|gpx)\b", re.DOTALL)
_READ_PARTS = ("shx", "dbf", "prj", "cpg")
_PART = re.compile(r"(.*?)\.(shx|dbf|prj|cpg|qix|sbn|sbx|qpj|qmd|qml|fix|shp\.xml)", re.I | re.S)
_DAMAGED = say("The file is damaged or incomplete. Open it in a GIS, and save it again.")
_REACHES_OUT = say(
    "The file refers to other files, which are not read. Save a plain copy from a GIS."
)

Parts = Mapping[str, Source]


class Layer(Table):
    """Its header is row 0, so that rows are numbered as features are."""

    def __init__(self, source: Source, about: dict[str, Any], *, only_layer: bool) -> None:
        super().__init__(source)
        self.sheet = clean_text(about["name"])
        self.crs: str = about["crs"]
        self.estimated_rows = about["rows"]
        self._headers = [*map(clean_text, about["fields"]), GEOMETRY_HEADER]
        self._path = Path(about["path"])
        if not only_layer:
            self.file = f"{source.name} [{self.sheet}]"

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        yield 0, self._headers
        longest = settings.CURATION_MAX_CELL_LENGTH
        most = max(2 * longest, 2**20)
        with self._path.open("rb") as file:
            for number, line in enumerate(iter(lambda: file.readline(most), b""), start=1):
                if len(line) == most:
                    raise self._over_limit("CURATION_MAX_CELL_LENGTH", number)
                cells = clean_row(orjson.loads(line))
                for index, cell in enumerate(cells[: len(self._headers) - 1]):
                    if len(cell) > longest:
                        column = column_letters(index)
                        raise self._over_limit("CURATION_MAX_CELL_LENGTH", number, column)
                if cells:
                    yield number, cells


def layer_type(head: bytes) -> str:
    """By the file's first bytes: shp, gpkg, kml, gpx, or nothing."""
    for signature, name in _SIGNATURES.items():
        if head.startswith(signature):
            return name
    root = _XML_ROOT.match(head[:2000].removeprefix(codecs.BOM_UTF8))
    return root[1].decode() if root else ""


def parts_beside(path: Path) -> list[Path]:
    """The other files of a shapefile that was named by its .shp."""
    if path.suffix.lower() != ".shp":
        return []
    suffixes = (spelled for part in _READ_PARTS for spelled in (part, part.upper()))
    return [found for suffix in suffixes if (found := path.with_suffix(f".{suffix}")).is_file()]


def with_parts(found: Sequence[Source | Unreadable]) -> Iterator[tuple[Source | Unreadable, Parts]]:
    """Each file but the lesser ones of a shapefile, which come with their .shp."""
    names = [each.name if isinstance(each, Source) else each.file for each in found]
    parts: dict[str, dict[str, Source]] = {
        name[:-4].lower(): {} for name in names if name.lower().endswith(".shp")
    }
    rest = []
    for each, name in zip(found, names, strict=True):
        part = _PART.fullmatch(name.lower())
        if not part or not isinstance(each, Source):
            rest.append((each, name))
        elif part[1] in parts:
            parts[part[1]].setdefault(part[2], each)
        elif part[2] in _READ_PARTS:
            message = say(
                "This is one part of a shapefile. Give it with its .shp, or zip them together."
            )
            rest.append((Unreadable(each, message), name))
        else:
            rest.append((each, name))
    return ((each, parts.get(name[:-4].lower(), {})) for each, name in rest)


def open_layers(
    source: Source, kind: str, parts: Parts, encoding: str | None, workspace: Workspace
) -> list[Layer]:
    (folder := workspace.new_path()).mkdir()
    # Alone in a folder, under our own name, so that GDAL finds nothing beside it.
    path = Path(shutil.copyfile(source.path, folder / f"layer.{kind}"))
    about: dict[str, str] = {}
    warnings: list[str] = []
    if kind == "shp":
        digest = hashlib.sha256(source.digest.encode())
        for name in filter(parts.__contains__, _READ_PARTS):
            for chunk in chunks_of(parts[name].path):
                digest.update(chunk)
            if name != "prj":
                shutil.copyfile(parts[name].path, path.with_suffix(f".{name}"))
        source = replace(source, digest=digest.hexdigest())
        about = {"name": PurePath(source.name).stem, "crs": _projection(parts)}
        encoding = encoding or _dbf_encoding(parts, warnings)
    else:
        encoding = ""
        (_check_geopackage if kind == "gpkg" else _check_xml)(path)
    copied = [found for found in _extract(path, _DRIVERS[kind], encoding) if found["rows"]]
    if not copied:
        raise ReadError(say("There are no features in it. Links to other files are not followed."))
    for found in copied:
        check_limit("CURATION_MAX_ROWS", found["rows"])
        check_limit("CURATION_MAX_COLUMNS", len(found["fields"]))
        workspace.count(Path(found["path"]).stat().st_size)
    layers = [Layer(source, found | about, only_layer=len(copied) == 1) for found in copied]
    layers[0].warnings += warnings
    return layers


def _extract(path: Path, driver: str, encoding: str) -> list[dict[str, Any]]:
    memory, rows = settings.CURATION_MAX_WORKBOOK_MEMORY_BYTES, settings.CURATION_MAX_ROWS
    # GDAL reserves far more addresses than it uses, so those are not counted.
    result = run_reader(
        layer_extraction.__file__, path, path.parent, driver, encoding, rows, memory=memory
    )
    match result.get("fault"):
        case None:
            return list(result["layers"])
        case "memory":
            raise LimitExceeded("CURATION_MAX_WORKBOOK_MEMORY_BYTES")
        case "time":
            raise ReadError(say("The file takes too long to open. Save it as GeoJSON."))
        case "encoding":
            raise ReadError(say("Its text cannot be decoded. Name the encoding (--encoding)."))
        case _:
            raise ReadError(_DAMAGED)


def _projection(parts: Parts) -> str:
    if "prj" not in parts:
        return ""
    return next(chunks_of(parts["prj"].path), b"").decode("utf-8-sig", "replace").strip()


def _dbf_encoding(parts: Parts, warnings: list[str]) -> str:
    """Empty where the shapefile names its own, which GDAL then follows."""
    if "dbf" not in parts:
        warnings.append(say("There is no .dbf file with it, so the features have no attributes."))
    if "dbf" not in parts or "cpg" in parts:
        return ""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with parts["dbf"].path.open("rb") as file:
        head = file.read(32).ljust(32, b"\0")
        file.seek(int.from_bytes(head[8:10], "little"))
        try:
            while chunk := file.read(2**20):
                decoder.decode(chunk)
        except UnicodeError:
            if head[29] not in (0, 0x57):  # The code page, unless it is "the machine's own".
                return ""
            warnings.append(
                say("Read as Windows-1252. If that is wrong, name the encoding (--encoding).")
            )
            return "cp1252"
    return "utf-8"


def _check_xml(path: Path) -> None:
    last = b""
    for chunk in chunks_of(path):
        if b"<!ENTITY" in last + chunk:
            raise ReadError(_REACHES_OUT)
        last = chunk[-8:]


def _check_geopackage(path: Path) -> None:
    """A virtual table, a view's functions or a system's definition can each name a file."""
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            schema = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
            if ("table", "gpkg_spatial_ref_sys") not in [row[:2] for row in schema]:
                raise ReadError(say("This is a database, but not a GeoPackage."))
            systems = database.execute("SELECT * FROM gpkg_spatial_ref_sys LIMIT 100000").fetchall()
    except (sqlite3.Error, UnicodeError):
        raise ReadError(_DAMAGED) from None
    plain = re.compile(r"CREATE (TABLE|VIRTUAL TABLE \S+ USING rtree\b)", re.IGNORECASE)
    if NAMES_A_FILE.search(str(systems)) or any(
        (kind == "table" and not plain.match(str(sql)))
        or (kind == "view" and "ogr_" in str(sql).lower())
        for kind, _, sql in schema
    ):
        raise ReadError(_REACHES_OUT)
