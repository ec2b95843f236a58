from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import Group
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from curation.ground.wording import say
from curation.services.accounts.orcid import with_orcid

INVITATION_DAYS = 14


class Profile(models.Model):
    """What Django's user lacks. One who has never saved theirs has none: use `profile_of`."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True)
    orcid = models.CharField(max_length=19, blank=True)
    language = models.CharField(max_length=10, blank=True)
    """Of the mail that they are sent."""
    wants_mail = models.BooleanField(default=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.user)


def profile_of(user: Any) -> Profile:
    return getattr(user, "profile", None) or Profile(user=user)


def name_of(user: Any) -> str:
    return str(user.get_full_name() or user.username)


def credit_for(user: Any) -> str:
    """Commas part the credits in a sheet's cell, so a name has none."""
    return with_orcid(name_of(user).replace(",", ""), profile_of(user).orcid)


class Invitation(models.Model):
    name = models.CharField(
        _("for whom"), max_length=150, help_text=_("Their name, for this list.")
    )
    email = models.EmailField(_("email address"), blank=True)
    roles = models.ManyToManyField(Group, related_name="+", verbose_name=_("roles"))
    digest = models.CharField(max_length=64, unique=True, editable=False)
    """Of the link's secret, which is not kept."""
    inviter = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("invited by")
    )
    expires = models.DateTimeField(_("expires"), db_default=Now() + timedelta(days=INVITATION_DAYS))
    used = models.DateTimeField(null=True)
    joiner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )

    class Meta:
        ordering = ("-id",)
        default_permissions = ()
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")

    def __str__(self) -> str:
        return self.name


class Letter(models.Model):
    """Mail that the server has not taken yet."""

    time = models.DateTimeField(auto_now_add=True)
    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return say("Mail to {recipient}", recipient=self.recipient)
