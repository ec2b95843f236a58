"""One notice for each changeset that alters records which someone watches."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Count, Min, Q, QuerySet
from django.urls import reverse

from curation.ground.database import sql
from curation.records.documents import store
from curation.records.documents.changes import Step
from curation.records.documents.record_types import RecordType
from curation.records.history.timeline import roots_changed_by
from curation.records.models import Changeset
from curation.records.writing.submission import Intent
from curation.services.inbox.models import Reason, Watch
from curation.services.inbox.notices import staff, tell


def watches_on(root: RecordType, keys: Any) -> QuerySet[Watch]:
    """Watching a record that is merged away is watching its survivor."""
    merged = root.model._default_manager.exclude(merged_into="").filter(merged_into__in=keys)
    return Watch.objects.filter(Q(key__in=keys) | Q(key__in=merged.values("pk")), kind=root.kind)


def watched_keys(user: Any, root: RecordType) -> QuerySet:
    return Watch.objects.filter(user=user, kind=root.kind).values("key")


def watch(user: Any, root: RecordType, keys: Iterable[str]) -> None:
    for batch in sql.batches(keys):
        watches = (Watch(user=user, kind=root.kind, key=key) for key in batch)
        Watch.objects.bulk_create(watches, ignore_conflicts=True)


def stop_watching(user: Any, root: RecordType, keys: Any) -> None:
    watches_on(root, keys).filter(user=user).delete()


class Watchman:
    def __init__(self, intent: Intent) -> None:
        self._roots: dict[RecordType, None] = {}

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        # Nobody can be watching a new record, but a new name changes its place.
        if record_type.owner_field or any(step.before for step in steps):
            self._roots[record_type.root] = None

    def finished(self, changeset: Changeset) -> None:
        found = defaultdict(list)
        for root in self._roots:
            if Watch.objects.filter(kind=root.kind).exists():
                watches = watches_on(root, roots_changed_by(changeset, root)).values_list("user")
                for user, size, first in watches.annotate(Count("key"), Min("key")):
                    found[user].append((root, first, size))
        found.pop(changeset.reviewer_id, None)
        for user in staff().filter(pk__in=found):
            (root, key, _), *_others = found[user.pk]
            tell(
                [user],
                Reason.CHANGED,
                changeset.author,
                kinds=[root.kind for root, *_ in found[user.pk]],
                subject=root.label(key, store.current(root, [key])[key].document),
                size=sum(size for *_, size in found[user.pk]),
                text=changeset.comment,
                path=reverse("admin:history_changeset_change", args=[changeset.pk]),
            )
