"""A storage with no local paths, as an object store has none. Its folder stands for the bucket."""

from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import Storage


class Bucket(Storage):
    def __init__(self, folder):
        self._folder = Path(folder)

    def _object(self, name):
        return self._folder / name.replace("/", "%2F")

    def _open(self, name, mode="rb"):
        return ContentFile(self._object(name).read_bytes(), name)

    def _save(self, name, content):
        self._object(name).write_bytes(content.read())
        return name

    def exists(self, name):
        return self._object(name).exists()

    def delete(self, name):
        self._object(name).unlink(missing_ok=True)
