"""The admin of a record type. An app's subclass declares its tabs, columns and filters."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.contrib.admin.options import IS_POPUP_VAR
from django.contrib.admin.utils import unquote
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from import_export.admin import ImportExportMixin

from curation.faces.editing.admin_pages import badge
from curation.faces.editing.edit_page import EditPage, stale_form_page
from curation.faces.editing.features import Feature, Tool, registered_features
from curation.faces.editing.forms import FormFields
from curation.faces.editing.layout import Tab
from curation.faces.editing.paging import NearerEndPaginator
from curation.faces.editing.sections import StaleForm
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.models import Record, Status
from curation.records.documents.record_types import RecordType, type_of
from curation.records.documents.shapes import Document, Snapshot
from curation.records.writing.permissions import may_import, may_propose
from curation.services.exchange.formats import formats_of
from curation.services.publishing import queries
from curation.services.publishing.models import Listing


class RecordAdmin(ImportExportMixin, admin.ModelAdmin):
    """django-import-export gives the list its two buttons, and the filtered queryset."""

    tabs: ClassVar[Sequence[Tab]]
    form_fields: ClassVar[FormFields] = {}
    id_field: ClassVar[forms.Field | None] = None
    """Where editors choose the id of a new record. Left empty, the record type makes one."""
    initial: ClassVar[Document] = {"status": Status.PUBLISHED.value}
    """What the add page starts with."""
    own_features: ClassVar[Sequence[type[Feature]]] = ()
    """Beside the registered ones, which every type of record has."""

    change_form_template = "editing/record_form.html"
    list_per_page = 50
    paginator = NearerEndPaginator
    search_fields = ("id",)  # Only so that the admin shows its search box.
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    @property
    def record_type(self) -> RecordType:
        return type_of(self.model)

    @cached_property
    def features(self) -> list[Feature]:
        return [feature(self) for feature in (*registered_features(), *self.own_features)]

    def url_name(self, page: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{page}"

    def get_urls(self) -> list[URLPattern]:
        # Not the mixin's, whose views would save row by row, past history.
        stock = admin.ModelAdmin.get_urls(self)
        own = [url for feature in self.features for url in feature.urls()]
        replaced = {url.name for url in own}
        return own + [url for url in stock if url.name not in replaced]

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        if IS_POPUP_VAR in request.GET:
            return {}
        offered = (method for feature in self.features for method in feature.actions(request))
        return {m.__name__: _as_action(m) for m in offered} | super().get_actions(request)

    def get_list_filter(self, request: HttpRequest) -> Any:
        added = (found for feature in self.features for found in feature.list_filters)
        return (*super().get_list_filter(request), *added)

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        for feature in self.features:
            feature.extend_list(changelist)
        return changelist

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        return [tool for feature in self.features for tool in feature.record_tools(request, record)]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) or may_propose(request.user, self.record_type)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        changes = super().has_change_permission(request, obj)
        return changes or may_propose(request.user, self.record_type)

    def only_proposes(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request) and not super().has_change_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_import_permission(self, request: HttpRequest) -> bool:
        return may_import(request.user) and self.has_view_permission(request)

    def has_export_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request) and bool(formats_of(self.record_type.kind))

    def credits(self, request: HttpRequest) -> Document:
        """Items to append to the lists of each record that this user's form changes."""
        return {}

    def derived_values(self, record: Snapshot) -> dict[str, str]:
        """By field, the words for what is published while that field is empty."""
        return {}

    def new_values(self, kind: str, values: Document) -> Document:
        """A chance to fill in what an editor may leave out of a new record."""
        return values

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        stored = None
        if object_id is not None:
            key = unquote(object_id)
            if not (stored := store.current(self.record_type, [key]).get(key)):
                raise Http404(say("There is no such {noun}.", noun=self.opts.verbose_name))
        try:
            return EditPage(self, request, stored).respond()
        except StaleForm:
            return stale_form_page(request)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        if text := search_term.strip():
            found = self._listings().filter(queries.named(text, drafts=True) | Q(key=text))
            queryset = queryset.filter(pk__in=found.values("key"))
        return queryset, False

    def get_ordering(self, request: HttpRequest) -> Any:
        ordering = list(super().get_ordering(request))
        if text := request.GET.get("q", "").strip():
            ranks = self._listings().filter(key=OuterRef("pk")).values(rank=queries.relevance(text))
            ordering.insert(0, Subquery(ranks).asc())
        return ordering

    @admin.display(description=_("status"), ordering="status")
    def status_badge(self, record: Record) -> str:
        return badge(record.status)

    @admin.display(description=_("changed"), ordering="modified")
    def changed(self, record: Record) -> str:
        return date_format(record.modified, "j\u00a0M\u00a0Y")

    def _listings(self) -> QuerySet[Listing]:
        return Listing.objects.filter(kind=self.record_type.kind)


def _as_action(method: Any) -> tuple[Callable[..., Any], str, str]:
    """Django calls an action with its ModelAdmin first, which a feature has already."""
    return lambda _, *arguments: method(*arguments), method.__name__, method.short_description
