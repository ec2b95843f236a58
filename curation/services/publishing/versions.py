"""The published history of a record and of what it owns."""

from datetime import datetime
from typing import NamedTuple

from curation.records.documents.diff import differences
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.shapes import Document
from curation.records.history.timeline import revisions_of
from curation.records.models import Revision


class PublishedVersion(NamedTuple):
    time: datetime
    type: str
    id: str
    version: int
    action: str
    title: str
    fields: list[str]
    """The fields that differ from the last published version."""


def published_versions(root: RecordType, key: str) -> list[PublishedVersion]:
    """Newest first. What was never public leaves no trace, nor do editors' names and comments."""
    revisions = revisions_of(root, key).select_related("changeset")
    by_changeset: dict[int, list[Revision]] = {}
    for revision in revisions.order_by("changeset__time", "id"):
        by_changeset.setdefault(revision.changeset_id, []).append(revision)
    latest: dict[tuple[str, str], Revision] = {}
    shown: dict[tuple[str, str], Document] = {}
    versions = []
    for together in by_changeset.values():
        latest |= {(revision.kind, revision.key): revision for revision in together}
        is_open = _is_published(latest.get((root.kind, key)))
        for name, revision in latest.items():
            own_type, old = record_type(revision.kind), shown.pop(name, None)
            new = own_type.shape.completed(revision.document)
            if is_open and _is_published(revision):
                shown[name] = new
                action = "published" if old is None else "updated"
            else:
                action = "withdrawn"
            if shown.get(name) == old or (own_type is not root and not is_open):
                continue
            changed = differences(own_type.shape, old, new) if old and name in shown else ()
            versions.append(
                PublishedVersion(
                    together[0].changeset.time,
                    revision.kind,
                    own_type.local_id(revision.key),
                    revision.version,
                    action,
                    own_type.label(revision.key, shown.get(name) or old or {}),
                    list(dict.fromkeys(difference.path[0] for difference in changed)),
                )
            )
    return versions[::-1]


def _is_published(revision: Revision | None) -> bool:
    return revision is not None and revision.document["status"] == Status.PUBLISHED
