"""A proposal's records made ready to show, each against the version that its author saw."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from django.db import models

from curation.faces.editing.differences import ShownDifference, shown_for_record
from curation.records.documents import store
from curation.records.documents.diff import differences
from curation.records.documents.record_types import RecordType, record_type, record_types, type_of
from curation.services.describing import Describer
from curation.services.desk.models import Proposal, ProposedRecord


class Item(NamedTuple):
    proposed: ProposedRecord
    owner: str
    differences: list[ShownDifference]
    is_outdated: bool
    """Its record has been changed since it was proposed."""


class _ProposalDescriber(Describer):
    """Knows the proposal's new records, whose planned keys may by now name other records."""

    def __init__(self, proposal: Proposal) -> None:
        super().__init__()
        new = proposal.records.filter(is_new=True, kind__in=[t.root.kind for t in record_types()])
        self._new = {
            (kind, key): label for kind, key, label in new.values_list("kind", "key", "label")
        }

    def record(self, model: type[models.Model], key: str) -> str:
        label = self._new.get((type_of(model).kind, key))
        return f"{label} (new)" if label else super().record(model, key)


def proposed_items(proposal: Proposal, records: Iterable[ProposedRecord]) -> list[Item]:
    describer = _ProposalDescriber(proposal)
    return [
        item
        for kind, rows in groupby(records, lambda proposed: proposed.kind)
        for item in _items(record_type(kind), list(rows), describer)
    ]


def _items(own: RecordType, rows: list[ProposedRecord], describer: Describer) -> Iterator[Item]:
    wanted = {row.key: row.base_version or 0 for row in rows if not row.is_new}
    bases = {key: base for (key, _), base in store.revisions(own, wanted.items()).items()}
    versions = dict(own.model._default_manager.filter(pk__in=wanted).values_list("pk", "version"))
    documents = [own.shape.updated(bases.get(r.key, own.shape.blank), r.known_values) for r in rows]
    describer.expect(own.shape, [*bases.values(), *documents])
    for row, document in zip(rows, documents, strict=True):
        found = differences(own.shape, bases.get(row.key), document)
        found = (one for one in found if one.path != (own.owner_field,))
        yield Item(
            row,
            describer.record(own.root.model, own.root_key(row.key)) if own.owner_field else "",
            shown_for_record(own.shape, found, describer, is_new=row.is_new),
            versions.get(row.key) != wanted.get(row.key),
        )
