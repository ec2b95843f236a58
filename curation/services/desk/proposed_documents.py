"""What a proposal's records would be, were it accepted against the versions that it saw."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from curation.ground.database import sql
from curation.records.documents import store
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.services.desk.models import ProposedRecord


class Proposed(NamedTuple):
    row: ProposedRecord
    base: Document | None
    document: Document


def proposed_documents(rows: Iterable[ProposedRecord]) -> Iterator[Proposed]:
    for kind, of_kind in groupby(rows, lambda row: row.kind):
        own = record_type(kind)
        for batch in sql.batches(of_kind):
            wanted = [(row.key, row.base_version or 0) for row in batch if not row.is_new]
            bases = {key: base for (key, _), base in store.revisions(own, wanted).items()}
            for row in batch:
                base = bases.get(row.key)
                yield Proposed(
                    row, base, own.shape.updated(base or own.shape.blank, row.known_values)
                )
