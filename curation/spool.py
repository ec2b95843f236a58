"""A list that keeps memory flat however long it grows."""

import pickle
import tempfile
import weakref
from collections.abc import Iterator
from typing import Generic, TypeVar

from curation.sql import BATCH_SIZE

T = TypeVar("T")


class Spool(Generic[T]):
    """Append, then iterate as often as needed. Full batches wait in a private temporary file."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=2**22)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._offsets = [0]
        self._tail: list[T] = []

    def append(self, item: T) -> None:
        self._tail.append(item)
        if len(self._tail) == BATCH_SIZE:
            self._file.seek(self._offsets[-1])
            pickle.dump(self._tail, self._file, pickle.HIGHEST_PROTOCOL)
            self._offsets.append(self._file.tell())
            self._tail = []

    def batches(self) -> Iterator[list[T]]:
        for offset in self._offsets[:-1]:
            self._file.seek(offset)
            yield pickle.load(self._file)
        if self._tail:
            yield self._tail

    def __iter__(self) -> Iterator[T]:
        for batch in self.batches():
            yield from batch

    def __len__(self) -> int:
        return (len(self._offsets) - 1) * BATCH_SIZE + len(self._tail)
