"""The admin of a record type. An app's subclass declares its tabs, columns and filters."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.html import format_html

from curation.desk.admin_features import DeskFeatures
from curation.editing.edit_page import EditPage
from curation.editing.forms import FormFields
from curation.editing.layout import Tab
from curation.editing.paging import NearerEndPaginator
from curation.editing.sections import StaleForm
from curation.history import store
from curation.history.models import Record, Status
from curation.history.shapes import Document
from curation.jobs.admin_features import ExchangeFeatures
from curation.merging.admin_features import MergeFeatures
from curation.publishing import queries
from curation.publishing.models import Listing
from curation.quality.admin_features import QualityFeatures


class RecordAdmin(DeskFeatures, ExchangeFeatures, MergeFeatures, QualityFeatures):
    tabs: ClassVar[Sequence[Tab]]
    form_fields: ClassVar[FormFields] = {}
    id_field: ClassVar[forms.Field | None] = None
    """Where editors choose the id of a new record. Left empty, the record type makes one."""
    initial: ClassVar[Document] = {"status": Status.PUBLISHED.value}
    """What the add page starts with."""

    change_form_template = "editing/record_form.html"
    list_per_page = 50
    paginator = NearerEndPaginator
    search_fields = ("id",)  # Only so that the admin shows its search box.
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def credits(self, request: HttpRequest) -> Document:
        """Items to append to the lists of each record that this user's form changes."""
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
                raise Http404(f"There is no such {self.opts.verbose_name}.")
        try:
            return EditPage(self, request, stored).respond()
        except StaleForm:
            message = "This form does not match the record. Open the record again."
            return render(request, "400.html", {"message": message}, status=400)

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

    @admin.display(description="status", ordering="status")
    def status_badge(self, record: Record) -> str:
        return format_html('<span class="badge {0}">{0}</span>', record.status)

    @admin.display(description="changed", ordering="modified")
    def changed(self, record: Record) -> str:
        return date_format(record.modified, "j\u00a0M\u00a0Y")

    def _listings(self) -> QuerySet[Listing]:
        return Listing.objects.filter(kind=self.record_type.kind)
