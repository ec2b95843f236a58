"""The search box of a list of records."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.views.main import SEARCH_VAR
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from curation.records.documents.models import Status
from curation.services.search.finding import Search
from curation.services.search.questions import Question, too_long


def search_of(request: HttpRequest, kind: str) -> Search | None:
    """Kept on the request: Django asks for the filter and the order apart, and more than once."""
    if not (text := request.GET.get(SEARCH_VAR, "").strip()):
        return None
    searches: dict[str, Search] = vars(request).setdefault("searches", {})
    if kind not in searches:
        searches[kind] = Search.of(Question(text, (kind,), tuple(Status.values)))
        if refusal := too_long(text):
            messages.error(request, refusal)
    return searches[kind]


def explain_matches(request: HttpRequest, changelist: Any, kind: str) -> None:
    """Adds a column, if any record of the page was found by something other than its title."""
    if not (search := search_of(request, kind)):
        return
    hits = search.hits_by_key((kind, record.pk) for record in changelist.result_list)

    @admin.display(description=_("found as"))
    def found_as(record: Any) -> str:
        return render_to_string("search/found_as.html", {"hit": hits.get((kind, record.pk))})

    if any(hit.found_as for hit in hits.values()):
        # Last, since the address of a sorted list counts the columns.
        changelist.list_display = [*changelist.list_display, found_as]
