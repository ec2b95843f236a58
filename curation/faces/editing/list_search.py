"""The search box of a list of records."""

from typing import Any, cast

from django.contrib import admin, messages
from django.contrib.admin.utils import label_for_field, lookup_field
from django.contrib.admin.views.main import SEARCH_VAR
from django.http import HttpRequest
from django.template.loader import render_to_string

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
    """Says under a record's link what it was found by, unless that is its title."""
    if not (search := search_of(request, kind)):
        return
    hits = search.hits_by_key((kind, record.pk) for record in changelist.result_list)
    link, model_admin = changelist.list_display_links[0], changelist.model_admin

    @admin.display(
        description=cast(str, label_for_field(link, changelist.model, model_admin)),
        ordering=changelist.get_ordering_field(link),
    )
    def explained(record: Any) -> str:
        value, hit = lookup_field(link, record, model_admin)[2], hits.get((kind, record.pk))
        return render_to_string("search/list_cell.html", {"value": value, "hit": hit})

    explained.__name__ = link  # The column keeps its styles.
    # In its place, since the address of a sorted list counts the columns.
    changelist.list_display = [explained if c == link else c for c in changelist.list_display]
    changelist.list_display_links = [explained, *changelist.list_display_links[1:]]
    if link in changelist.sortable_by:
        changelist.sortable_by = [*changelist.sortable_by, explained]
