"""Keeps the index of candidates current without slowing those who write.

A changeset only notes which records it touched. Whoever next needs the index works that backlog
off first, and after a large changeset the worker does so unasked.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress

import orjson
from django.db import connection, transaction
from django.db.models import Q, QuerySet
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import locks, sql
from curation.records.documents import store
from curation.records.documents.changes import Step
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from curation.records.history.timeline import roots_changed_by
from curation.records.models import Changeset
from curation.records.writing.submission import Intent
from curation.services.matching import tasks
from curation.services.matching.index_terms import index_terms
from curation.services.matching.matchables import Matchable, has_drafts, matchables
from curation.services.matching.models import Backlog, Entry, Pair, Posting
from curation.services.matching.profiles import Profile
from curation.services.publishing.publishers import Viewpoint

Views = tuple[Profile, Profile | None]
"""A record as editors see it, and as the public does."""

_LOCK = "curation: match index"
_WORTH_A_JOB = 500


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
    """Index all that was committed before now. Each batch commits, so a cut loses little."""
    indexed = 0
    while Backlog.objects.exists():
        with transaction.atomic():
            lock()
            indexed += _work_off_a_batch()
    if indexed >= _WORTH_A_JOB:
        sql.execute("ANALYZE matching_entry, matching_posting")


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
            _work_off_a_batch()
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


def _work_off_a_batch() -> int:
    """Under the lock. Returns the number of records."""
    taken = _take_from_backlog()
    for kind, keys in taken.items():
        matchable = matchables()[kind]
        for batch in store.key_batches(matchable.record_type, keys):
            _index(matchable, batch)
    return sum(map(len, taken.values()))


def _take_from_backlog() -> dict[str, set[str]]:
    """About a batch of records, whether one import or many small edits left them."""
    taken: dict[str, set[str]] = defaultdict(set)
    for kind, keys in sql.fetch(
        "DELETE FROM matching_backlog WHERE id IN (SELECT id FROM ("
        " SELECT id, sum(cardinality(keys)) OVER (ORDER BY id) - cardinality(keys) AS earlier"
        " FROM matching_backlog) running WHERE earlier < %s) RETURNING kind, keys",
        [sql.BATCH_SIZE],
    ):
        taken[kind].update(keys)
    return taken


def _index(matchable: Matchable, keys: Collection[str]) -> None:
    kind = matchable.kind
    fresh = _profiles(matchable, keys)
    outdated = []
    for entry in Entry.objects.filter(kind=kind, key__in=keys):
        public_profile = entry.public_profile and Profile.from_json(entry.public_profile)
        if fresh.get(entry.key) == (Profile.from_json(entry.profile), public_profile):
            del fresh[entry.key]
        else:
            outdated.append(entry)
    if outdated:
        _remove(kind, outdated)
    if fresh:
        _add(kind, fresh)


def _profiles(matchable: Matchable, keys: Collection[str]) -> dict[str, Views]:
    editors = Viewpoint(drafts=True)
    bundles = matchable.visible(keys, editors)
    profiles = matchable.profiles(bundles, editors)
    published = [b for b in bundles if b.root.document["status"] == Status.PUBLISHED]
    public = {bundle.root.key: profiles[bundle.root.key] for bundle in published}
    public |= matchable.profiles([b for b in published if has_drafts(b)], Viewpoint())
    return {key: (profile, public.get(key)) for key, profile in profiles.items()}


def _remove(kind: str, entries: Sequence[Entry]) -> None:
    # Working the terms out again saves a second index on the largest table.
    postings = [
        {"term": term, "entry": entry.pk}
        for entry in entries
        for stored in filter(None, (entry.profile, entry.public_profile))
        for term in index_terms(kind, Profile.from_json(stored))
    ]
    sql.execute(
        "DELETE FROM matching_posting WHERE (term, entry) IN"
        " (SELECT * FROM json_to_recordset(%s) AS old(term bigint, entry bigint))",
        [orjson.dumps(postings).decode()],
    )
    keys = [entry.key for entry in entries]
    Pair.objects.filter(Q(first__in=keys) | Q(second__in=keys), kind=kind).delete()
    Entry.objects.filter(kind=kind, key__in=keys).delete()


def _add(kind: str, profiles: dict[str, Views]) -> None:
    rows = [
        {
            "kind": kind,
            "key": key,
            "profile": profile.as_json(),
            "public_profile": public and public.as_json(),
            "scanned": False,
        }
        for key, (profile, public) in profiles.items()
    ]
    sql.insert(Entry, rows)
    lines = []
    for key, entry in Entry.objects.filter(kind=kind, key__in=profiles).values_list("key", "pk"):
        profile, public = profiles[key]
        terms = index_terms(kind, profile)
        public_terms = terms if public is profile else index_terms(kind, public) if public else {}
        lines += [
            f"{term}\t{entry}\t{weight:.2f}\t{term in public_terms}\n"
            for term, weight in (terms | public_terms).items()
        ]
    statement = "COPY matching_posting (term, entry, weight, public) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write("".join(lines))
