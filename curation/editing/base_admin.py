"""What the admin's features may count on, and extend, in the admin of a record type."""

from typing import Any, NamedTuple

from django.contrib import admin
from django.http import HttpRequest

from curation.history.record_types import RecordType, type_of
from curation.history.shapes import Snapshot


class Tool(NamedTuple):
    """A link at the top of a page."""

    label: str
    url: str


class BaseRecordAdmin(admin.ModelAdmin):
    """A feature subclasses this, and extends `get_urls`, `get_actions` or `record_tools`."""

    @property
    def record_type(self) -> RecordType:
        return type_of(self.model)

    def url_name(self, page: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{page}"

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        return []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
