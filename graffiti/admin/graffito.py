from typing import Any

from django.contrib import admin
from django.contrib.postgres.fields import ArrayField
from django.db.models import Func, IntegerField, OuterRef, QuerySet, Subquery, TextField
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils.text import Truncator

from curation.dates import MAX_YEAR
from curation.editing import fields
from curation.editing.record_admin import RecordAdmin
from curation.history.models import Status
from curation.publishing.listing import facet
from graffiti.admin.date_input import date_in_words
from graffiti.admin.following import follow_fragments
from graffiti.admin.form_fields import form_fields
from graffiti.admin.layout import TABS
from graffiti.admin.list_filters import TERM_FILTERS, CenturyFilter, CompletenessFilter
from graffiti.models import Graffito

# A terminus ante has no first year, and sorts by its last.
_FIRST_YEAR = Func(
    "years",
    template=f"coalesce(nullif(lower(%(expressions)s), -{MAX_YEAR}), upper(%(expressions)s) - 1)",
    output_field=IntegerField(),
)


@admin.register(Graffito)
class GraffitoAdmin(RecordAdmin):
    list_display = ("vela_id", "summary", "location", "date", "complete", "status_badge")
    list_filter = ("status", CompletenessFilter, CenturyFilter, *TERM_FILTERS)
    list_select_related = ("localization", "historical_date")
    ordering = ("id",)
    search_help_text = "Words of the id, text, location, description or comment."

    change_form_template = "graffiti/graffito_form.html"
    tabs = TABS
    form_fields = form_fields()
    initial = {"status": Status.DRAFT.value}
    id_field = fields.TextField(
        label="VeLA id", max_length=500, help_text='Such as "CASTELLO_01-0001". It cannot change.'
    )

    def get_urls(self) -> list[URLPattern]:
        for_staff = self.admin_site.admin_view
        return [
            path("date-in-words/", for_staff(date_in_words), name=self.url_name("date")),
            path("follow-fragments/", for_staff(follow_fragments), name=self.url_name("follow")),
            *super().get_urls(),
        ]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        listing = self._listings().filter(key=OuterRef("pk"))
        return (
            super()
            .get_queryset(request)
            .defer("sheet_cells", "extras")
            .annotate(
                listed_summary=Subquery(listing.values("summary")),
                first_year=Subquery(listing.values(year=_FIRST_YEAR)),
                listed_facets=Subquery(listing.values("facets"), ArrayField(TextField())),
            )
        )

    @admin.display(description="VeLA id", ordering="id")
    def vela_id(self, graffito: Graffito) -> str:
        return graffito.pk

    @admin.display(description="text or figure")
    def summary(self, graffito: Any) -> str:
        return Truncator(graffito.listed_summary).chars(80)

    @admin.display(ordering="localization__location")
    def location(self, graffito: Graffito) -> str:
        return graffito.localization.location if hasattr(graffito, "localization") else ""

    @admin.display(ordering="first_year")
    def date(self, graffito: Graffito) -> str:
        return graffito.historical_date.date if hasattr(graffito, "historical_date") else ""

    @admin.display(boolean=True)
    def complete(self, graffito: Any) -> bool:
        return facet("completeness", "complete") in graffito.listed_facets
