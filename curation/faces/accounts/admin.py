"""The administrator's lists of users and of invitations."""

from typing import Any

from allauth.account import admin as _addresses  # noqa: F401
from allauth.socialaccount import admin as _accounts  # noqa: F401
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from curation.faces.accounts.staff_admin import StaffAdmin, role_names, roles_field
from curation.faces.editing.admin_pages import render_page
from curation.ground.wording import say
from curation.services.accounts.invitations import give_link, mail_invitation
from curation.services.accounts.models import INVITATION_DAYS, Invitation

admin.site.unregister(User)
admin.site.register(User, StaffAdmin)
# Providers are a setting, and each user connects their own account.
for model in apps.get_models():
    if model.__module__.startswith("allauth.") and admin.site.is_registered(model):
        admin.site.unregister(model)


@admin.register(Invitation)
class InvitationAdmin(admin.ModelAdmin):
    """For the administrator alone, since an invitation can give any role."""

    fields = ("name", "email", "roles")
    list_display = ("name", "email", "given_roles", "standing")
    list_display_links = None
    list_select_related = ("joiner",)

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("roles")

    def has_module_permission(self, request: HttpRequest) -> bool:
        return bool(getattr(request.user, "is_superuser", False))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_module_permission(request)

    has_add_permission = has_delete_permission = has_view_permission

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.many_to_many:  # Without the admin's button that adds a group.
            return roles_field(db_field)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def render_change_form(self, request: Any, context: Any, *args: Any, **kwargs: Any) -> Any:
        context |= {"show_save_and_continue": False, "show_save_and_add_another": False}
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        obj.inviter, obj.link = request.user, give_link(obj)
        obj.save()

    def response_add(self, request: HttpRequest, obj: Any, *args: Any) -> HttpResponse:
        return render_page(
            request,
            "accounts/links.html",
            title=say("Invitation for {name}", name=obj.name),
            opts=self.opts,
            links=[(obj.name, obj.link)],
            days=INVITATION_DAYS,
            mailed_to=mail_invitation(obj, obj.link) and obj.email,
        )

    @admin.display(description=_("roles"))
    def given_roles(self, invitation: Invitation) -> str:
        return role_names(invitation.roles.all())

    @admin.display(description=_("state"))
    def standing(self, invitation: Invitation) -> str:
        if invitation.used:
            return say("Joined as {username}", username=invitation.joiner or "—")
        if invitation.expires <= timezone.now():
            return say("Expired")
        return say("Open until {date}", date=date_format(invitation.expires))
