"""What the desk's pages have in common."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.fields.json import KT
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from curation.desk.models import Proposal
from curation.exchange.reading import clean_text
from curation.history.models import Changeset, Channel, Revision
from curation.history.permissions import Right, may
from curation.history.record_types import record_types


def viewable_kinds(user: Any) -> list[str]:
    return [found.kind for found in record_types() if may(user, "view", found)]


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


def posted_comment(request: HttpRequest) -> str:
    return clean_text(request.POST.get("_comment", ""))


def changeset_link(changeset: Changeset | int) -> str:
    number = changeset if isinstance(changeset, int) else changeset.pk
    url = reverse("admin:history_changeset_change", args=[number])
    return format_html('<a href="{}">changeset {}</a>', url, number)
