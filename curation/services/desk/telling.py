"""Who hears of what becomes of a proposal."""

from django.contrib.auth.models import User

from curation.services.desk.models import Proposal
from curation.services.inbox.models import Notice, Reason
from curation.services.inbox.notices import reviewers, tell

_FOR_REVIEWERS = (Reason.PROPOSED, Reason.AMENDED)


def announce(proposal: Proposal, reason: str, actor: User | None, text: str = "") -> None:
    if reason != Reason.CORRECTED:
        withdraw_calls_to_review(proposal)
    tell(
        reviewers() if reason in _FOR_REVIEWERS else [proposal.author],
        reason,
        actor,
        kinds=proposal.kinds,
        subject=proposal.subject,
        size=proposal.size,
        text=text,
        path=proposal.get_absolute_url(),
    )


def withdraw_calls_to_review(proposal: Proposal) -> None:
    calls = Notice.objects.filter(is_read=False, path=proposal.get_absolute_url())
    calls.filter(reason__in=_FOR_REVIEWERS).update(is_read=True)
