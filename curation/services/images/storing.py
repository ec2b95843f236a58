"""Taking an image in, reading its tiles, and letting it go."""

import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.db import transaction
from django.utils import timezone

from curation.ground.database import locks
from curation.ground.wording import say
from curation.services.images.models import Image
from curation.services.images.pyramid import Pyramid, Tile
from curation.services.images.storage import original_name, put, storage, tile_name
from curation.services.images.tiling import ImageError, Tiler, cut_tile

# A page of thumbnails must not start as many decoders at once.
_REMAKING = threading.Lock()


@contextmanager
def locked(digest: str) -> Iterator[None]:
    """Against every other process, on any host, that would write or delete its files."""
    with transaction.atomic():
        locks.lock_names([f"image {digest}"])
        yield


def store_image(path: Path, kind: str, digest: str, tiler: Tiler) -> Image:
    """One that is here already is not read again. Raises ImageError."""
    with locked(digest):
        image = Image.objects.filter(pk=digest).first()
        if image is None or not storage().exists(original_name(digest)):
            pyramid = _store_tiles(path, kind, digest, tiler)
            with path.open("rb") as original:
                put(original_name(digest), original)
            image = image or Image(digest, kind, pyramid.width, pyramid.height)
        image.offered = timezone.now()
        image.save()
    return image


def read_tile(image: Image, tile: Tile) -> bytes:
    """Tiles that are gone, as after a restore, are made again. Raises ImageError."""
    return _stored_tile(image, tile) or _remade_tile(image, tile)


def delete_files(image: Image) -> None:
    for tile in image.pyramid.tiles():
        storage().delete(tile_name(image.digest, tile))
    storage().delete(original_name(image.digest))


def _stored_tile(image: Image, tile: Tile) -> bytes:
    with suppress(FileNotFoundError), storage().open(tile_name(image.digest, tile)) as file:
        return bytes(file.read())
    return b""


def _remade_tile(image: Image, tile: Tile) -> bytes:
    with _REMAKING, locked(image.digest):
        if content := _stored_tile(image, tile):
            return content
        with tempfile.NamedTemporaryFile(prefix="curation-") as copy, Tiler() as tiler:
            try:
                with storage().open(original_name(image.digest)) as original:
                    shutil.copyfileobj(original, copy)
            except FileNotFoundError:
                raise ImageError(say("Its file is missing from the storage.")) from None
            copy.flush()
            _store_tiles(Path(copy.name), image.type, image.digest, tiler)
    return _stored_tile(image, tile)


def _store_tiles(path: Path, kind: str, digest: str, tiler: Tiler) -> Pyramid:
    with tempfile.TemporaryDirectory(prefix="curation-") as name:
        pyramid = tiler.cut(path, kind, Path(name))
        for tile in pyramid.tiles():
            with cut_tile(Path(name), pyramid, tile).open("rb") as content:
                put(tile_name(digest, tile), content)
    return pyramid
