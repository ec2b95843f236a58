"""Links with which someone chooses a new password. Django's tokens lapse once it has changed."""

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from curation.ground.wording import say, translated

RESET_DAYS = settings.PASSWORD_RESET_TIMEOUT // (24 * 3600)


def reset_link(user: User) -> str:
    """On the site's own address, never on the host that a request names."""
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return settings.CURATION_BASE_URL + reverse("password_reset_confirm", args=parts)


def mail_reset_link(user: User) -> None:
    subject = say("A new password for {site}", site=settings.CURATION_SITE_TITLE)
    body = say(
        "Open this link to choose a new password for {username}. It works once, for {days} days. "
        "If you did not ask for it, your password stays as it is.",
        username=user.username,
        days=RESET_DAYS,
    )
    send_mail(
        translated(subject), f"{translated(body)}\n\n{reset_link(user)}\n", None, [user.email]
    )
