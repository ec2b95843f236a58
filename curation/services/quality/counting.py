"""How many records fail each check.

A count passes over all the records of its type. So a large site shows the last counts, and has the
worker take new ones.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import sql
from curation.records.documents.record_types import record_type
from curation.services.jobs.recovery import has_worker
from curation.services.publishing.models import Listing
from curation.services.quality import tasks
from curation.services.quality.checks import Check, all_checks
from curation.services.quality.models import Tally

MOST_COUNTED_AT_ONCE = 50_000
_FRESH = timedelta(minutes=1)


class Counts(NamedTuple):
    numbers: dict[Check, int]
    taken: datetime | None = None
    """None if they were taken just now."""


def counts(checks: Sequence[Check]) -> Counts:
    if _estimated_records() <= MOST_COUNTED_AT_ONCE:
        return Counts({check: _count(check) for check in checks})
    stored = {(tally.kind, tally.key): tally for tally in Tally.objects.all()}
    tallies = {c: tally for c in checks if (tally := stored.get((c.kind, c.key)))}
    taken = min((tally.time for tally in tallies.values()), default=timezone.now())
    is_old = timezone.now() - taken > _FRESH
    if len(tallies) < len(checks) or (is_old and not has_worker()):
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
