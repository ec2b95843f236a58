"""Telling an image from other files, without decoding it."""

import hashlib
import re
from dataclasses import replace
from pathlib import PurePosixPath

from django.conf import settings

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.inputs import BaseInput, Source

_SIGNATURES = {
    "jpeg": rb"\xff\xd8\xff",
    "png": rb"\x89PNG\r\n\x1a\n",
    "tiff": rb"II[*+]\x00|MM\x00[*+]",
    "webp": rb"RIFF.{4}WEBP",
}
# A camera's raw file is a TIFF only on the outside.
_RAW_SUFFIXES = {".arw", ".cr2", ".cr3", ".dng", ".nef", ".orf", ".pef", ".raf", ".rw2"}
_OTHER_SUFFIXES = {".avif", ".bmp", ".gif", ".heic", ".heif", ".jp2", ".psd", ".svg"}
_SUFFIXES = {".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", *_OTHER_SUFFIXES, *_RAW_SUFFIXES}
NOT_AN_IMAGE = say("This is not a JPEG, PNG, TIFF or WebP image. Save it as one of these.")


class Picture(BaseInput):
    """An image, or a file that is named like one."""

    def __init__(self, source: Source) -> None:
        with source.path.open("rb") as file:
            self.type = "" if _suffix(source) in _RAW_SUFFIXES else _type_of(file.read(16))
            """Empty if it is none that we read."""
            self.fault = "" if self.type else NOT_AN_IMAGE
            if self.type and source.path.stat().st_size > settings.CURATION_MAX_IMAGE_BYTES:
                self.fault = str(LimitExceeded("CURATION_MAX_IMAGE_BYTES"))
            file.seek(0)
            digest = "" if self.fault else hashlib.file_digest(file, "sha256").hexdigest()
        super().__init__(replace(source, digest=digest))
        self.path, self.name = source.path, source.name.rpartition("/")[2]


def is_picture(source: Source, head: bytes) -> bool:
    """The icons in a KMZ are no photographs."""
    is_image = bool(_type_of(head)) or _suffix(source) in _SUFFIXES
    return is_image and ".kmz/" not in source.name.lower()


def _type_of(head: bytes) -> str:
    return next((name for name, start in _SIGNATURES.items() if re.match(start, head, re.S)), "")


def _suffix(source: Source) -> str:
    return PurePosixPath(source.name).suffix.lower()
