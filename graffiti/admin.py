from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.humanize.templatetags.humanize import ordinal
from django.contrib.postgres.fields import ArrayField
from django.db.models import Func, IntegerField, OuterRef, Q, QuerySet, Subquery, TextField
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from curation.faces.editing import fields
from curation.faces.editing.list_filters import ListingFilter, term_filter
from curation.faces.editing.menu import register_link
from curation.faces.editing.record_admin import RecordAdmin
from curation.ground.dates import MAX_YEAR
from curation.ground.wording import named, say
from curation.records.documents.models import Status
from curation.services.publishing import queries
from curation.services.publishing.listing import facet
from graffiti.dates import ROMAN, CadmusDate, Datation
from graffiti.facets import COMPLETENESS, TERM_FACETS
from graffiti.forms.fields import form_fields
from graffiti.forms.layout import TABS
from graffiti.forms.text import check_signs, follow_fragments
from graffiti.models import Graffito
from graffiti.survey.buildings_page import BuildingsFeature
from graffiti.survey.completion_page import MENU_LINK, CompletionFeature

# A terminus ante has no first year, and sorts by its last.
_FIRST_YEAR = Func(
    "years",
    template=f"coalesce(nullif(lower(%(expressions)s), -{MAX_YEAR}), upper(%(expressions)s) - 1)",
    output_field=IntegerField(),
)


class CenturyFilter(ListingFilter):
    title, parameter_name = _("century"), "century"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return [
            (str(n), say("{ordinal}", ordinal=ordinal(n), roman=ROMAN[n])) for n in range(1, 22)
        ]

    def condition(self, value: str) -> Q:
        try:
            return queries.in_years(*Datation(int(value), is_century=True).years)
        except ValueError as error:
            raise IncorrectLookupParameters(error) from None


class CompletenessFilter(ListingFilter):
    title, parameter_name = _("completeness"), "completeness"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return COMPLETENESS.items()


register_link(MENU_LINK)


@admin.register(Graffito)
class GraffitoAdmin(RecordAdmin):
    list_display = ("vela_id", "summary", "location", "date", "complete", "status_badge")
    list_filter = (
        *("status", CompletenessFilter, CenturyFilter),
        *(term_filter(found.name, found.vocabularies, named(found.name)) for found in TERM_FACETS),
    )
    list_select_related = ("localization", "historical_date")
    ordering = ("id",)
    search_help_text = say("Words of the id, text, location, description or comment.")

    own_features = (CompletionFeature, BuildingsFeature)
    change_list_template = "graffiti/graffito_list.html"
    change_form_template = "graffiti/graffito_form.html"
    tabs = TABS
    form_fields = form_fields()
    initial = {"status": Status.DRAFT.value}
    id_field = fields.TextField(
        label="VeLA id",
        max_length=500,
        help_text=say('Such as "CASTELLO_01-0001". It cannot change.'),
    )

    def get_urls(self) -> list[URLPattern]:
        for_staff = self.admin_site.admin_view
        return [
            path("follow-fragments/", for_staff(follow_fragments), name=self.url_name("follow")),
            path("check-signs/", for_staff(check_signs), name=self.url_name("signs")),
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

    @admin.display(description=_("VeLA id"), ordering="id")
    def vela_id(self, graffito: Graffito) -> str:
        return graffito.pk

    @admin.display(description=_("text or figure"))
    def summary(self, graffito: Any) -> str:
        return Truncator(graffito.listed_summary).chars(80)

    @admin.display(description=_("location"), ordering="localization__location")
    def location(self, graffito: Graffito) -> str:
        return graffito.localization.location if hasattr(graffito, "localization") else ""

    @admin.display(description=_("date"), ordering="first_year")
    def date(self, graffito: Graffito) -> str:
        text = graffito.historical_date.date if hasattr(graffito, "historical_date") else ""
        return text and CadmusDate.parse(text).words

    @admin.display(description=_("complete"), boolean=True)
    def complete(self, graffito: Any) -> bool:
        return facet("completeness", "complete") in graffito.listed_facets
