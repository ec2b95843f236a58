from typing import Any

from django import template

from curation.faces.desk.captions import counts, gist
from curation.records.models import Changeset
from curation.records.writing.permissions import Right
from curation.services.desk.models import Amendment, Proposal
from curation.services.desk.visibility import give_subjects, waiting_proposals

register = template.Library()
register.filter(counts)
register.filter(gist)

ON_THE_HOME_PAGE = 6


@register.simple_tag
def correctors(changeset: Changeset) -> list[Any]:
    """Who corrected the proposal that it came from."""
    if not changeset.reviewer_id:
        return []
    steps = Amendment.objects.filter(
        proposal__changeset=changeset, action=Amendment.Action.CORRECTED
    )
    return list(dict.fromkeys(step.author for step in steps.select_related("author")))


@register.simple_tag
def my_proposals(user: Any) -> list[Proposal]:
    return list(user.proposals.select_related("reviewer")[:ON_THE_HOME_PAGE])


@register.simple_tag
def review_queue(user: Any) -> dict[str, Any] | None:
    """None for a user who does not review."""
    if not user.has_perm(Right.REVIEW):
        return None
    waiting = waiting_proposals(user).select_related("author")
    return {"count": waiting.count(), "oldest": waiting.order_by("id")[:ON_THE_HOME_PAGE]}


@register.simple_tag
def recent_changes(user: Any) -> list[Changeset]:
    changesets = list(Changeset.objects.select_related("author")[:ON_THE_HOME_PAGE])
    give_subjects(changesets, user)
    return changesets
