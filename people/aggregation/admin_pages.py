"""The admin's pages for aggregating, and for the queue of new names."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.features import Feature, Tool
from curation.faces.editing.menu import Link
from curation.ground.wording import say, sentences
from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Snapshot
from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.permissions import may, may_import
from curation.records.writing.report import Outcome, Report
from curation.records.writing.submission import Intent
from people.aggregation import review
from people.aggregation.job import NO_CONTACT, AggregationForm, start_aggregation
from people.models import Name
from people.names import ALTERNATE, NAME, VARIATION, Literal

PEOPLE_A_PAGE = 20
_AGGREGATE, _NEW_NAMES = "admin:people_person_aggregate", "admin:people_person_new_names"
_ROLES_IN_WORDS = {
    NAME: say("the name"),
    ALTERNATE: say("an alternate name"),
    VARIATION: "a variation",
}


def may_view(user: Any) -> bool:
    return may(user, "view", record_type("person"))


def may_aggregate(user: Any) -> bool:
    return may(user, "change", record_type("person")) or (may_import(user) and may_view(user))


MENU_LINKS = (
    Link(say("New names"), _NEW_NAMES, may_view, lambda request: review.new_names().count()),
    Link(say("Aggregate names"), _AGGREGATE, may_aggregate),
)


class DecisionForm(forms.Form):
    person = forms.CharField()
    version = forms.IntegerField(min_value=0)
    role = forms.ChoiceField(choices=Name.Role.choices)
    value = forms.CharField(required=False)
    language = forms.CharField(required=False)


class AggregationFeature(Feature):
    def urls(self) -> list[URLPattern]:
        return [
            self.route("aggregate/", self.aggregate_view, "aggregate"),
            self.route("new-names/", self.new_names_view, "new_names"),
        ]

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.aggregate_selected] if may_aggregate(request.user) else []

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        tools, query = [], urlencode({"person": record.key})
        if count := sum(row["unreviewed"] for row in record.document["names"]):
            tools.append(
                Tool(say("New names ({count})", count=count), f"{reverse(_NEW_NAMES)}?{query}")
            )
        if may_aggregate(request.user):
            tools.append(Tool(say("Aggregate"), f"{reverse(_AGGREGATE)}?{query}"))
        return tools

    @admin.action(description=_("Aggregate names for selected people"))
    def aggregate_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        form = AggregationForm(initial={"linked": True})
        return self._aggregate_page(request, form, list(queryset.values_list("pk", flat=True)))

    def aggregate_view(self, request: HttpRequest) -> HttpResponse:
        require(may_aggregate(request.user))
        is_post = request.method == "POST"
        # One field, since Django limits how many a form may have.
        chosen = request.POST.get("people", "") if is_post else request.GET.get("person", "")
        people = chosen.replace("\x00", "").split()
        if not is_post:
            form = AggregationForm(initial={"linked": bool(people)})
        elif (form := AggregationForm(request.POST, request.FILES)).is_valid():
            return redirect(start_aggregation(request.user, form, people or None))
        return self._aggregate_page(request, form, people)

    def new_names_view(self, request: HttpRequest) -> HttpResponse:
        require(self.admin.has_view_permission(request))
        if request.method == "POST":
            return self._decide(request)
        people = review.people_with_new_names()
        if only := request.GET.get("person", "").replace("\x00", ""):
            people = people.filter(pk=only)
        keys = people.values_list("pk", flat=True)
        page = Paginator(keys, PEOPLE_A_PAGE).get_page(request.GET.get("page"))
        context = {
            "page": page,
            "cases": review.cases(list(page)),
            "is_one_person": bool(only),
            "may_decide": self.admin.has_change_permission(request),
        }
        return render_page(
            request, "people/new_names.html", title=say("New names"), opts=self.opts, **context
        )

    def _decide(self, request: HttpRequest) -> HttpResponse:
        require(self.admin.has_change_permission(request))
        if not (form := DecisionForm(request.POST)).is_valid():
            raise BadRequest(say("This is not a decision about a name."))
        given, user = form.cleaned_data, request.user
        # Browsers send every line break as two characters.
        value = given["value"].replace("\r\n", "\n")
        name = Literal(value, given["language"]) if value else None
        decision = review.Decision(given["role"], name)
        subject = f"“{value}”" if name else say("Each new name")
        sentence = say(
            "{subject} is {roles_in_words}.",
            subject=subject,
            roles_in_words=_ROLES_IN_WORDS[decision.role],
        )
        change = Change("person", given["person"], {}, given["version"], edit=decision)
        intent = Intent(channel=Channel.FORM, author=user, comment=sentence)  # type: ignore[arg-type]
        _tell_outcome(request, apply([change], intent), sentence)
        return redirect(request.get_full_path())

    def _aggregate_page(
        self, request: HttpRequest, form: AggregationForm, people: list[str]
    ) -> HttpResponse:
        context = {"form": form, "people": people, "hosts": settings.CURATION_AGGREGATION_HOSTS}
        context["notice"] = "" if settings.CURATION_AGGREGATION_CONTACT else NO_CONTACT
        return render_page(
            request,
            "people/aggregate.html",
            title=say("Aggregate names"),
            opts=self.opts,
            **context,
        )


def _tell_outcome(request: HttpRequest, report: Report, sentence: str) -> None:
    if report.refused:
        reason = say("Somebody else has just changed this name. See how it stands now.")
        messages.error(request, sentences(*(note.message for note in report.errors)) or reason)
    elif report.status == Outcome.PROPOSED:
        messages.success(request, say("Your decision was sent to the editors for review."))
    elif report.changeset is None:
        messages.info(request, say("This was decided already."))
    else:
        messages.success(request, sentence)
