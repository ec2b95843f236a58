"""Graffiti for a first look. All are invented, as are their buildings and their literature."""

import hashlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

import orjson

from curation.records.documents.changes import Change, Expect
from curation.records.documents.shapes import Document
from curation.services.images.storing import store_image
from curation.services.images.tiling import Tiler
from places.demo import demo_key

_PHOTOGRAPHED = "DEMO_01-0001"
_PHOTOGRAPH = {
    "caption": "Invented: a drawing made by Curation for the demo, of a stone that does not exist.",
    "photographer": "Curation demo",
    "licence": "CC0 1.0",
}


def demo_changes() -> Iterator[Change]:
    for key, values in _graffiti().items():
        yield Change("graffito", key, values | {"place": demo_key("venice")}, expect=Expect.NEW)


def demo_photographs() -> Iterator[Change]:
    from graffiti.demo_wall import draw_wall

    with tempfile.TemporaryDirectory(prefix="curation-") as folder, Tiler() as tiler:
        path = Path(folder, f"{_PHOTOGRAPHED}.jpg")
        draw_wall(path, _graffiti()[_PHOTOGRAPHED]["text"]["lines"].splitlines())
        image = store_image(path, "jpeg", hashlib.sha256(path.read_bytes()).hexdigest(), tiler)
    row = _PHOTOGRAPH | {"image": image.digest, "file_name": path.name}
    yield Change("graffito", _PHOTOGRAPHED, {"photographs": [row]})


def _graffiti() -> dict[str, Document]:
    return dict(orjson.loads(Path(__file__).with_name("demo.json").read_bytes()))
