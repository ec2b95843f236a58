"""What a search box offers while one types, in the words of the page's language."""

from collections.abc import Callable

import orjson
from django.http import HttpRequest, HttpResponse, JsonResponse

from curation.ground.wording import say_counted, translated
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.services.search.finding import best
from curation.services.search.hits import Hit
from curation.services.search.questions import Question, too_long

MOST_SUGGESTIONS = 8
_LONGEST_NOTE = 120

Address = Callable[[str, str], str]
"""The page of a record, given its kind and key."""


def suggest(
    request: HttpRequest, kinds: tuple[str, ...], statuses: tuple[str, ...], address: Address
) -> HttpResponse:
    """For the text `q`. A `kind` narrows the kinds that are given."""
    text, kind = request.GET.get("q", "").strip(), request.GET.get("kind", "")
    if refusal := too_long(text):
        return JsonResponse({"q": [translated(refusal)]}, status=400)
    question = Question(text, tuple(own for own in kinds if kind in ("", own)), statuses)
    options = [option(hit, address) for hit in best(question, MOST_SUGGESTIONS, typing=True)]
    said = translated(say_counted("{count} suggestion", "{count} suggestions", len(options)))
    body = orjson.dumps({"options": options, "announcement": said})
    return HttpResponse(body, content_type="application/json")


def option(hit: Hit, address: Address) -> dict[str, str]:
    return {
        "url": address(hit.kind, hit.key),
        "title": hit.title,
        "other_name": hit.other_name,
        "mark": hit.mark,
        "kind": str(record_type(hit.kind).model._meta.verbose_name),
        "status": "" if hit.status == Status.PUBLISHED else str(Status(hit.status).label),
        "summary": hit.summary[:_LONGEST_NOTE] + "…" * (len(hit.summary) > _LONGEST_NOTE),
    }
