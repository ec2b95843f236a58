"""Who may make which change. The plan asks, so the answer holds in every view and command."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from curation.ground.wording import say, sentences
from curation.records.documents.changes import Step
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_types
from curation.records.models import Channel
from curation.records.writing.submission import Intent


class Right(StrEnum):
    """The permissions that span all types of record. Adding, changing and viewing are per type."""

    PROPOSE = "desk.add_proposal"
    REVIEW = "desk.review_proposals"
    PUBLISH = "desk.publish_records"
    UNDO = "desk.undo_changesets"
    MERGE = "desk.merge_records"
    IMPORT = "desk.import_files"


@dataclass(frozen=True, kw_only=True)
class Proposing(Intent):
    """The changes go to review, so their author needs no right to make them."""


_RESERVED_CHANNELS = {
    Channel.UNDO: (Right.UNDO, say("undo changesets")),
    Channel.MERGE: (Right.MERGE, say("merge records")),
}


def may(user: Any, action: str, record_type: RecordType) -> bool:
    """`action` is add, change or view. Whoever may change records may view them."""
    meta = record_type.model._meta
    granted = user.has_perm(f"{meta.app_label}.{action}_{meta.model_name}")
    return bool(granted or (action == "view" and may(user, "change", record_type)))


def viewable_kinds(user: Any) -> list[str]:
    return [found.kind for found in record_types() if may(user, "view", found)]


def may_propose(user: Any, record_type: RecordType) -> bool:
    return user.has_perm(Right.PROPOSE) and may(user, "view", record_type)


def may_import(user: Any) -> bool:
    """Whether the user may hand in a file at all, to be applied or to be reviewed."""
    return bool(user.has_perm(Right.IMPORT) or user.has_perm(Right.PROPOSE))


def may_publish(intent: Intent) -> bool:
    user = intent.reviewer or intent.author
    return user is None or user.has_perm(Right.PUBLISH)


def must_propose(intent: Intent, touched: Iterable[RecordType]) -> bool:
    """Whether the author may only propose changes to some of these types of record."""
    user = intent.author
    if intent.amends:
        return True
    if user is None or intent.reviewer or intent.channel in _RESERVED_CHANNELS:
        return False
    writes = all(_may_write(intent, "change", record_type) for record_type in touched)
    return not writes and user.has_perm(Right.PROPOSE)


def channel_refusal(intent: Intent) -> str | None:
    """Why this user may do nothing of the kind, whatever the records, or None if they may."""
    if intent.reviewer and not intent.reviewer.has_perm(Right.REVIEW):
        return _denial(intent, say("review proposals"))
    user = intent.reviewer or intent.author
    reserved = _RESERVED_CHANNELS.get(Channel.UNDO if intent.undoes else intent.channel)
    if user and reserved and not user.has_perm(reserved[0]):
        return _denial(intent, reserved[1])
    return None


def refusal(intent: Intent, record_type: RecordType, step: Step) -> str | None:
    """Why this user may not take this step, or None if they may."""
    user = intent.reviewer or intent.author
    if user is None:
        return None
    records = record_type.model._meta.verbose_name_plural
    if step.altered("merged_into") and not user.has_perm(Right.MERGE):
        return _denial(intent, say("merge records"))
    if isinstance(intent, Proposing):
        amender = intent.amends and intent.amends.by
        allowed = may(amender, "view", record_type) if amender else may_propose(user, record_type)
        return None if allowed else _denial(intent, say("propose {records}", records=records))
    action = "add" if step.before is None else "change"
    if not _may_write(intent, action, record_type):
        deeds = {"add": say("add"), "change": say("change")}
        return _denial(
            intent, sentences(say("import") if _is_import(intent) else deeds[action], records)
        )
    if _needs_publishing(step) and not may_publish(intent):
        return _denial(intent, say("publish or withdraw {records}", records=records))
    return None


def _may_write(intent: Intent, action: str, record_type: RecordType) -> bool:
    user: Any = intent.reviewer or intent.author
    imports = user.has_perm(Right.IMPORT) and may(user, "view", record_type)
    if _is_import(intent):
        return bool(imports)
    return may(user, action, record_type) or (intent.channel == Channel.AGGREGATION and imports)


def _is_import(intent: Intent) -> bool:
    return intent.channel == Channel.IMPORT and not intent.reviewer


def _needs_publishing(step: Step) -> bool:
    """Anyone who may write may make a draft, unless that takes something from the public."""
    before, after = step.before and step.before.document["status"], step.document["status"]
    return before != after and (after != Status.DRAFT or before == Status.PUBLISHED)


def _denial(intent: Intent, deed: str) -> str:
    return say(
        "{reviewer} may not {deed}. Ask the administrator.",
        reviewer=intent.reviewer or intent.author,
        deed=deed,
    )
