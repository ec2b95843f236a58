"""The pages that let someone in, and the one on which they say who they are."""

from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.views import PasswordResetConfirmView
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from curation.faces.accounts.forms import JoinForm, ProfileForm
from curation.faces.accounts.sign_in import log_in
from curation.faces.editing.admin_pages import render_page
from curation.faces.serving.refusals import count_this_hour
from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.accounts import invitations
from curation.services.accounts.models import credit_for, name_of
from curation.services.accounts.passwords import mail_reset_link
from curation.services.files import clean_text


@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.open_invitations(secret).first()
    if not invitation:
        return _dead_link(request)
    user: Any = request.user
    first, _, last = invitation.name.partition(" ")
    initial = {"first_name": first, "last_name": last, "email": invitation.email}
    form = None if user.is_authenticated else JoinForm(request.POST or None, initial=initial)
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            return _joined(request, secret, form)
        except IntegrityError:
            # Someone took the name in the same moment, which the form now finds.
            form = JoinForm(request.POST)
    return render_page(
        request,
        "accounts/join.html",
        title=say("Join {site}", site=settings.CURATION_SITE_TITLE),
        inviter=name_of(invitation.inviter),
        roles=invitation.roles.order_by("name"),
        form=form,
    )


def _joined(request: HttpRequest, secret: str, form: JoinForm | None) -> HttpResponse:
    user: Any = form.save(commit=False) if form else request.user
    with transaction.atomic():
        if not invitations.accept(secret, user):
            return _dead_link(request)
        if form:
            form.save_profile()
    log_in(request, user)
    messages.success(request, say("Welcome, {name}.", name=name_of(user)))
    return redirect("admin:index")


def _dead_link(request: HttpRequest) -> HttpResponse:
    response = render_page(request, "accounts/dead_link.html", title=say("This link does not work"))
    response.status_code = 404
    return response


def forgotten_password(request: HttpRequest) -> HttpResponse:
    """It answers alike whether or not anyone has the address."""
    form = PasswordResetForm(request.POST or None) if settings.CURATION_MAIL_SERVER else None
    status = 200
    if form and form.is_valid():
        try:
            count_this_hour(request, "CURATION_MAX_RESETS_PER_HOUR")
        except LimitExceeded:
            form.add_error("email", say("That is too many requests. Try again in an hour."))
            status = 429
        else:
            users: Any = form.get_users(form.cleaned_data["email"])
            for user in users:
                mail_reset_link(user)
            messages.success(request, say("If an account has that address, a link is on its way."))
            return redirect("admin:login")
    title = say("Forgotten your password?")
    response = render_page(request, "accounts/forgotten.html", title=title, form=form)
    response.status_code = status
    return response


class NewPassword(PasswordResetConfirmView):
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("admin:login")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not context["validlink"]:
            return _dead_link(self.request)
        return super().render_to_response(
            admin.site.each_context(self.request) | context, **options
        )

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, say("Your password is changed. Log in with it."))
        return super().form_valid(form)


def profile(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    credit = credit_for(user)
    if provider := clean_text(request.POST.get("disconnect", "")):
        return _disconnect(request, provider)
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=user)
    if form.is_valid():
        form.save()
        form.save_profile()
        messages.success(request, say("Your profile is saved."))
        return redirect("profile")
    connected = set(user.socialaccount_set.values_list("provider", flat=True))
    return render_page(
        request,
        "accounts/profile.html",
        title=say("Your profile"),
        form=form,
        credit=credit,
        connected=connected,
    )


def _disconnect(request: HttpRequest, provider: str) -> HttpResponse:
    user: Any = request.user
    accounts = user.socialaccount_set
    if user.has_usable_password() or accounts.exclude(provider=provider).exists():
        accounts.filter(provider=provider).delete()
    else:
        messages.error(request, say("This is your only way to sign in, so it stays connected."))
    return redirect("profile")
