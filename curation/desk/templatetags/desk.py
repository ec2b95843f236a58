from typing import Any

from django import template
from django.utils.text import Truncator

from curation.desk.models import Proposal
from curation.desk.pages import give_subjects, waiting_proposals
from curation.editing.templatetags.editing import file_list
from curation.history.models import Changeset
from curation.history.permissions import Right

register = template.Library()

ON_THE_HOME_PAGE = 6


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


@register.filter
def counts(changeset: Changeset) -> str:
    numbers = {"created": changeset.created, "updated": changeset.updated}
    return ", ".join(f"{n:,} {action}" for action, n in numbers.items() if n) or "no records"


@register.filter
def gist(found: Proposal | Changeset) -> str:
    undone = getattr(found, "undoes_id", None)
    subject = f"Undoes changeset {undone}" if undone else getattr(found, "subject", "")
    return Truncator(found.comment or file_list(found.files) or subject).chars(100)
