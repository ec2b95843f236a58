"""A proposal's records made ready to show, each against the version that its author saw."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from django.db import models

from curation.faces.editing.differences import ShownDifference, shown_for_record
from curation.ground.wording import say
from curation.records.documents.diff import differences
from curation.records.documents.record_types import RecordType, record_type, record_types, type_of
from curation.services.describing import Describer
from curation.services.desk.models import Proposal, ProposedRecord
from curation.services.desk.proposed_documents import Proposed, proposed_documents


class Item(NamedTuple):
    proposed: ProposedRecord
    owner: str
    differences: list[ShownDifference]
    is_outdated: bool
    """Its record has been changed since it was proposed."""
    root: tuple[str, str]
    """The kind and key of the record in whose form it is edited."""


class ProposalDescriber(Describer):
    """Knows the proposal's new records, whose planned keys may by now name other records."""

    def __init__(self, proposal: Proposal) -> None:
        super().__init__()
        new = proposal.records.filter(is_new=True, kind__in=[t.root.kind for t in record_types()])
        self._new = {
            (kind, key): label for kind, key, label in new.values_list("kind", "key", "label")
        }

    def record(self, model: type[models.Model], key: str) -> str:
        label = self._new.get((type_of(model).kind, key))
        return say("{label} (new)", label=label) if label else super().record(model, key)


def proposed_items(proposal: Proposal, records: Iterable[ProposedRecord]) -> list[Item]:
    describer = ProposalDescriber(proposal)
    return [
        item
        for kind, found in groupby(proposed_documents(records), lambda one: one.row.kind)
        for item in _items(record_type(kind), list(found), describer)
    ]


def _items(own: RecordType, proposed: list[Proposed], describer: Describer) -> Iterator[Item]:
    stored = own.model._default_manager.filter(pk__in=[p.row.key for p in proposed if p.base])
    versions = dict(stored.values_list("pk", "version"))
    describer.expect(own.shape, [d for p in proposed for d in (p.base, p.document) if d])
    for row, base, document in proposed:
        found = (d for d in differences(own.shape, base, document) if d.path != (own.owner_field,))
        yield Item(
            row,
            describer.record(own.root.model, own.root_key(row.key)) if own.owner_field else "",
            shown_for_record(own.shape, found, describer, is_new=row.is_new),
            not row.is_new and versions.get(row.key) != row.base_version,
            (own.root.kind, own.root_key(row.key)),
        )
