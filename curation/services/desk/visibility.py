"""Which records, proposals and titles a user may be shown."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.fields.json import KT

from curation.records.models import Channel, Revision
from curation.records.writing.permissions import Right, viewable_kinds
from curation.services.desk.models import Proposal


def visible_proposals(user: Any) -> QuerySet[Proposal]:
    """One's own and, for a reviewer, all that concern records which they may see."""
    visible = Q(author=user)
    if user.has_perm(Right.REVIEW):
        visible |= Q(kinds__contained_by=viewable_kinds(user))
    return Proposal.objects.filter(visible)


def waiting_proposals(user: Any) -> QuerySet[Proposal]:
    return visible_proposals(user).filter(state=Proposal.State.WAITING)


def give_subjects(changesets: Iterable[Any], user: Any) -> None:
    """An edit without a comment gets a `subject`, as proposals have: its first record's title."""
    # Not a subquery, which PostgreSQL would plan for a changeset of the average size.
    bare = {c.pk: c for c in changesets if c.channel == Channel.FORM and not c.comment}
    revisions = Revision.objects.filter(changeset__in=bare, kind__in=viewable_kinds(user))
    rows = revisions.values_list("pk", "changeset", KT("document__title"), "key")
    for _, number, title, key in sorted(rows, reverse=True):
        bare[number].subject = title or key
