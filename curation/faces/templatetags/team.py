from typing import Any

from django import template
from django.conf import settings

from curation.faces.discussion.threads import threads_context, with_mentions
from curation.records.documents.record_types import record_type
from curation.services.accounts.models import name_of
from curation.services.desk.models import Proposal
from curation.services.desk.roles import role_name
from curation.services.discussion.subjects import Subject, of_proposal
from curation.services.inbox.notices import headline, notices_of
from curation.services.inbox.watching import watches_on

register = template.Library()
register.filter(name_of)
register.filter(role_name)
register.filter(headline)
register.filter(with_mentions)


@register.simple_tag
def unread_notices(user: Any) -> int:
    return notices_of(user).filter(is_read=False).count()


@register.simple_tag(takes_context=True)
def sign_in_providers(context: template.RequestContext) -> list[dict[str, Any]]:
    context.request.offers_sign_in = bool(settings.CURATION_SIGN_IN)  # type: ignore[attr-defined]
    return [{"id": one["provider_id"], "name": one["name"]} for one in settings.CURATION_SIGN_IN]


@register.inclusion_tag("discussion/threads.html")
def proposal_threads(proposal: Proposal) -> dict[str, Any]:
    return threads_context(of_proposal(proposal))


@register.inclusion_tag("discussion/beside_record.html", takes_context=True)
def discussion_panel(context: template.RequestContext, kind: str, key: str) -> dict[str, Any]:
    subject = Subject(kind, key, "")
    return {
        "subject": subject,
        "open_threads": subject.threads().filter(resolver=None).count(),
        "watches": watches_on(record_type(kind), [key]).filter(user=context["user"]).exists(),
    }
