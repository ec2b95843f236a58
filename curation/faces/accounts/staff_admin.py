from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import render_page
from curation.ground.wording import say, series, translated
from curation.services.accounts.passwords import RESET_DAYS, reset_link
from curation.services.desk.roles import role_name

_ROLES = _(
    "A Contributor proposes changes. An Editor edits, reviews, publishes and undoes. "
    "An Importer imports files and holds API tokens."
)


def roles_field(model_field: Any) -> Any:
    field = model_field.formfield(widget=CheckboxSelectMultiple, label=_("Roles"), help_text=_ROLES)
    field.label_from_instance = lambda group: translated(role_name(group))
    return field


def role_names(groups: Iterable[Group]) -> str:
    return series(", ", map(role_name, groups))


class StaffAdmin(UserAdmin):
    """A user gets their roles as they are added, and with a role the right to log in."""

    actions = ("make_reset_links",)
    add_fieldsets = (
        (None, {"fields": ("username", "first_name", "last_name", "password1", "password2")}),
        (_("Roles"), {"fields": ("groups",)}),
    )
    filter_horizontal = ("user_permissions",)
    list_display = ("username", "first_name", "last_name", "roles", "is_active", "last_login")
    list_filter = ("groups", "is_active")
    show_facets = admin.ShowFacets.NEVER

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("groups")

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "groups":
            return roles_field(db_field)
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        if "groups" in form.changed_data and form.cleaned_data["groups"]:
            obj.is_staff = True
        super().save_model(request, obj, form, change)

    @admin.display(description=_("roles"))
    def roles(self, user: User) -> str:
        names = role_names(user.groups.all())
        return series(", ", [say("Administrator"), names]) if user.is_superuser else names

    @admin.action(description=_("Make a link for choosing a new password"), permissions=["change"])
    def make_reset_links(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        return render_page(
            request,
            "accounts/links.html",
            title=say("Choosing a new password"),
            opts=self.opts,
            links=[(user.username, reset_link(user)) for user in queryset],
            days=RESET_DAYS,
        )
