"""A subject's threads: showing them, and writing in one."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import Prefetch
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from curation.faces.editing.admin_pages import render_page
from curation.faces.editing.fields import TextField
from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.services.accounts.models import name_of
from curation.services.discussion.commenting import comment, mentions_in, resolve
from curation.services.discussion.models import LONGEST_COMMENT, Comment, Thread
from curation.services.discussion.subjects import Subject, visible_subject
from curation.services.inbox.notices import mark_read

MOST_THREADS = 200


class CommentForm(forms.Form):
    thread = forms.ModelChoiceField(Thread.objects.none(), required=False)
    text = TextField(max_length=LONGEST_COMMENT, required=False)
    action = forms.ChoiceField(choices=[(name, name) for name in ("comment", "resolve", "reopen")])

    def __init__(self, subject: Subject, data: Any) -> None:
        super().__init__(data)
        field: Any = self.fields["thread"]
        field.queryset, field.required = subject.threads(), data.get("action") != "comment"
        self.fields["text"].required = data.get("action") == "comment"
        self.fields["text"].error_messages["required"] = say("Write something first.")


def discussion(request: Any, kind: str, key: str) -> HttpResponse:
    subject = visible_subject(request.user, kind, key)
    if not subject:
        raise Http404
    if request.method != "POST":
        if subject.proposal or subject.key != key:
            return redirect(subject.path)
        mark_read(request.user, subject.path)
        return _page(request, subject, None)
    form = CommentForm(subject, request.POST)
    if not form.is_valid():
        return _page(request, subject, form)
    thread, text, action = (form.cleaned_data[name] for name in ("thread", "text", "action"))
    if text:
        thread = comment(subject, thread, request.user, text)
    if action != "comment":
        resolve(thread, request.user if action == "resolve" else None)
    return redirect(f"{subject.path}#thread-{thread.pk}")


def threads_context(subject: Subject) -> dict[str, Any]:
    comments = Prefetch("comments", Comment.objects.select_related("author"))
    threads = subject.threads().select_related("resolver").prefetch_related(comments)
    audience = subject.audience()
    return {
        "subject": subject,
        # PostgreSQL puts nulls first when it descends, and so the open ones.
        "threads": sorted(
            threads.order_by("-resolver", "-pk")[:MOST_THREADS],
            key=lambda thread: (bool(thread.resolver), thread.pk),
        ),
        "audience": audience,
        "names": {user.username.lower(): name_of(user) for user in audience},
        "longest": LONGEST_COMMENT,
    }


def with_mentions(text: str, names: Mapping[str, str]) -> SafeString:
    pieces, done = [], 0
    for start, end, name in mentions_in(text, names):
        mention = format_html('<b class="mention" title="{}">{}</b>', names[name], text[start:end])
        pieces += [escape(text[done:start]), mention]
        done = end
    return SafeString("".join(pieces) + escape(text[done:]))


def _page(request: HttpRequest, subject: Subject, form: CommentForm | None) -> HttpResponse:
    """A form that was refused comes back with what was typed."""
    meta = (subject.proposal or record_type(subject.kind).model)._meta
    return render_page(
        request,
        "discussion/discussion.html",
        title=say("Discussion of {title}", title=subject.title),
        opts=meta,
        refused=form,
        refused_thread=form and form.cleaned_data.get("thread"),
        **threads_context(subject),
    )
