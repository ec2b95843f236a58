"""What our pages in the admin have in common."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.template.response import TemplateResponse
from django.utils.html import format_html

from curation.ground.wording import named, translated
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


def row_number(text: str | None) -> int | None:
    """None unless it is figures that fit a table's id."""
    is_number = text and text.isascii() and text.isdecimal() and len(text) < 19
    return int(str(text)) if is_number else None


def posted_comment(request: HttpRequest) -> str:
    return clean_text(request.POST.get("_comment", ""))


def badge(state: str, label: Any = "") -> str:
    return format_html('<span class="badge {}">{}</span>', state, label or named(state))


def json_for_page(data: Any, status: int = 200) -> JsonResponse:
    """For a script of ours to show, and so in the page's language."""
    return JsonResponse(_in_language(data), status=status)


def _in_language(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _in_language(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(_in_language, data))
    return translated(data) if isinstance(data, str) else data
