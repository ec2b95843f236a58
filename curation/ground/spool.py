"""A list that keeps memory flat however long it grows."""

import io
import pickle
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from typing import Generic, TypeVar

from curation.ground.database.sql import BATCH_BYTES, BATCH_SIZE

T = TypeVar("T")


class Spool(Generic[T]):
    """Append, then iterate as often as needed. Full batches wait in a private temporary file.

    A batch is full at BATCH_SIZE items, or sooner if they are large. Do not alter an item once
    it is appended.
    """

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=2**22)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._stored: list[tuple[int, int, int]] = []  # Each batch's offset, bytes and items.
        self._length = 0
        self._begin_batch()

    def append(self, item: T) -> None:
        self._tail.append(item)
        self._length += 1
        self._pickler.dump(item)
        if len(self._tail) == BATCH_SIZE or self._pickled.tell() >= BATCH_BYTES:
            offset = self._file.seek(0, io.SEEK_END)
            size = self._file.write(self._pickled.getvalue())
            self._stored.append((offset, size, len(self._tail)))
            self._begin_batch()

    def copy(self) -> "Spool[T]":
        other = Spool[T]()
        self._file.seek(0)
        shutil.copyfileobj(self._file, other._file)
        other._stored, other._length = list(self._stored), self._length - len(self._tail)
        for item in self._tail:
            other.append(item)
        return other

    def batches(self) -> Iterator[list[T]]:
        for offset, size, items in self._stored:
            self._file.seek(offset)
            unpickler = pickle.Unpickler(io.BytesIO(self._file.read(size)))
            yield [unpickler.load() for _ in range(items)]
        if self._tail:
            yield self._tail

    def __iter__(self) -> Iterator[T]:
        for batch in self.batches():
            yield from batch

    def __len__(self) -> int:
        return self._length

    def _begin_batch(self) -> None:
        self._tail: list[T] = []
        self._pickled = io.BytesIO()
        # One pickler for the batch, so that what its items share is stored once.
        self._pickler = pickle.Pickler(self._pickled, pickle.HIGHEST_PROTOCOL)
