from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from curation.faces.editing.admin_pages import json_for_page
from curation.faces.editing.features import Feature
from curation.faces.editing.forms import register_form_field
from curation.faces.editing.layout import Section, Tab
from curation.faces.editing.list_filters import ListingFilter
from curation.faces.editing.record_admin import RecordAdmin
from curation.ground.wording import named, say
from curation.services.files import clean_text
from works.fields import CitesField
from works.forms import CitesFormField, pasted_works
from works.models import TYPES, Work
from works.wording import author_and_year

register_form_field(CitesField, CitesFormField)


class Pasting(Feature):
    def urls(self) -> list[URLPattern]:
        return [self.route("paste/", require_POST(lambda request: self.read(request)), "paste")]

    def read(self, request: HttpRequest) -> JsonResponse:
        """Says which works a text describes. It stores nothing."""
        if not self.admin.has_add_permission(request):
            raise PermissionDenied
        try:
            works = pasted_works(clean_text(request.POST.get("text", "")))
        except ValueError as error:
            return json_for_page({"error": str(error)})
        return json_for_page({"works": [work._asdict() for work in works]})


class TypeFilter(ListingFilter):
    title, parameter_name = _("type"), "type"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return [(value, named(label)) for value, label in TYPES.items()]


@admin.register(Work)
class WorkAdmin(RecordAdmin):
    own_features = (Pasting,)
    list_display = ("name", "cited_as", "type", "status_badge", "changed")
    list_filter = ("status", TypeFilter)
    ordering = ("id",)
    search_help_text = say("Words of an author, a title or a journal, or a DOI.")
    initial = {**RecordAdmin.initial, "type": "book"}

    tabs = (
        Tab(
            say("Work"),
            [
                Section(
                    help=say(
                        "A whole library from Zotero is quicker imported, as BibTeX or CSL-JSON."
                    ),
                    fields=("title", "type", "author", "issued", "title_short", "status"),
                    more=("editor", "translator"),
                ),
                Section(
                    title=say("Publication"),
                    fields=(
                        "container_title",
                        "volume",
                        "issue",
                        "page",
                        "publisher_place",
                        "publisher",
                    ),
                    more=("edition", "collection_title", "collection_number", "number", "genre"),
                ),
                Section(
                    title=say("Finding it"),
                    fields=("doi", "isbn", "url"),
                    more=("accessed", "issn", "same_as"),
                ),
            ],
        ),
        Tab(say("Notes"), [Section(fields=("abstract", "note", "language"))]),
    )

    @admin.display(description=_("title"), ordering="title")
    def name(self, work: Work) -> str:
        return format_html("<bdi>{}</bdi>", Truncator(work.title).chars(90))

    @admin.display(description=_("cited as"), ordering="id")
    def cited_as(self, work: Work) -> str:
        return format_html(
            "<bdi>{}</bdi>", Truncator(author_and_year(vars(work)) or work.title_short).chars(50)
        )
