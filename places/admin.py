from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.features import Feature
from curation.faces.editing.forms import FormFields
from curation.faces.editing.layout import Section, Tab
from curation.faces.editing.list_filters import ListingFilter, term_filter
from curation.faces.editing.record_admin import RecordAdmin
from curation.faces.photographs.editor_tab import PHOTOGRAPH_FIELDS, PHOTOGRAPHS_TAB
from curation.ground.countries import country_names
from curation.ground.country_outlines import countries_of
from curation.ground.wording import say, say_counted
from curation.records.documents.shapes import Document, Snapshot
from curation.services.accounts.models import credit_for
from curation.services.jobs.lifecycle import start
from curation.services.publishing.publishers import Viewpoint
from places import forms
from places.gathering import GatherReferences
from places.linked.visible import best_geometries
from places.models import PERIODS, TYPES, CitationsField, Place, ReferencesField, WhenField

_CREDIT = ("provenance", "creators", "authors")


class Gathering(Feature):
    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.gather_references] if self.admin.has_change_permission(request) else []

    @admin.action(description=_("Turn shared references into citations of works"))
    def gather_references(self, request: HttpRequest, places: QuerySet) -> HttpResponse:
        keys = list(places.filter(merged_into="").order_by("pk").values_list("pk", flat=True))
        title = say_counted(
            "References of {count:,} place as citations",
            "References of {count:,} places as citations",
            len(keys),
        )
        return redirect(start(GatherReferences.name, request.user, title, {"keys": keys}))


class CountryFilter(ListingFilter):
    title = _("country")
    parameter_name = "ccode"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return sorted(country_names().items(), key=lambda pair: pair[1])


class LocatedFilter(ListingFilter):
    title = _("location")
    parameter_name = "located"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return [("yes", say("On the map")), ("no", say("Unlocated"))]

    def condition(self, value: str) -> Q:
        return Q(longitude__isnull=value == "no")


@admin.register(Place)
class PlaceAdmin(RecordAdmin):
    own_features = (Gathering,)
    list_display = ("name", "id", "feature_types", "summary", "status_badge", "changed")
    list_filter = (
        "status",
        term_filter("type", TYPES, _("feature type")),
        term_filter("period", PERIODS, _("time period")),
        CountryFilter,
        LocatedFilter,
    )
    ordering = ("title", "id")
    search_help_text = say("Any name in any script, whatever its case and accents, or an id.")

    form_fields: ClassVar[FormFields] = {
        WhenField: forms.WhenFormField,
        ReferencesField: forms.ReferencesFormField,
        CitationsField: forms.CitationsFormField,
        "countries": forms.CountriesField,
        "name.title": forms.optional_title,
        "location.title": forms.optional_title,
        **PHOTOGRAPH_FIELDS,
    }
    tabs = (
        Tab(
            say("Place"),
            [
                Section(fields=("title", "status", "description", "types", "countries", "tags")),
                Section(
                    title=say("Dates"),
                    help=say("Left empty, it is dated by its names and locations."),
                    fields=("periods", "when"),
                ),
                Section(title=say("Sources"), fields=("cites", "references")),
                Section(
                    title=say("Details and credit"),
                    fields=("details", *_CREDIT),
                    more=("feature_classes",),
                ),
                Section(
                    "type_attestations", help=say("What the sources call its types, and when.")
                ),
            ],
        ),
        Tab(
            say("Names"),
            [
                Section(
                    "name",
                    help=say("One for each attested spelling, in its own script if you can."),
                    summary=("attested", "romanized", "language", "periods", "when"),
                    fields=(
                        "attested",
                        "romanized",
                        "language",
                        "periods",
                        "when",
                        "status",
                        "cites",
                    ),
                    more=(
                        "title",
                        "publisher",
                        "evidence",
                        "citations",
                        "references",
                        "description",
                        "details",
                        "tags",
                        *_CREDIT,
                    ),
                )
            ],
        ),
        Tab(
            say("Locations"),
            [
                Section(
                    "location",
                    help=say("One for each position or extent that it has had, and each source."),
                    summary=("title", "periods", "when"),
                    fields=("geometry", "title", "types", "periods", "when", "status", "cites"),
                    more=(
                        *("precision", "location_types", "accuracy_radius", "accuracy"),
                        *("certainty", "citations", "references"),
                        *("description", "details", "tags", *_CREDIT),
                    ),
                ),
                Section(title=say("Rough position"), fields=("rough_longitude", "rough_latitude")),
            ],
        ),
        Tab(
            say("Relations"),
            [
                Section(
                    "parents",
                    more=("certainty", "cites", "citations"),
                    help=say("The larger places that it was part of."),
                ),
                Section(
                    "connections",
                    help=say("Enter each once: the other place's page shows it from its side."),
                    summary=("kind", "place", "uri", "periods", "when"),
                    fields=("kind", "place", "when", "certainty", "cites"),
                    more=("uri", "label", "periods", "citations"),
                    bound_by=forms.ConnectionsSection,
                ),
            ],
        ),
        Tab(
            say("Links and images"),
            [Section("links"), Section("depictions"), Section("descriptions")],
        ),
        PHOTOGRAPHS_TAB,
    )

    @admin.display(description=_("title"), ordering="title")
    def name(self, place: Place) -> str:
        return format_html("<bdi>{}</bdi>", Truncator(place.title).chars(80))

    @admin.display(description=_("feature types"))
    def feature_types(self, place: Place) -> str:
        return ", ".join(place.types)

    @admin.display(description=_("description"))
    def summary(self, place: Place) -> str:
        return format_html("<bdi>{}</bdi>", Truncator(place.description).chars(80))

    def credits(self, request: HttpRequest) -> Document:
        return {"creators": [credit_for(request.user)]}

    def derived_values(self, record: Snapshot) -> dict[str, str]:
        if record.document["countries"]:
            return {}
        viewpoint = Viewpoint(drafts=True)
        [bundle] = viewpoint.bundles(self.record_type, [record.key])
        [codes] = countries_of([best_geometries(bundle, viewpoint)])
        names = ", ".join(country_names()[code] for code in codes)
        return {"countries": say("{names} (from its position)", names=names)} if names else {}

    def new_values(self, kind: str, values: Document) -> Document:
        name = values.get("romanized", "").partition(",")[0] or values.get("attested")
        return {"title": name or kind.capitalize(), **values}
