"""One edit to many records: what can be asked for, and the changes that it comes to."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from curation.ground.database import sql
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.shapes import Document
from curation.records.history.undoing import at_record
from curation.services.desk.statuses import publishing_drafts, setting_status


class Verb(StrEnum):
    PUBLISH = "publish"
    UNPUBLISH = "unpublish"
    WITHDRAW = "withdraw"
    ADD = "add"
    REMOVE = "remove"
    SET = "set"
    FILL = "fill"
    """Its value has fields of the record, a part or a list, each set only where it is empty."""


class BulkEdit(NamedTuple):
    """Plain JSON, so that a job can carry it."""

    verb: str
    part: str = ""
    """Empty for one of the record's own fields."""
    field: str = ""
    value: Any = None
    owned: str = ""
    """The kind, such as "name", if it is what the records own that is edited."""

    def changes(
        self, root: RecordType, keys: Collection[str], credits: Document
    ) -> Iterator[Change]:
        if self.verb == Verb.PUBLISH:
            return publishing_drafts(root, keys)
        if self.verb in (Verb.UNPUBLISH, Verb.WITHDRAW):
            status = Status.WITHDRAWN if self.verb == Verb.WITHDRAW else Status.DRAFT
            return setting_status(root, keys, status.value)
        edit = _FieldEdit(self)
        own = record_type(self.owned) if self.owned else root
        return (
            Change(own.kind, key, {}, where=at_record(own.kind, key), edit=edit, credits=credits)
            for key in (standing_keys(own, keys) if self.owned else keys)
        )


def standing_keys(owned: RecordType, owners: Collection[str]) -> Iterator[str]:
    """Of what these records own, less what is withdrawn."""
    standing = owned.model._default_manager.exclude(status=Status.WITHDRAWN).order_by("pk")
    for batch in sql.batches(owners):
        yield from standing.filter(**{f"{owned.owner_field}__in": batch}).values_list(
            "pk", flat=True
        )


@dataclass(frozen=True)
class _FieldEdit:
    asked: BulkEdit

    def __call__(self, base: Document) -> Document:
        verb, part, field, value, _ = self.asked
        if verb == Verb.FILL:
            return {part: _filled(base[part], value)} if part else _filled(base, value)
        holder = base[part] if part else base
        items = holder[field] if holder else []
        if verb == Verb.ADD:
            value = [*items, *(item for item in value if item not in items)]
        elif verb == Verb.REMOVE:
            value = [item for item in items if item not in value]
        if holder is None and value in ("", None, []):
            return {}  # Emptying a field must not bring its part into being.
        return {part: {field: value}} if part else {field: value}


def _filled(held: Any, values: Document) -> Any:
    """A part, or each row of a list. One that is not there yet is begun."""
    if isinstance(held, list):
        return [_filled(row, values) for row in held or [None]]
    held = held or {}
    return held | {name: v for name, v in values.items() if held.get(name) in (None, "", [])}
