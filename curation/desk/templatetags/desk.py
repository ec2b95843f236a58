from typing import Any

from django import template
from django.core.paginator import Page

from curation.desk.models import Proposal
from curation.desk.pages import waiting_proposals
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
def recent_changes() -> list[Changeset]:
    return list(Changeset.objects.select_related("author")[:ON_THE_HOME_PAGE])


@register.filter
def page_numbers(page: Page) -> list[int | str]:
    return list(page.paginator.get_elided_page_range(page.number))
