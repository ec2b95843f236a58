"""The pages beside a record's form: its history, a comparison, and changing its status."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext

from curation.faces.admin_urls import record_url
from curation.faces.editing.admin_pages import posted_comment, render_page, require, row_number
from curation.ground.wording import say, sentences
from curation.records.documents import store
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.history import timeline
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply, plan
from curation.records.writing.permissions import Right
from curation.records.writing.submission import Intent
from curation.services.desk import statuses
from curation.services.desk.jobs import changeset_link
from curation.services.jobs.lifecycle import start

CHANGESETS_A_PAGE = 20
DONE = {"publish": say("Published"), "withdraw": say("Withdrawn"), "restore": say("Restored")}
VERBS = {"publish": say("Publish"), "withdraw": say("Withdraw"), "restore": say("Restore")}


class RecordPages:
    def __init__(self, admin: Any, request: HttpRequest, object_id: str) -> None:
        require(admin.has_view_or_change_permission(request))
        self.admin, self.request, self.type = admin, request, admin.record_type
        self.key = unquote(object_id).replace("\x00", "\ufffd")
        if not (record := store.current(self.type, [self.key]).get(self.key)):
            raise Http404(say("There is no such {noun}.", noun=admin.opts.verbose_name))
        self.record, self.label = record, self.type.label(self.key, record.document)
        self.changesets = timeline.changesets_of(self.type, self.key).select_related(
            "author", "reviewer"
        )

    def history(self) -> HttpResponse:
        page = Paginator(self.changesets, CHANGESETS_A_PAGE).get_page(self.request.GET.get("page"))
        revisions = timeline.revisions_of(self.type, self.key).filter(changeset__in=list(page))
        rows = list(timeline.with_previous(revisions).order_by("pk"))
        entries = defaultdict(list)
        for revision, entry in zip(rows, timeline.entries_of(rows), strict=True):
            entries[revision.changeset_id].append(entry)
        return self._page(
            "desk/history.html",
            say("History of {label}", label=self.label),
            page=page,
            events=[(changeset, entries[changeset.pk]) for changeset in page],
            **self._choices(),
        )

    def compare(self) -> HttpResponse:
        ends = (self._changeset(self.request.GET.get(name)) for name in ("from", "to"))
        old, new = sorted(ends, key=lambda changeset: changeset.pk)
        states = (timeline.state_after(self.type, self.key, end.pk) for end in (old, new))
        return self._page(
            "desk/compare.html",
            say("Two versions of {label}", label=self.label),
            old=old,
            new=new,
            entries=list(timeline.compared(*states)),
            **self._choices(),
        )

    def revert(self) -> HttpResponse:
        require(self.admin.has_change_permission(self.request))
        changeset = self._changeset(self.request.POST.get("to"))
        parameters = {"kind": self.type.kind, "key": self.key, "changeset": changeset.pk}
        return redirect(
            start("revert", self.request.user, say("Revert {label}", label=self.label), parameters)
        )

    def status(self, verb: str) -> HttpResponse:
        request: Any = self.request
        require(request.user.has_perm(Right.PUBLISH) and self.admin.has_change_permission(request))
        if self.record.document["merged_into"]:
            raise Http404(
                say(
                    "This {kind} was merged into another. Undo that merge first.",
                    kind=self.type.kind,
                )
            )
        changes, latest = list(self._status_changes(verb)), self.changesets[0].pk
        intent = Intent(
            channel=Channel.FORM,
            author=request.user,
            comment=posted_comment(request),
            with_differences=True,
        )
        # Nobody should publish an edit that was made after they looked.
        is_confirmed = request.POST.get("seen") == str(latest)
        report = (apply if is_confirmed else plan)(changes, intent)
        if is_confirmed and not report.refused:
            if report.changeset:
                link = changeset_link(report.changeset)
                messages.success(
                    request, format_html(gettext("{done}, as {link}."), done=DONE[verb], link=link)
                )
            return redirect(record_url(self.type.kind, self.key))
        return self._page(
            "desk/status.html",
            sentences(VERBS[verb], self.label),
            verb=verb,
            verb_label=VERBS[verb],
            report=report,
            entries=[entry for entry in report.records if entry.action != "unchanged"],
            latest=latest,
            is_outdated=request.method == "POST" and not is_confirmed,
            comment=intent.comment,
        )

    def _status_changes(self, verb: str) -> Iterable[Change]:
        if verb == "publish":
            return statuses.publishing_drafts(self.type, [self.key])
        if verb == "restore":
            return statuses.restoring(self.type, self.key)
        return statuses.setting_status(self.type, [self.key], Status.WITHDRAWN.value)

    def _changeset(self, number: str | None) -> Changeset:
        if found := self.changesets.filter(pk=row_number(number) or 0).first():
            return found
        raise Http404(say("This {kind} has no such version.", kind=self.type.kind))

    def _choices(self) -> dict[str, Any]:
        versions = list(self.changesets)
        return {
            "versions": versions,
            "latest": versions[0],
            "may_revert": self.admin.has_change_permission(self.request),
        }

    def _page(self, template: str, title: str, **context: Any) -> HttpResponse:
        return render_page(
            self.request,
            template,
            title=title,
            opts=self.admin.opts,
            kind=self.type.kind,
            record=self.record,
            label=self.label,
            **context,
        )
