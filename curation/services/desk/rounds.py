"""What an amendment altered in a proposal, for its history."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from curation.ground.database import sql
from curation.records.documents.diff import differences
from curation.records.documents.record_types import record_type
from curation.services.desk.models import ProposedRecord
from curation.services.desk.proposed_documents import Proposed, proposed_documents

MOST_KEPT = 50


def altered_between(
    earlier: QuerySet[ProposedRecord], later: QuerySet[ProposedRecord]
) -> tuple[int, list[list[Any]]]:
    """How many records differ, and the first of them as `Amendment.records` holds them."""
    same = {name: OuterRef(name) for name in ("kind", "key")}
    changed = later.exclude(Exists(earlier.filter(**same, values=OuterRef("values"))))
    dropped = earlier.exclude(Exists(later.filter(**same)))
    size = changed.count() + dropped.count()
    return size, list(_records(earlier, changed[:MOST_KEPT], dropped))[:MOST_KEPT]


def _records(
    earlier: QuerySet[ProposedRecord],
    changed: QuerySet[ProposedRecord],
    dropped: QuerySet[ProposedRecord],
) -> Iterator[list[Any]]:
    later = list(proposed_documents(changed))
    rows = earlier.filter(key__in=[found.row.key for found in later]).iterator(sql.BATCH_SIZE)
    before = {(found.row.kind, found.row.key): found for found in proposed_documents(rows)}
    for found in later:
        yield _record(before.get((found.row.kind, found.row.key)), found)
    yield from ([row.kind, row.label, "dropped", []] for row in dropped[:MOST_KEPT])


def _record(before: Proposed | None, after: Proposed) -> list[Any]:
    row, shape = after.row, record_type(after.row.kind).shape
    old = after.base
    if before:
        # On the later base, so that others' edits in between are not taken for the amender's.
        old = shape.updated(after.base or shape.blank, before.row.known_values)
    found = list(map(list, differences(shape, old, after.document)))
    return [row.kind, row.label, "updated" if old else "created", found]
