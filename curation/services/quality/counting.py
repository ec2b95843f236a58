"""How many records fail each check.

A count passes over all the records of its type. So a large site shows the last counts, and has the
worker take new ones: after a large changeset, and when a reader finds them old.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import sql
from curation.records.documents.changes import Step
from curation.records.documents.record_types import RecordType, record_type
from curation.records.models import Changeset
from curation.records.writing.submission import Intent
from curation.services.jobs.recovery import has_worker
from curation.services.publishing.models import Listing
from curation.services.quality import tasks
from curation.services.quality.checks import Check, all_checks
from curation.services.quality.models import Tally

MOST_COUNTED_AT_ONCE = 10_000
_WORTH_COUNTING = 1000
_FRESH = timedelta(minutes=1)


class Counts(NamedTuple):
    numbers: dict[Check, int]
    """A check is missing while the worker counts it for the first time."""
    taken: datetime | None = None
    """None if they were taken just now."""


class Recounter:
    """Observes a changeset, so that the counts are there when its author goes to look."""

    def __init__(self, intent: Intent) -> None:
        pass

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        pass

    def finished(self, changeset: Changeset) -> None:
        is_large = changeset.created + changeset.updated >= _WORTH_COUNTING
        if is_large and _estimated_records() > MOST_COUNTED_AT_ONCE:
            # Without the queueing lock, which would hold up others until this commits.
            tasks.recount_after_changeset.defer()


def counts(checks: Sequence[Check]) -> Counts:
    if _estimated_records() <= MOST_COUNTED_AT_ONCE:
        return Counts({check: _count(check) for check in checks})
    stored = {(tally.kind, tally.key): tally for tally in Tally.objects.all()}
    tallies = {c: tally for c in checks if (tally := stored.get((c.kind, c.key)))}
    taken = min((tally.time for tally in tallies.values()), default=timezone.now())
    is_old = len(tallies) < len(checks) or timezone.now() - taken > _FRESH
    if is_old and not has_worker():
        return Counts(recount())
    if is_old:
        with suppress(AlreadyEnqueued), transaction.atomic():
            tasks.recount.defer()
    return Counts({check: tally.number for check, tally in tallies.items()}, taken)


def recount() -> dict[Check, int]:
    time = timezone.now()
    numbers = {check: _count(check) for check in all_checks()}
    rows = [{"kind": c.kind, "key": c.key, "number": n, "time": time} for c, n in numbers.items()]
    sql.insert(Tally, rows, replace=True)
    return numbers


def _count(check: Check) -> int:
    return check.failing(record_type(check.kind).model._default_manager.all()).count()


def _estimated_records() -> float:
    """Places, people and graffiti, as PostgreSQL last reckoned them."""
    query = "SELECT greatest(reltuples, 0) FROM pg_class WHERE oid = %s::regclass"
    [(estimate,)] = sql.fetch(query, [Listing._meta.db_table])
    return float(estimate)
