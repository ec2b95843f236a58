"""Publishing, withdrawing and restoring records, with what they own."""

from collections.abc import Collection, Iterator

from django.db.models import QuerySet

from curation.ground.database import sql
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_types
from curation.records.history import timeline
from curation.records.history.undoing import at_record
from curation.records.models import Changeset


def setting_status(root: RecordType, keys: Collection[str], status: str) -> Iterator[Change]:
    """What a record owns keeps its own status, and is public only while its owner is."""
    return (_change(root.kind, key, status) for key in keys)


def publishing_drafts(root: RecordType, keys: Collection[str]) -> Iterator[Change]:
    """The drafts among these records and among what they own. Withdrawn ones stay withdrawn."""
    for own in (root, *root.owned):
        drafts = own.model._default_manager.filter(status=Status.DRAFT).order_by("pk")
        for batch in sql.batches(keys):
            found = drafts.filter(**{f"{own.owner_field or 'pk'}__in": batch})
            for key in found.values_list("pk", flat=True):
                yield _change(own.kind, key, Status.PUBLISHED.value)


def drafts_of(changeset: Changeset, own: RecordType) -> QuerySet:
    """The records that a changeset wrote, and that are drafts now."""
    written = changeset.revisions.filter(kind=own.kind).values("key")
    return own.model._default_manager.filter(status=Status.DRAFT, pk__in=written)


def publishing_drafts_of(changeset: Changeset) -> Iterator[Change]:
    for own in record_types():
        for key in drafts_of(changeset, own).order_by("pk").values_list("pk", flat=True):
            yield _change(own.kind, key, Status.PUBLISHED.value)


def restoring(root: RecordType, key: str) -> Iterator[Change]:
    """Gives a withdrawn record its last status back, and so all that was withdrawn with it."""
    revisions, now = timeline.revisions_of(root, key), timeline.state_after(root, key)
    if now[root.kind, key].document["status"] != Status.WITHDRAWN:
        return
    own = revisions.filter(kind=root.kind).order_by("version")
    standing = own.exclude(document__status=Status.WITHDRAWN.value).last()
    if standing is None:
        yield _change(root.kind, key, Status.DRAFT.value)
        return
    withdrawal = own.filter(version__gt=standing.version)[0].changeset_id
    before = timeline.state_after(root, key, withdrawal - 1)
    for kind, found in revisions.filter(changeset=withdrawal).values_list("kind", "key"):
        if (kind, found) in before and now[kind, found].document["status"] == Status.WITHDRAWN:
            yield _change(kind, found, before[kind, found].document["status"])


def _change(kind: str, key: str, status: str) -> Change:
    # Literal, or withdrawing a record that was merged away would withdraw its survivor.
    return Change(kind, key, {"status": status}, where=at_record(kind, key), literal=True)
