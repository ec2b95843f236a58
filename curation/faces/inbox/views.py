from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from curation.faces.admin_urls import record_url
from curation.faces.editing.admin_pages import render_page, row_number
from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.services.discussion.models import PROPOSAL
from curation.services.discussion.subjects import visible_subject
from curation.services.inbox.notices import notices_of
from curation.services.inbox.watching import stop_watching, watch

NOTICES_A_PAGE = 50


def inbox(request: HttpRequest) -> HttpResponse:
    notices = notices_of(request.user)
    if request.method == "POST":
        # What arrived after the page was drawn has not been seen.
        if latest := row_number(request.POST.get("latest")):
            notices.filter(pk__lte=latest, is_read=False).update(is_read=True)
        return redirect("inbox")
    listed = notices.select_related("actor").order_by("is_read", "-pk")
    page = Paginator(listed, NOTICES_A_PAGE).get_page(request.GET.get("page"))
    return render_page(request, "inbox/inbox.html", title=say("Inbox"), page=page)


@require_POST
def set_watching(request: Any, kind: str, key: str) -> HttpResponse:
    subject = None if kind == PROPOSAL else visible_subject(request.user, kind, key)
    if not subject:
        raise Http404
    if "stop" in request.POST:
        stop_watching(request.user, record_type(kind), [subject.key])
    else:
        watch(request.user, record_type(kind), [subject.key])
        messages.success(request, say("Changes to it and new threads will come to your inbox."))
    return redirect(record_url(kind, subject.key))
