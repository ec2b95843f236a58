"""What the desk's pages have in common."""

from typing import Any

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, TextField, When
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from curation.desk.models import Proposal
from curation.exchange.reading import clean_text
from curation.history.models import Changeset, Revision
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


def changesets_with_subjects(user: Any) -> QuerySet[Changeset]:
    """A `subject` names one of its records, for a changeset that has no comment and no files."""
    revisions = Revision.objects.filter(changeset=OuterRef("pk"), kind__in=viewable_kinds(user))
    titles = revisions.order_by().values_list(
        Coalesce(KT("document__title"), "key", output_field=TextField())
    )
    return Changeset.objects.annotate(
        subject=Case(When(comment="", files=[], then=Subquery(titles[:1])))
    )


def posted_comment(request: HttpRequest) -> str:
    return clean_text(request.POST.get("_comment", ""))


def changeset_link(changeset: Changeset | int) -> str:
    number = changeset if isinstance(changeset, int) else changeset.pk
    url = reverse("admin:history_changeset_change", args=[number])
    return format_html('<a href="{}">changeset {}</a>', url, number)
