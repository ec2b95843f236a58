"""What the editor's term and record pickers offer, in the shape that Select2 reads."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.text import Truncator

from curation.faces.editing.admin_pages import json_for_page
from curation.ground.text import fold
from curation.records.documents.models import Status
from curation.records.vocabularies.models import Term
from curation.services.publishing import queries
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import publishers

MOST_RECORDS = 20


def terms(request: HttpRequest, vocabulary: str) -> JsonResponse:
    wanted = fold(request.GET.get("term", ""))
    found = Term.objects.filter(vocabulary=vocabulary, deprecated=False)
    ranks = {term: rank for term in found if (rank := _rank(term, wanted)) is not None}
    ordered = sorted(ranks, key=lambda term: (ranks[term], fold(str(term))))
    return json_for_page({"results": [{"id": term.key, "text": str(term)} for term in ordered]})


def _rank(term: Term, wanted: str) -> int | None:
    """A whole spelling comes first, then the start of one, then any part. None if it has none."""
    spellings = [fold(text) for text in (term.key, term.label, term.local_label, *term.aliases)]
    if wanted and wanted in spellings:
        return 0
    if any(spelling.startswith(wanted) for spelling in spellings):
        return 1
    return 2 if any(wanted in spelling for spelling in spellings) else None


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
        {
            "id": key,
            "title": title,
            "text": f"{title} ({key}) {Truncator(summary).chars(60)}".strip(),
        }
        for key, title, summary in ordered.values_list("key", "title", "summary")[:MOST_RECORDS]
    ]
    return json_for_page({"results": results})
