"""A record's form, opened on what a proposal would make of it. Saving it amends the proposal."""

from typing import Any

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from curation.faces.desk.proposed_items import ProposalDescriber
from curation.faces.editing.admin_pages import posted_comment, require
from curation.faces.editing.edit_page import EditPage, stale_form_page
from curation.faces.editing.editor import Editor
from curation.faces.editing.sections import OwnedSection, StaleForm, posted_version
from curation.ground.database.sql import BATCH_SIZE
from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Snapshot
from curation.records.writing.permissions import Right
from curation.records.writing.report import Report
from curation.records.writing.submission import Amending, Intent
from curation.services.desk.amending import NOT_STORED, ProposedRecords
from curation.services.desk.models import Proposal


def amend(request: Any, proposal: Proposal, kind: str, key: str) -> HttpResponse:
    require(request.user == proposal.author or request.user.has_perm(Right.REVIEW))
    if not proposal.is_open and request.method != "POST":
        return redirect(proposal)
    records = ProposedRecords(proposal)
    root = (
        record_type(kind).root if kind in proposal.kinds and proposal.size <= BATCH_SIZE else None
    )
    found = records.current(root, [key]).get(key) if root else None
    if not (root and found):
        raise Http404
    try:
        return AmendPage(admin.site.get_model_admin(root.model), request, found, records).respond()
    except StaleForm:
        return stale_form_page(request)


class AmendPage(EditPage):
    def __init__(
        self, admin: Any, request: HttpRequest, found: Snapshot, records: ProposedRecords
    ) -> None:
        self.records, self.proposal = records, records.proposal
        is_post = request.method == "POST"
        self.round = posted_version(request.POST, "round") if is_post else self.proposal.round
        super().__init__(admin, request, found)

    def _editor(self, data: QueryDict | None) -> Editor:
        describer = ProposalDescriber(self.proposal)
        return Editor(self.admin, self.stored, data, self.records, describer)

    def _changes(self) -> list[Change]:
        dropped = [
            (section.record_type.kind, item.record.key)
            for section in self.editor.sections
            if isinstance(section, OwnedSection)
            for item in section.items
            if item.removed and item.record and item.record.version == NOT_STORED
        ]
        return self.records.with_edits(super()._changes(), dropped)

    def _intent(self) -> Intent:
        request: Any = self.request
        amending = Amending(self.proposal.pk, self.round, request.user, posted_comment(request))
        return self.records.intent(amending)

    def _saved(self, report: Report) -> HttpResponse:
        if self.request.user == self.proposal.author:
            messages.success(self.request, say("Your proposal is amended, and waits for review."))
        else:
            messages.success(self.request, say("The proposal is corrected. You can accept it now."))
        return redirect(self.proposal)

    def _about(self, stored: Snapshot) -> dict[str, Any]:
        return {
            "title": self.editor.type.label(stored.key, stored.document),
            "proposal": self.proposal,
            "round": self.round,
            "last_step": self.proposal.amendments.select_related("author").last(),
        }
