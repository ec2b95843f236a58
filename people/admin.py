from collections.abc import Iterable
from typing import Any

from django import forms as django_forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.layout import Section, Tab
from curation.faces.editing.list_filters import ListingFilter, term_filter
from curation.faces.editing.menu import register_link
from curation.faces.editing.record_admin import RecordAdmin
from curation.faces.photographs.editor_tab import PHOTOGRAPH_FIELDS, PHOTOGRAPHS_TAB
from curation.ground.wording import named, say
from people import forms, models
from people.aggregation.admin_pages import MENU_LINKS, AggregationFeature
from people.dates import life_in_words
from people.models import Person

_ASSERTION = ("source", "certainty", "cites")

for link in MENU_LINKS:
    register_link(link)


class TypeFilter(ListingFilter):
    title, parameter_name = _("type"), "type"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, Any]]:
        return [(value, named(label)) for value, label in Person.Type.choices]


def _life_section(title: str, end: str) -> Section:
    return Section(
        title=title,
        fields=(end, f"{end}_place", f"{end}_place_name"),
        more=(f"{end}_place_matches",),
    )


@admin.register(Person)
class PersonAdmin(RecordAdmin):
    own_features = (AggregationFeature,)
    list_display = ("name", "id", "life", "summary", "status_badge", "changed")
    list_filter = (
        "status",
        TypeFilter,
        term_filter("gender", models.GENDERS, _("gender")),
        term_filter("person_type", models.PERSON_TYPES, _("person type")),
        term_filter("clerical_status", models.CLERICAL_STATUSES, _("clerical status")),
    )
    ordering = ("title", "id")
    search_help_text = say(
        "Any name in any script, with or without accents and vowel marks, or an id."
    )

    id_field = django_forms.CharField(
        label=say("Short id"),
        required=False,
        help_text=say(
            "The end of the person's address: Aquinas. Left empty, it comes from the title."
        ),
    )
    form_fields = {
        **PHOTOGRAPH_FIELDS,
        models.DateRangeField: forms.DateRangeFormField,
        models.LinksField: forms.LinesField,
        "active": forms.ActivityField,
        "matches": forms.MatchesField,
        "sources": forms.LinesField,
    }
    tabs = (
        Tab(
            say("Person"),
            [
                Section(
                    fields=(
                        *("title", "title_language", "title_source", "title_uri", "id", "status"),
                        *("description", "type", "gender", "person_types", "clerical_statuses"),
                    )
                ),
                Section(title=say("Sources"), fields=("cites",)),
            ],
        ),
        Tab(
            say("Names"),
            [
                Section(
                    "names",
                    help=say("Where its language has no name, the title serves as the name."),
                    template="people/names_by_language.html",
                    summary=("value", "language", "role"),
                    fields=("value", "language", "role", "source", "cites"),
                    more=("is_title", "unreviewed"),
                )
            ],
        ),
        Tab(
            say("Life"),
            [
                _life_section(say("Birth"), "birth"),
                _life_section(say("Death"), "death"),
                Section(title=say("Activity"), fields=("active",)),
                Section(
                    "events",
                    title=say("Events and places"),
                    summary=("role", "place", "place_name", "date", "label"),
                    fields=("role", "date", "place", "place_name", "label", *_ASSERTION),
                    more=("place_uri",),
                ),
            ],
        ),
        Tab(
            say("Relationships"),
            [
                Section(
                    "relationships",
                    help=say("Enter each once: the other person's page shows it from their side."),
                    summary=("role", "person", "label", "uri"),
                    fields=("role", "person", *_ASSERTION),
                    more=("label", "uri"),
                )
            ],
        ),
        Tab(say("Links"), [Section(fields=("same_as", "matches", "sources", "uri", "number_id"))]),
        PHOTOGRAPHS_TAB,
    )

    @admin.display(description=_("title"), ordering="title")
    def name(self, person: Person) -> str:
        return format_html('<bdi lang="{}">{}</bdi>', person.title_language, person.title)

    @admin.display(description=_("dates"))
    def life(self, person: Person) -> str:
        return life_in_words(person.birth, person.death, person.active)

    @admin.display(description=_("description"))
    def summary(self, person: Person) -> str:
        return format_html("<bdi>{}</bdi>", Truncator(person.description).chars(110))
