"""Keeps the index of candidates current without slowing those who write.

A changeset only notes which records it touched. Whoever next needs the index works that backlog
off first, and after a large changeset the worker does so unasked.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain, islice
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import locks, sql
from curation.ground.database.pipelining import pipelined, read_ahead, write_behind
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


class _Batch(NamedTuple):
    kind: str
    stored: list[dict[str, Any]]
    """The entries that these records had."""
    fresh: Iterator[Views]


_LOCK = "curation: match index"
_WORTH_A_JOB = 500
_BATCH_SIZE, _BATCHES_A_COMMIT = 500, 20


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
    batches = [
        (matchables()[kind], batch)
        for kind, keys in taken.items()
        for batch in store.key_batches(matchables()[kind].record_type, sorted(keys), _BATCH_SIZE)
    ]
    viewpoints = Viewpoint(drafts=True), Viewpoint()
    with pipelined(count := sum(map(len, taken.values()))):
        for batch in read_ahead(lambda given: _read(*given, *viewpoints), batches):
            _index(batch)
    return count


def _take_from_backlog() -> dict[str, set[str]]:
    """Enough for a transaction, whether one import or many small edits left them."""
    taken: dict[str, set[str]] = defaultdict(set)
    for kind, keys in sql.fetch(
        "DELETE FROM matching_backlog WHERE id IN (SELECT id FROM ("
        " SELECT id, sum(cardinality(keys)) OVER (ORDER BY id) - cardinality(keys) AS earlier"
        " FROM matching_backlog) running WHERE earlier < %s) RETURNING kind, keys",
        [_BATCH_SIZE * _BATCHES_A_COMMIT],
    ):
        taken[kind].update(keys)
    return taken


def _read(
    matchable: Matchable, keys: Collection[str], editors: Viewpoint, readers: Viewpoint
) -> _Batch:
    """Makes every query, and leaves to whoever takes the batch the work of describing it."""
    stored = sql.fetch_dicts(
        "SELECT id, key, profile, public_profile FROM matching_entry"
        " WHERE kind = %s AND key = ANY(%s::text[])",
        [matchable.kind, sql.text_array(keys)],
    )
    bundles = matchable.visible(keys, editors)
    published = {b.root.key: b for b in bundles if b.root.document["status"] == Status.PUBLISHED}
    censored = matchable.profiles(list(filter(has_drafts, published.values())), readers)
    views = (
        (profile, censored.get(profile.key, profile) if profile.key in published else None)
        for profile in matchable.each_profile(bundles, editors)
    )
    first = list(islice(views, 1))  # A matchable makes its own queries for the first record.
    return _Batch(matchable.kind, stored, chain(first, views))


def _index(batch: _Batch) -> None:
    fresh = {profile.key: (profile, public) for profile, public in batch.fresh}
    outdated = {}
    for entry in batch.stored:
        public = entry["public_profile"] and Profile.from_json(entry["public_profile"])
        views = Profile.from_json(entry["profile"]), public
        if fresh.get(entry["key"]) == views:
            del fresh[entry["key"]]
        else:
            outdated[entry["id"]] = views
    if outdated:
        _remove(batch.kind, outdated)
    if fresh:
        _add(batch.kind, fresh)


def _remove(kind: str, entries: dict[int, Views]) -> None:
    # Working the terms out again saves a second index on the largest table.
    postings = [
        {"term": term, "entry": entry}
        for entry, views in entries.items()
        for profile in filter(None, set(views))
        for term in index_terms(kind, profile)
    ]
    sql.write(
        "DELETE FROM matching_posting WHERE (term, entry) IN"
        " (SELECT * FROM jsonb_to_recordset(%s) AS old(term bigint, entry bigint))",
        [postings],
    )
    keys = [profile.key for profile, _ in entries.values()]
    write_behind(Pair.objects.filter(Q(first__in=keys) | Q(second__in=keys), kind=kind).delete)
    write_behind(Entry.objects.filter(pk__in=entries).delete)


def _add(kind: str, profiles: dict[str, Views]) -> None:
    rows, postings = [], {}
    for key, (profile, public) in profiles.items():
        stored, terms = profile.as_json(), index_terms(kind, profile)
        if public is profile:
            public_stored, public_terms = stored, terms
        elif public:
            public_stored, public_terms = public.as_json(), index_terms(kind, public)
        else:
            public_stored, public_terms = None, {}
        rows.append({"key": key, "profile": stored, "public_profile": public_stored})
        postings[key] = [
            f"{term}{_line_end(weight, term in public_terms)}"
            for term, weight in (terms | public_terms).items()
        ]
    sql.insert(Entry, rows, {"kind": kind, "scanned": False})
    write_behind(partial(_copy_postings, kind, postings))


@cache
def _line_end(weight: float, is_public: bool) -> str:
    return f"\t{weight:.2f}\t{is_public}\n"


def _copy_postings(kind: str, postings: dict[str, list[str]]) -> None:
    """Given each key's lines for COPY, less the id that its entry has just been given."""
    ids = sql.fetch(
        "SELECT key, id FROM matching_entry WHERE kind = %s AND key = ANY(%s::text[])",
        [kind, sql.text_array(postings)],
    )
    statement = "COPY matching_posting (entry, term, weight, public) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write("".join([f"{entry}\t".join(["", *postings[key]]) for key, entry in ids]))
