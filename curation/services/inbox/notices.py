"""Putting notices in people's inboxes, and wording them."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils.text import Truncator

from curation.ground.wording import say, say_counted
from curation.records.documents.record_types import record_type
from curation.records.writing.permissions import Right, viewable_kinds
from curation.services.accounts.models import name_of
from curation.services.inbox.models import Notice, Reason

_LONGEST_TEXT = 400


def staff() -> QuerySet[User]:
    return User.objects.filter(is_active=True, is_staff=True)


def reviewers() -> QuerySet[User]:
    return staff().filter(_holding(Right.REVIEW))


def viewers(kinds: Iterable[str]) -> QuerySet[User]:
    """Those who may see all these types of record."""
    users = staff()
    for meta in (record_type(kind).root.model._meta for kind in kinds):
        view, change = (f"{meta.app_label}.{verb}_{meta.model_name}" for verb in ("view", "change"))
        users = users.filter(_holding(view) | _holding(change))
    return users


def tell(
    users: Iterable[User],
    reason: str,
    actor: User | None,
    *,
    kinds: Sequence[str],
    text: str = "",
    **facts: Any,
) -> None:
    """Nobody is told of their own doing, nor of records that they may not see."""
    Notice.objects.bulk_create(
        Notice(
            user=user,
            reason=reason,
            actor=actor,
            kinds=list(kinds),
            text=Truncator(text).chars(_LONGEST_TEXT),
            awaits_mail=bool(settings.CURATION_MAIL_SERVER),
            **facts,
        )
        for user in viewers(kinds).filter(pk__in=[user.pk for user in users if user != actor])
    )


def notices_of(user: Any) -> QuerySet[Notice]:
    return Notice.objects.filter(user=user, kinds__contained_by=viewable_kinds(user))


def mark_read(user: Any, path: str) -> None:
    """All that lead to a page which the user has now opened, or to a part of it."""
    Notice.objects.filter(user=user, is_read=False, path__startswith=path).update(is_read=True)


def headline(notice: Notice) -> str:
    subject: str = Truncator(notice.subject).chars(80)
    if others := notice.size - 1:
        subject = say_counted(
            "{subject} and {count:,} more", "{subject} and {count:,} more", others, subject=subject
        )
    who = name_of(notice.actor) if notice.actor else say("A command")
    v = {"who": who, "subject": subject}
    return {
        Reason.MENTIONED: say("{who} mentioned you on {subject}", **v),
        Reason.REPLIED: say("{who} replied on {subject}", **v),
        Reason.DISCUSSED: say("{who} opened a thread on {subject}", **v),
        Reason.SUGGESTED: say("A reader suggests a correction to {subject}", **v),
        Reason.PROPOSED: say("{who} proposes changes to {subject}", **v),
        Reason.AMENDED: say("{who} amended their proposal for {subject}", **v),
        Reason.RETURNED: say("{who} asks for changes to your proposal for {subject}", **v),
        Reason.CORRECTED: say("{who} corrected your proposal for {subject}", **v),
        Reason.ACCEPTED: say("{who} accepted your proposal for {subject}", **v),
        Reason.PARTLY_ACCEPTED: say("{who} accepted part of your proposal for {subject}", **v),
        Reason.DECLINED: say("{who} declined your proposal for {subject}", **v),
        Reason.CHANGED: say("{who} changed {subject}, which you watch", **v),
    }[Reason(notice.reason)]


def _holding(permission: str) -> Q:
    backend = "django.contrib.auth.backends.ModelBackend"
    return Q(pk__in=User.objects.with_perm(permission, backend=backend))
