"""Passing over the rows of a sheet that are as their source last gave them."""

import hashlib
from collections.abc import Callable, Iterator, Sequence

from curation.ground.database import sql
from curation.ground.database.pipelining import read_ahead
from curation.ground.release import release
from curation.records.documents.record_types import RecordType
from curation.records.writing import unchanged_rows
from curation.records.writing.report import Entry
from curation.services.exchange.formats import Reading
from curation.services.exchange.sheets import Sheet
from curation.services.files import ReadError

Numbered = tuple[int, list[str]]
Known = dict[int, tuple[str, int, str]]


class RowDigests:
    """For a source whose ids are our keys, and whose records are labelled by their titles."""

    def __init__(self, sheet: Sheet, source: str, record_type: RecordType) -> None:
        self._sheet, self._source, self._type = sheet, source, record_type
        # All else that decides what a row means. A new release may read it better.
        how = release(), type(sheet.table).__name__, sheet.headers, sheet.names, sheet.defaults
        self._start = hashlib.blake2b(repr(how).encode(errors="replace"), digest_size=8)

    def of(self, texts: Sequence[str]) -> int:
        digest = self._start.copy()
        digest.update("\x1f".join(texts).encode())  # No clean cell holds this character.
        return int.from_bytes(digest.digest(), signed=True)

    def altered_rows(
        self, reading: Reading, likely_key: Callable[[list[str]], str]
    ) -> Iterator[Numbered]:
        """The sheet's body, less the unchanged rows. A wrong key only has its row read."""
        own, file, unchanged = self._type, self._sheet.table.file, reading.unchanged
        if not (unchanged and unchanged_rows.has_given(self._source, own.kind)):
            yield from self._sheet.body()
            return

        def with_known(batch: list[Numbered]) -> tuple[list[Numbered], Known]:
            keys = [likely_key(texts) for _, texts in batch]
            return batch, unchanged_rows.last_digests(own, self._source, keys)

        faults: list[ReadError] = []
        batches = sql.weighed_batches(self._body(faults), lambda row: sum(map(len, row[1])))
        for batch, known in read_ahead(with_known, batches):
            passed = len(unchanged.entries)
            for number, texts in batch:
                if (found := known.get(self.of(texts))) is None:
                    yield number, texts
                    continue
                key, version, title = found
                local_id, label = own.local_id(key), title or key
                unchanged.add(
                    Entry(file, number, own.kind, local_id, "unchanged", version, key, label)
                )
            reading.advance(len(unchanged.entries) - passed)
        if faults:
            raise faults[0]

    def _body(self, faults: list[ReadError]) -> Iterator[Numbered]:
        """A fault waits until the rows before it have been read."""
        try:
            yield from self._sheet.body()
        except ReadError as error:
            faults.append(error)
