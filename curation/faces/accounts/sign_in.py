"""Signing in through OpenID Connect. django-allauth speaks the protocol; its pages are not used."""

import logging
from collections.abc import Callable
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from allauth.socialaccount.signals import social_account_added
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from curation.ground.wording import say
from curation.services.accounts.models import profile_of
from curation.services.accounts.orcid import ADDRESS, parse_orcid

logger = logging.getLogger(__name__)

_FAILED = say("Signing in there did not succeed. Try again, or log in with your password.")


def log_in(request: HttpRequest, user: User) -> None:
    login(request, user, "django.contrib.auth.backends.ModelBackend")


def with_provider(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    def guarded(request: HttpRequest, provider_id: str) -> HttpResponse:
        if not _provider(provider_id):
            raise Http404
        try:
            return view(request, provider_id)
        except (OSError, KeyError) as error:
            # It is away, or its answer lacks what the protocol demands.
            logger.warning("Signing in with %s failed: %r", provider_id, error)
            return _turned_back(request, _FAILED)

    return guarded


class OwnAccounts(DefaultAccountAdapter):
    def login(self, request: HttpRequest, user: User) -> None:
        log_in(request, user)

    def add_message(self, request: HttpRequest, level: int, *args: Any, **kwargs: Any) -> None:
        if level == messages.ERROR:
            super().add_message(request, level, *args, **kwargs)

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        return _turned_back(request, say("This account has been closed. Ask the administrator."))


class OutsideAccounts(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        # An address proves nothing, so it never leads to an account that is already here.
        sociallogin.email_addresses = []

    def save_user(self, request: HttpRequest, sociallogin: SocialLogin, form: Any = None) -> User:
        user: User = super().save_user(request, sociallogin, form)
        _take_orcid(sociallogin.account)
        return user

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: Any) -> str:
        return reverse("profile")

    def on_authentication_error(self, request: HttpRequest, *args: Any, **details: Any) -> None:
        if error := details.get("exception"):
            logger.warning("Signing in failed: %r", error)
        raise ImmediateHttpResponse(_turned_back(request, _FAILED))


@receiver(social_account_added)
def _connected(sociallogin: SocialLogin, **details: Any) -> None:
    _take_orcid(sociallogin.account)


def _take_orcid(account: SocialAccount) -> None:
    profile = profile_of(account.user)
    if f"{_provider(account.provider)['settings']['server_url']}/" == ADDRESS:
        try:
            profile.orcid = parse_orcid(account.uid)
        except ValidationError:
            return
        profile.save()


def _provider(name: str) -> dict[str, Any]:
    return next((one for one in settings.CURATION_SIGN_IN if one["provider_id"] == name), {})


def _turned_back(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("profile" if request.user.is_staff else "admin:login")
