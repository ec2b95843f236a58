"""What the editor's term and record pickers offer, in the shape that Select2 reads."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.text import Truncator

from curation.history.models import Status
from curation.publishing import queries
from curation.publishing.models import Listing
from curation.publishing.publishers import publishers
from curation.text import fold
from curation.vocabularies.models import Term

MOST_RECORDS = 20


def terms(request: HttpRequest, vocabulary: str) -> JsonResponse:
    wanted = fold(request.GET.get("term", ""))
    ranked = []
    for term in Term.objects.filter(vocabulary=vocabulary, deprecated=False):
        spellings = [fold(text) for text in (term.key, term.label, term.local_label, *term.aliases)]
        if any(wanted in spelling for spelling in spellings):
            starts = any(spelling.startswith(wanted) for spelling in spellings)
            ranked.append(
                (bool(wanted) and wanted not in spellings, not starts, fold(str(term)), term)
            )
    ranked.sort(key=lambda entry: entry[:3])
    return JsonResponse({"results": [{"id": term.key, "text": str(term)} for *_, term in ranked]})


def records(request: HttpRequest, kind: str) -> JsonResponse:
    meta = next((p.record_type.model._meta for p in publishers() if p.kind == kind), None)
    if meta is None:
        raise Http404
    if not request.user.has_module_perms(meta.app_label):
        raise PermissionDenied
    text = request.GET.get("term", "").strip()
    listings = Listing.objects.filter(kind=kind).exclude(status=Status.WITHDRAWN)
    if text:
        listings = listings.filter(queries.named(text, drafts=True) | Q(key=text))
    ordered = listings.order_by(*([queries.relevance(text), "title"] if text else ["key"]))
    results = [
        {"id": key, "text": f"{title} ({key}) {Truncator(summary).chars(60)}".strip()}
        for key, title, summary in ordered.values_list("key", "title", "summary")[:MOST_RECORDS]
    ]
    return JsonResponse({"results": results})
