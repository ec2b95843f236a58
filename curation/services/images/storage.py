"""Where the files lie. Everything goes through Django's storage API, so a site can choose."""

import os
import shutil
from functools import cache
from pathlib import Path
from typing import IO, Any

import orjson
from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, Storage, storages

from curation.services.images.pyramid import Tile

ORIGINALS = "originals"


class FolderStorage(FileSystemStorage):
    """A file appears whole or not at all, and takes the place of one with its name."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: Any) -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        # An image's lock admits one writer, who thus overwrites what a killed one has left.
        partial = path.with_name(f"{path.name}.partial")
        is_original = name.startswith(ORIGINALS)
        with partial.open("wb") as file:
            shutil.copyfileobj(content, file)
            if is_original:  # A tile that a power cut loses is made again.
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
        if is_original:
            _sync_folder(path.parent)
        return name


def storage() -> Storage:
    folder = Path(settings.CURATION_PHOTO_DIR or settings.CURATION_DATA_DIR / "photographs")
    return _storage(orjson.dumps(settings.CURATION_PHOTO_STORAGE), folder.expanduser())


def original_name(digest: str) -> str:
    return f"{ORIGINALS}/{digest[:2]}/{digest}"


def tile_name(digest: str, tile: Tile) -> str:
    return f"tiles/{digest[:2]}/{digest}/{tile.level}-{tile.column}-{tile.row}.jpg"


def put(name: str, content: IO[bytes]) -> None:
    files = storage()
    if not isinstance(files, FolderStorage):
        files.delete(name)  # Or it would choose another name.
    files.save(name, File(content))


@cache
def _storage(chosen: bytes, folder: Path) -> Storage:
    parameters = orjson.loads(chosen)
    return storages.create_storage(parameters) if parameters else FolderStorage(folder)


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
