"""What our pages in the admin have in common."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.template.response import TemplateResponse
from django.utils.html import format_html

from curation.ground.wording import named
from curation.services.files import clean_text


class ReadOnlyAdmin(admin.ModelAdmin):
    """For rows that no form adds, changes or deletes, not even the administrator's."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


def render_page(request: HttpRequest, template: str, /, **context: Any) -> TemplateResponse:
    """With the admin's header and menu."""
    request.current_app = admin.site.name
    return TemplateResponse(request, template, admin.site.each_context(request) | context)


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied


def posted_comment(request: HttpRequest) -> str:
    return clean_text(request.POST.get("_comment", ""))


def badge(state: str, label: Any = "") -> str:
    return format_html('<span class="badge {}">{}</span>', state, label or named(state))
