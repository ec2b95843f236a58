"""One edit to many records: what can be asked for, and the changes that it comes to."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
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
    """Its value has several fields of one part or list, each set only where it is empty."""


class BulkEdit(NamedTuple):
    """Plain JSON, so that a job can carry it."""

    verb: str
    part: str = ""
    """Empty for one of the record's own fields."""
    field: str = ""
    value: Any = None

    def changes(
        self, root: RecordType, keys: Collection[str], credits: Document
    ) -> Iterator[Change]:
        if self.verb == Verb.PUBLISH:
            return publishing_drafts(root, keys)
        if self.verb in (Verb.UNPUBLISH, Verb.WITHDRAW):
            status = Status.WITHDRAWN if self.verb == Verb.WITHDRAW else Status.DRAFT
            return setting_status(root, keys, status.value)
        edit = _FieldEdit(self)
        return (
            Change(root.kind, key, {}, where=at_record(root.kind, key), edit=edit, credits=credits)
            for key in keys
        )


@dataclass(frozen=True)
class _FieldEdit:
    asked: BulkEdit

    def __call__(self, base: Document) -> Document:
        verb, part, field, value = self.asked
        if verb == Verb.FILL:
            return {part: _filled(base[part], value)}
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
