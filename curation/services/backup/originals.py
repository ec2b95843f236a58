"""The original images in a backup. Their tiles are not there, since they can be made again."""

import hashlib
import shutil
import tempfile
from zipfile import BadZipFile, ZipFile, ZipInfo

from curation.services.images.models import Image
from curation.services.images.storage import original_name, put, storage

_FOLDER = "originals/"
_BLOCK_BYTES = 2**20


def save_originals(archive: ZipFile) -> tuple[int, list[str]]:
    """How many it wrote, and which are gone from the storage. Their loss stops no backup."""
    digests, missing = list(Image.objects.order_by("pk").values_list("pk", flat=True)), []
    for digest in digests:
        try:
            original = storage().open(original_name(digest))
        except FileNotFoundError:
            missing.append(digest)
            continue
        # A ZipInfo of its own is not compressed, as an image is already.
        with original, archive.open(ZipInfo(_FOLDER + digest), "w", force_zip64=True) as member:
            shutil.copyfileobj(original, member, _BLOCK_BYTES)
    return len(digests) - len(missing), missing


def restore_originals(archive: ZipFile, expected: int) -> None:
    """Before the rows that name them. Should the rest then fail, they harm nothing."""
    names = [name for name in archive.namelist() if name.startswith(_FOLDER)]
    if len(names) != expected:
        raise BadZipFile(_FOLDER)
    for name in names:
        with archive.open(name) as member, tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(member, copy, _BLOCK_BYTES)
            copy.seek(0)
            if (digest := hashlib.file_digest(copy, "sha256").hexdigest()) != name[len(_FOLDER) :]:
                raise BadZipFile(name)
            copy.seek(0)
            put(original_name(digest), copy)
