"""Rows that need no reading: their source gave the same before, and their records stand as then.

A row's digest is stored only if reading the row again would change nothing and say nothing.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from curation.ground.database import sql
from curation.ground.spool import Spool
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from curation.records.writing.report import Entry
from curation.records.writing.source_snapshots import LATEST


class NeedReading(Exception):
    """A row that was passed over may matter after all. Read the files in full, and plan again."""


class UnchangedRows:
    def __init__(self) -> None:
        self.entries = Spool[Entry]()
        self.keys: dict[str, set[str]] = defaultdict(set)
        self._state = _state()

    def add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.keys[entry.type].add(entry.key)

    def check(self, named: Iterable[tuple[str, Iterable[str]]]) -> None:
        """Under the plan's locks. `named` has the keys of its changes, by kind."""
        if self.entries and (
            sum(map(len, self.keys.values())) < len(self.entries)
            or any(not self.keys[kind].isdisjoint(keys) for kind, keys in named)
            or _state() != self._state
        ):
            raise NeedReading


def has_given(source: str, kind: str) -> bool:
    query = "SELECT 1 FROM history_sourcememory WHERE source = %s AND kind = %s LIMIT 1"
    return bool(sql.fetch(query, [source, kind]))


def last_digests(
    record_type: RecordType, source: str, keys: Sequence[str]
) -> dict[int, tuple[str, int, str]]:
    """By the digest of its last row, the key, version and title of each that stands as then."""
    rows = sql.fetch_lists(
        f"SELECT json_agg(json_build_array(row_digest, key, record.version, title)) FROM ({LATEST})"
        f" latest JOIN {sql.quote(record_type.model._meta.db_table)} record ON record.id = key"
        " WHERE key = source_id AND record.version = latest.version AND status = %s AND NOT undone",
        [
            sql.text_array([source] * len(keys)),
            sql.text_array(keys),
            record_type.kind,
            Status.PUBLISHED.value,
        ],
    )[0]
    return {digest: (key, version, title) for digest, key, version, title in rows}


def _state() -> object:
    """Differs once anything has been written. Ids alone do not follow the order of commits."""
    return sql.fetch(
        "SELECT count(*), (SELECT max(id) FROM history_sourcememory) FROM history_changeset"
    )
