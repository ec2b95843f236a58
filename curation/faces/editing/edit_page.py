"""The view behind a record's add and change pages."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from django.contrib import messages
from django.contrib.admin.templatetags.admin_urls import add_preserved_filters
from django.core.exceptions import PermissionDenied
from django.forms import Media
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import render
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext

from curation.faces.admin_urls import record_url
from curation.faces.editing.admin_pages import posted_comment, render_page
from curation.faces.editing.conflict_form import ConflictForm
from curation.faces.editing.editor import Editor
from curation.faces.editing.sections import OwnedSection
from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.documents.references import mentions
from curation.records.documents.shapes import Snapshot
from curation.records.models import Channel, Revision
from curation.records.writing.apply import apply, plan
from curation.records.writing.conflict_answers import answered
from curation.records.writing.report import Outcome, Report
from curation.records.writing.submission import Intent, Submission
from curation.services.publishing.publishers import publisher

if TYPE_CHECKING:
    from curation.faces.editing.record_admin import RecordAdmin


class EditPage:
    def __init__(self, admin: "RecordAdmin", request: HttpRequest, stored: Snapshot | None) -> None:
        self.admin, self.request, self.stored = admin, request, stored
        self.may_edit = (
            admin.has_change_permission(request) if stored else admin.has_add_permission(request)
        )
        self.conflict_form: ConflictForm | None = None
        is_post = request.method == "POST"
        if not self.may_edit and (is_post or not stored or not admin.has_view_permission(request)):
            raise PermissionDenied
        if stored and stored.document["merged_into"] and not is_post:
            # A form that was opened before the merge is still taken, and edits the survivor.
            self.may_edit = False
        self.editor = self._editor(request.POST if is_post else None)

    def respond(self) -> HttpResponse:
        if "item" in self.request.GET:
            return self._one_item(self.request.GET["item"])
        if self.request.method != "POST" or self.editor.has_errors:
            return self._page(None)
        report = self._submit(dry_run="_preview" in self.request.POST)
        if report.status in (Outcome.APPLIED, Outcome.PROPOSED):
            return self._saved(report)
        self.editor.show_errors(report.errors)
        return self._page(report)

    def _editor(self, data: QueryDict | None) -> Editor:
        return Editor(self.admin, self.stored, data)

    def _changes(self) -> list[Change]:
        return self.editor.changes(self.admin.credits(self.request))

    def _intent(self) -> Intent:
        request: Any = self.request
        return Intent(channel=Channel.FORM, author=request.user, comment=posted_comment(request))

    def _submit(self, *, dry_run: bool) -> Report:
        changes, intent = self._changes(), replace(self._intent(), with_differences=dry_run)
        run = plan if dry_run else apply
        report = run(changes, intent)
        if report.conflicts:
            self.conflict_form = ConflictForm(report.conflicts, self.request.POST)
            if answers := self.conflict_form.answers():
                report = run(answered(Submission(changes), answers), intent)
        return report

    def _saved(self, report: Report) -> HttpResponse:
        request, meta = self.request, self.admin.opts
        entry = next(iter(report.records))
        url = record_url(entry.type, entry.key)
        if report.status == Outcome.PROPOSED:
            messages.success(request, say("Your changes were sent to the editors for review."))
            url = reverse("admin:desk_proposal_change", args=[report.proposal])
        elif report.changeset is None:
            messages.info(request, say("Nothing had changed, so there is no new version."))
        else:
            was_stale = report.counts["merged"]
            merged = (
                say(" It was merged with changes made since you opened it.") if was_stale else ""
            )
            link = format_html('<a href="{}">{}</a>', url, entry.label)
            messages.success(
                request, format_html(gettext("Saved “{link}”.{merged}"), link=link, merged=merged)
            )
        for warning in report.warnings:
            messages.warning(request, warning.message)
        if "_continue" not in request.POST:
            page = "add" if "_addanother" in request.POST else "changelist"
            url = reverse(f"admin:{self.admin.url_name(page)}")
        kept: Any = {"preserved_filters": self.admin.get_preserved_filters(request), "opts": meta}
        return HttpResponseRedirect(add_preserved_filters(kept, url))

    def _one_item(self, prefix: str) -> HttpResponse:
        name, _, token = prefix.rpartition("-")
        for section in self.editor.sections:
            if (
                isinstance(section, OwnedSection)
                and section.name == name
                and (item := section.opened(token))
            ):
                context = {"section": section, "item": item}
                return TemplateResponse(self.request, "editing/item_body.html", context)
        raise Http404

    def _page(self, report: Report | None) -> HttpResponse:
        admin, editor, stored, conflicts = self.admin, self.editor, self.stored, self.conflict_form
        context = {
            "title": say("Add {noun}", noun=admin.opts.verbose_name),
            "opts": admin.opts,
            "editor": editor,
            "media": admin.media
            + editor.media
            + (conflicts.media if conflicts is not None else Media()),
            "may_edit": self.may_edit,
            "proposes": admin.only_proposes(self.request),
            "comment": self.request.POST.get("_comment", ""),
            "conflict_form": conflicts,
            **(self._about(stored) if stored else {}),
        }
        if report and report.status == Outcome.PREVIEWED:
            entries = [entry for entry in report.records if entry.action != "unchanged"]
            context |= {"is_preview": True, "preview": entries, "warnings": report.warnings}
        return render_page(self.request, admin.change_form_template, **context)

    def _about(self, stored: Snapshot) -> dict[str, Any]:
        own = self.editor.type
        revisions = Revision.objects.select_related("changeset__author").defer("document")
        linked, left_out = mentions(own, stored.key, [Status.PUBLISHED, Status.DRAFT])
        return {
            "title": own.label(stored.key, stored.document),
            "tools": self.admin.record_tools(self.request, stored),
            "record": stored,
            "kind": own.kind,
            "changeset": revisions.get(
                kind=own.kind, key=stored.key, version=stored.version
            ).changeset,
            "gaps": own.gaps(stored.document),
            "public_path": publisher(own.kind).path(stored.key),
            "mentions": linked,
            "mentions_left_out": left_out,
            "extras": self.editor.describer.items(
                own.shape, ("extras",), stored.document["extras"]
            ),
        }


def stale_form_page(request: HttpRequest) -> HttpResponse:
    message = say("This form does not match the record. Open the record again.")
    return render(request, "400.html", {"message": message}, status=400)
