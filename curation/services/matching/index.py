"""Keeps the index of candidates current without slowing those who write.

A changeset only notes which records it touched. Whoever next needs the index works that backlog
off first, and after a large changeset the worker does so unasked.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from django.db import transaction
from django.db.models import QuerySet
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import locks, sql
from curation.ground.database.pipelining import pipelined
from curation.records.documents.changes import Step
from curation.records.documents.record_types import RecordType
from curation.records.history.timeline import roots_changed_by
from curation.records.models import Changeset
from curation.records.writing.submission import Intent
from curation.services.matching import entries, tasks
from curation.services.matching.matchables import matchables
from curation.services.matching.models import Backlog, Entry, Pair, Posting

_LOCK = "curation: match index"
_WORTH_A_JOB = 500
_RECORDS_A_COMMIT = 10_000


class BacklogKeeper:
    """Observes a changeset being written. Its revisions tell which records it touched."""

    def __init__(self, intent: Intent) -> None:
        self._roots: set[RecordType] = set()

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        if record_type.root.kind in matchables():
            self._roots.add(record_type.root)

    def finished(self, changeset: Changeset) -> None:
        touched = sum(_add_to_backlog(r.kind, roots_changed_by(changeset, r)) for r in self._roots)
        if touched >= _WORTH_A_JOB:
            tasks.update_index.defer()


def lock() -> None:
    """One transaction at a time may change what is derived from the records."""
    locks.lock_names([_LOCK])


def catch_up() -> None:
    """Index all that was committed before now. It commits as it goes, so a cut loses little."""
    indexed = 0
    while Backlog.objects.exists():
        with transaction.atomic():
            lock()
            indexed += _work_off_a_share()
    if indexed >= _WORTH_A_JOB:
        with transaction.atomic():
            sql.analyze([Entry, Posting])


def catch_up_if_quick() -> None:
    """For whoever would rather use the index as it is than wait. Much is left to the worker."""
    [(waiting, is_copy)] = sql.fetch(
        "SELECT sum(cardinality(keys)), current_setting('transaction_read_only')::bool"
        " FROM matching_backlog"
    )
    if not waiting or is_copy:
        return
    with suppress(AlreadyEnqueued), transaction.atomic():
        if not locks.try_lock(_LOCK):
            return
        if waiting < _WORTH_A_JOB:
            _work_off_a_share()
        else:
            tasks.update_index.configure(queueing_lock="matching.update_index").defer()


@transaction.atomic
def forget() -> None:
    """Put every record back on the backlog, for when the rules or the base URL have changed."""
    lock()
    for model in (Posting, Entry, Pair):
        sql.execute(f"DELETE FROM {model._meta.db_table}")
    for kind, matchable in matchables().items():
        _add_to_backlog(kind, matchable.record_type.model._default_manager.values_list("pk"))


def _add_to_backlog(kind: str, keys: QuerySet) -> int:
    """A row for each batch of these keys, which never leave the database. Returns their number."""
    query, parameters = keys.order_by().query.sql_with_params()
    rows = sql.fetch(
        "INSERT INTO matching_backlog (kind, keys) SELECT %s, array_agg(key) FROM ("
        " SELECT key, (row_number() OVER (ORDER BY key) - 1) / %s AS batch"
        f" FROM ({query}) given(key)) numbered"
        " GROUP BY batch ORDER BY batch RETURNING cardinality(keys)",
        [kind, sql.BATCH_SIZE, *parameters],
    )
    return sum(count for (count,) in rows)


def _work_off_a_share() -> int:
    """Under the lock. Returns the number of records."""
    taken = _take_from_backlog()
    with pipelined(count := sum(map(len, taken.values()))):
        for update in entries.updates(taken):
            entries.store_update(update)
    return count


def _take_from_backlog() -> dict[str, set[str]]:
    """Enough for a transaction, whether one import or many small edits left them."""
    taken: dict[str, set[str]] = defaultdict(set)
    for kind, keys in sql.fetch(
        "DELETE FROM matching_backlog WHERE id IN (SELECT id FROM ("
        " SELECT id, sum(cardinality(keys)) OVER (ORDER BY id) - cardinality(keys) AS earlier"
        " FROM matching_backlog) running WHERE earlier < %s) RETURNING kind, keys",
        [_RECORDS_A_COMMIT],
    ):
        taken[kind].update(keys)
    return taken
