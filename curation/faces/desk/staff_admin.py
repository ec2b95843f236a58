from typing import Any

from django.contrib.admin import ShowFacets
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest

_ROLES = (
    "A Contributor proposes changes. An Editor edits, reviews, publishes and undoes. "
    "An Importer imports files and holds API tokens."
)


class StaffAdmin(UserAdmin):
    """A user gets their roles as they are added, and with a role the right to log in."""

    add_fieldsets = (
        (None, {"fields": ("username", "first_name", "last_name", "password1", "password2")}),
        ("Roles", {"fields": ("groups",)}),
    )
    filter_horizontal = ("user_permissions",)
    list_display = ("username", "first_name", "last_name", "roles", "is_active", "last_login")
    list_filter = ("groups", "is_active")
    show_facets = ShowFacets.NEVER

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("groups")

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "groups":
            kwargs |= {"widget": CheckboxSelectMultiple, "label": "Roles", "help_text": _ROLES}
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        if "groups" in form.changed_data and form.cleaned_data["groups"]:
            obj.is_staff = True
        super().save_model(request, obj, form, change)

    def roles(self, user: User) -> str:
        names = [group.name for group in user.groups.all()]
        return ", ".join(["Administrator", *names] if user.is_superuser else names)
