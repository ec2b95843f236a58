"""How other rooms add pages, actions, links and filters to the admin of every type of record."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, path

from curation.records.documents.shapes import Snapshot


class Tool(NamedTuple):
    """A link at the top of a page."""

    label: str
    url: str


class Feature:
    """Each RecordAdmin makes one of each registered feature, and asks it for its share."""

    list_filters: Sequence[Any] = ()

    def __init__(self, admin: Any) -> None:
        self.admin, self.opts, self.record_type = admin, admin.opts, admin.record_type

    def urls(self) -> list[URLPattern]:
        return []

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        """Methods of this feature, marked with `admin.action`, that the user is offered."""
        return []

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        return []

    def extend_list(self, changelist: Any) -> None:
        """Called with Django's ChangeList, once it knows the records of its page."""

    def route(self, address: str, view: Callable[..., HttpResponseBase], page: str) -> URLPattern:
        return path(address, self.admin.admin_site.admin_view(view), name=self.admin.url_name(page))


_registry: list[type[Feature]] = []


def register_feature(feature: type[Feature]) -> None:
    """Actions and links are listed in the order in which their features are registered."""
    _registry.append(feature)


def registered_features() -> list[type[Feature]]:
    return list(_registry)
