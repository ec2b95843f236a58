"""A proposal's page: its author follows it there, and an editor decides on it."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext

from curation.faces.desk.proposed_items import proposed_items
from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.conflict_form import ConflictForm
from curation.ground.database.sql import BATCH_SIZE
from curation.ground.wording import say, series
from curation.records.models import Channel
from curation.records.writing.permissions import Right, may_import
from curation.records.writing.report import Note, Report
from curation.services.desk import reviewing
from curation.services.desk.jobs import changeset_link
from curation.services.desk.models import Proposal
from curation.services.desk.proposing import may_amend
from curation.services.files import clean_text
from curation.services.jobs.lifecycle import start

RECORDS_A_PAGE = 50
MOST_NOTES = 30
_QUEUE = "admin:desk_proposal_changelist"


class ReviewPage:
    def __init__(self, request: HttpRequest, proposal: Proposal) -> None:
        self.request, self.proposal = request, proposal
        self.user: Any = request.user
        self.data = request.POST if request.method == "POST" else None
        self.decides = proposal.is_open and self.user.has_perm(Right.REVIEW)
        self.is_small = proposal.size <= BATCH_SIZE
        self.reply = clean_text(request.POST.get("reply", ""))
        self.left_out = self._posted_left_out()

    def respond(self) -> HttpResponse:
        try:
            return self._respond(self.request.POST.get("decision"))
        except reviewing.AlreadyDecided as error:
            messages.warning(self.request, str(error))
            return redirect(self.request.path)

    def _respond(self, decision: str | None) -> HttpResponse:
        proposal = self.proposal
        if decision == "retract":
            reviewing.retract(proposal, self.user)
            return self._closed(say("{proposal} is retracted.", proposal=proposal))
        if decision:
            require(self.user.has_perm(Right.REVIEW))
            if not proposal.is_open or self.request.POST.get("round", "0") != str(proposal.round):
                raise reviewing.AlreadyDecided(proposal)
        if decision == "return":
            if self.reply:
                reviewing.ask_for_changes(proposal, self.user, self.reply)
                return self._closed(say("Its author is asked for changes."))
            messages.error(self.request, say("Say in the comment what should be changed."))
        if decision == "decline" or (decision and len(self.left_out) == proposal.size):
            reviewing.decline(proposal, self.user, self.reply)
            return self._closed(say("{proposal} is declined.", proposal=proposal))
        # With nothing left out, so that the questions do not change as boxes are ticked.
        checks = self.decides and self.is_small
        report = reviewing.Acceptance(proposal, self.user).preview() if checks else Report()
        form = ConflictForm(report.conflicts, self.data)
        if decision == "accept" and (response := self._accept(form, report)):
            return response
        return self._page(form, report)

    def _accept(self, form: ConflictForm, shown: Report) -> HttpResponse | None:
        """None if the page must come back."""
        proposal = self.proposal
        if stranded := reviewing.stranded_by(proposal, self.left_out):
            self.left_out |= stranded
            messages.warning(
                self.request,
                say(
                    "Nothing is accepted yet. What cannot do without a new record that you left "
                    "out is now unticked too: {count:,} more. Check, then accept again.",
                    count=len(stranded),
                ),
            )
            return None
        if not self.is_small:
            given = {
                "proposal": proposal.pk,
                "left_out": list(self.left_out),
                "reply": self.reply,
                "round": proposal.round,
            }
            return redirect(
                start(
                    "accept", self.user, say("Accept proposal {number}", number=proposal.pk), given
                )
            )
        acceptance = reviewing.Acceptance(proposal, self.user, self.left_out, self.reply)
        report = acceptance.apply(form.answers()) if form.is_valid() else None
        if report is None or report.refused:
            shown.errors = report.errors if report else shown.errors
            advice = say("Settle each conflict and error below, or untick its record.")
            messages.error(self.request, say("Nothing is accepted yet. {advice}", advice=advice))
            return None
        outcome = say(
            "{proposal} is {state}",
            proposal=proposal,
            state=proposal.get_state_display().lower(),
        )
        if report.changeset is None:
            return self._closed(say("{outcome}. The records needed no change.", outcome=outcome))
        return self._closed(
            format_html(
                gettext("{done}, as {link}."), done=outcome, link=changeset_link(report.changeset)
            )
        )

    def _closed(self, message: str) -> HttpResponse:
        messages.success(self.request, message)
        return redirect(_QUEUE)

    def _page(self, form: ConflictForm, report: Report) -> HttpResponse:
        proposal, asked = self.proposal, self.data or self.request.GET
        paginator = Paginator(proposal.records.all(), RECORDS_A_PAGE)
        page = paginator.get_page(asked.get("page") or asked.get("shown"))
        items, amends = proposed_items(proposal, page), may_amend(proposal, self.user)
        return render_page(
            self.request,
            "desk/proposal.html",
            title=str(proposal),
            opts=Proposal._meta,
            proposal=proposal,
            page=page,
            items=items,
            decides=self.decides,
            retracts=proposal.is_open and proposal.author_id == self.user.pk,
            amends=amends and self.is_small,
            replaces_file=amends and proposal.channel == Channel.IMPORT and may_import(self.user),
            steps=proposal.amendments.select_related("author"),
            only_root=items[0].root if len({item.root for item in items}) == 1 else None,
            conflict_form=form,
            errors=self._explained(report.errors),
            warnings=self._explained(report.warnings),
            left_out=self.left_out,
            left_out_text=_as_ranges(self.left_out),
            reply=self.reply,
        )

    def _explained(self, notes: Sequence[Note]) -> list[str]:
        rows = self.proposal.records.reverse().values_list("file", "row", "label")
        labels = {(file or None, row): label for file, row, label in rows} if notes else {}
        lines = [
            series(": ", [labels.get((note.file, note.row)), note.column, note.message])
            for note in notes[:MOST_NOTES]
        ]
        more = len(notes) - MOST_NOTES
        return [*lines, say("And {more:,} more.", more=more)] if more > 0 else lines

    def _posted_left_out(self) -> set[int]:
        """Those unticked on other pages come in one field, and this page's in its boxes."""
        posted, size = self.request.POST, self.proposal.size
        if "tick" in posted:
            return set(range(1, size + 1)) if posted["tick"] == "none" else set()
        elsewhere, listed, ticked = (
            _from_ranges(",".join(posted.getlist(name)), size)
            for name in ("left_out", "listed", "accept")
        )
        return (elsewhere | listed) - ticked


def _as_ranges(numbers: Iterable[int]) -> str:
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return ",".join(f"{span[0]}-{span[-1]}" for span in spans)


def _from_ranges(text: str, highest: int) -> set[int]:
    numbers: set[int] = set()
    for first, last in set(re.findall(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)):
        numbers.update(range(max(int(first), 1), min(int(last or first), highest) + 1))
    return numbers
