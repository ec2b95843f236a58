"""The box in the admin's header, which finds drafts too, of each type that the user may see."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from curation.faces.admin_urls import record_url
from curation.faces.editing.admin_pages import render_page
from curation.faces.search.suggesting import option, suggest
from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.services.search.finding import best
from curation.services.search.questions import WITH_DRAFTS, Question, kinds_seen_by, too_long

MOST_RESULTS = 50


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    text, kinds = request.GET.get("q", "").strip(), kinds_seen_by(request.user)
    question = Question(text, kinds, WITH_DRAFTS)
    hits = best(question, MOST_RESULTS + 1)
    response = render_page(
        request,
        "search/staff_results.html",
        title=say("Search"),
        searched=text,
        refusal=too_long(text),
        results=[option(hit, record_url) for hit in hits[:MOST_RESULTS]],
        has_more=len(hits) > MOST_RESULTS,
        lists=[_list_link(kind, text) for kind in kinds if question.is_answerable],
    )
    response.status_code = 400 if too_long(text) else 200
    return response


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    return suggest(request, kinds_seen_by(request.user), WITH_DRAFTS, record_url)


def _list_link(kind: str, text: str) -> tuple[str, str]:
    meta = record_type(kind).model._meta
    address = reverse(f"admin:{meta.app_label}_{meta.model_name}_changelist")
    return str(meta.verbose_name_plural), f"{address}?{urlencode({'q': text})}"
