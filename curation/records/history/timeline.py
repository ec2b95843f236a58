"""Reading the past: a record's changesets, its states, and what each revision changed."""

from collections.abc import Iterable, Iterator, Sequence

from django.db.models import Case, Func, OuterRef, Q, QuerySet, Subquery, Value, When

from curation.ground.fields import KeyField
from curation.records.documents import store
from curation.records.documents.diff import differences
from curation.records.documents.record_types import RecordType, record_type, record_types
from curation.records.documents.shapes import Document, Snapshot
from curation.records.models import Changeset, Revision
from curation.records.writing.report import Entry

State = dict[tuple[str, str], Snapshot]
"""A record with all that it owns, by kind and key."""


def revisions_of(root: RecordType, key: str) -> QuerySet[Revision]:
    """Those of a record and of all that it owns.

    They are written under one lock, so their changesets' numbers give their order.
    """
    # "0" follows "/", so this range holds every key under one owner.
    owned = Q(kind__in=[found.kind for found in root.owned], key__range=(f"{key}/", f"{key}0"))
    return Revision.objects.filter(Q(kind=root.kind, key=key) | owned)


def changesets_of(root: RecordType, key: str) -> QuerySet[Changeset]:
    return Changeset.objects.filter(pk__in=revisions_of(root, key).values("changeset"))


def roots_changed_by(changeset: Changeset, root: RecordType) -> QuerySet:
    """The keys of the records of this type that it altered, themselves or in what they own."""
    owner = Func("key", Value("/"), Value(1), function="split_part", output_field=KeyField())
    revisions = changeset.revisions.filter(kind__in=[each.kind for each in (root, *root.owned)])
    key = Case(When(kind=root.kind, then="key"), default=owner)
    return revisions.values_list(key, flat=True).distinct()


def state_after(root: RecordType, key: str, changeset: int | None = None) -> State:
    """As that changeset left them, or as they are now."""
    revisions = revisions_of(root, key)
    if changeset is not None:
        revisions = revisions.filter(changeset__lte=changeset)
    latest = revisions.order_by("kind", "key", "-version").distinct("kind", "key")
    order = [found.kind for found in record_types()]
    return {
        (r.kind, r.key): Snapshot(r.key, r.version, record_type(r.kind).shape.completed(r.document))
        for r in sorted(latest, key=lambda revision: order.index(revision.kind))
    }


def with_previous(revisions: QuerySet[Revision]) -> QuerySet:
    """Adds `previous`: the version before, or None. A source's versions may leave gaps."""
    earlier = Revision.objects.filter(
        kind=OuterRef("kind"), key=OuterRef("key"), version__lt=OuterRef("version")
    )
    return revisions.annotate(previous=Subquery(earlier.order_by("-version").values("version")[:1]))


def entries_of(revisions: Iterable[Revision]) -> list[Entry]:
    """What each of these revisions changed. They must come from `with_previous`."""
    rows: Sequence = list(revisions)
    earlier = {
        own.kind: store.revisions(
            own,
            [(r.key, r.previous) for r in rows if r.kind == own.kind and r.previous is not None],
        )
        for own in record_types()
    }
    return [
        entry(
            own := record_type(r.kind),
            earlier[r.kind].get((r.key, r.previous)),
            Snapshot(r.key, r.version, own.shape.completed(r.document)),
        )
        for r in rows
    ]


def compared(old: State, new: State) -> Iterator[Entry]:
    """What differs between two states. The later one has every record that the earlier has."""
    for (kind, key), after in new.items():
        before = old.get((kind, key))
        found = entry(record_type(kind), before.document if before else None, after)
        if found.differences:
            yield found


def entry(own: RecordType, before: Document | None, after: Snapshot) -> Entry:
    return Entry(
        None,
        None,
        own.kind,
        own.local_id(after.key),
        "updated" if before else "created",
        after.version,
        after.key,
        own.label(after.key, after.document),
        tuple(differences(own.shape, before, after.document)),
    )
