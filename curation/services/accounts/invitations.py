"""Links that let one person join, once."""

import hashlib
import secrets

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from curation.ground.wording import say, translated
from curation.services.accounts.models import INVITATION_DAYS, Invitation, name_of


def give_link(invitation: Invitation) -> str:
    """Call it before the invitation is saved. The link cannot be had again."""
    secret = secrets.token_urlsafe(32)
    invitation.digest = _digest(secret)
    return settings.CURATION_BASE_URL + reverse("join", args=[secret])


def mail_invitation(invitation: Invitation, link: str) -> bool:
    values = {"inviter": name_of(invitation.inviter), "site": settings.CURATION_SITE_TITLE}
    subject = say("{inviter} invites you to {site}", **values)
    body = say(
        "{inviter} invites you to work on {site}. Open this link to choose your name and "
        "password. It works once, for {days} days.",
        days=INVITATION_DAYS,
        **values,
    )
    text = f"{translated(body)}\n\n{link}\n"
    return bool(invitation.email and send_mail(translated(subject), text, None, [invitation.email]))


def open_invitations(secret: str) -> QuerySet[Invitation]:
    """It lapses too if whoever made it is no longer an administrator."""
    return Invitation.objects.filter(
        digest=_digest(secret),
        used=None,
        expires__gt=timezone.now(),
        inviter__is_active=True,
        inviter__is_superuser=True,
    )


def accept(secret: str, user: User) -> bool:
    """Call it in a transaction. False if the link has been used meanwhile."""
    invitation = open_invitations(secret).select_for_update(of=["self"]).first()
    if not invitation:
        return False
    user.is_staff = True
    user.save()
    user.groups.add(*invitation.roles.all())
    invitation.used, invitation.joiner = timezone.now(), user
    invitation.save()
    return True


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
