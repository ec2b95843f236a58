"""The review queue and the list of changesets."""

from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Case, F, QuerySet, When
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from curation.faces.desk.amend_page import amend
from curation.faces.desk.captions import counts, gist
from curation.faces.desk.review_page import RECORDS_A_PAGE, ReviewPage
from curation.faces.discussion.admin import OpenThreadsFilter
from curation.faces.editing.admin_pages import ReadOnlyAdmin, badge, render_page, require
from curation.faces.editing.menu import Link, register_link
from curation.ground.wording import say
from curation.records.documents.record_types import record_types
from curation.records.history import timeline
from curation.records.models import Changeset
from curation.records.writing.permissions import Right, viewable_kinds
from curation.services.desk.models import Proposal
from curation.services.desk.statuses import drafts_of
from curation.services.desk.visibility import (
    give_subjects,
    visible_proposals,
    waiting_proposals,
)
from curation.services.inbox.notices import mark_read
from curation.services.jobs.lifecycle import start

register_link(
    Link(
        say("Review queue"),
        "admin:desk_proposal_changelist",
        Right.REVIEW,
        count=lambda request: waiting_proposals(request.user).count(),
    )
)


class LogAdmin(ReadOnlyAdmin):
    """A list of things that happened, each with a page of its own."""

    actions = None
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER

    def page(self, request: HttpRequest, found: Any) -> HttpResponse:
        raise NotImplementedError

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.changelist_view, "changelist"),
            self.route("<int:number>/", self.numbered(self.page), "change"),
        ]

    def route(self, address: str, view: Any, name: str) -> URLPattern:
        name = f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        return path(address, self.admin_site.admin_view(view), name=name)

    def numbered(self, page: Any) -> Any:
        """A view that gives the page the row with the address's number."""

        def view(request: HttpRequest, number: int, **parts: str) -> HttpResponse:
            require(self.has_view_permission(request))
            if not (found := self.get_queryset(request).filter(pk=number).first()):
                raise Http404(say("There is no such {noun}.", noun=self.opts.verbose_name))
            mark_read(request.user, request.path)
            return page(request, found, **parts)

        return view

    @admin.display(description=_("time (UTC)"), ordering="time")
    def when(self, found: Any) -> str:
        return date_format(found.time, "DATETIME_FORMAT")

    @admin.display(description=_("why"))
    def why(self, found: Any) -> str:
        return format_html("<bdi>{}</bdi>", gist(found))


@admin.register(Proposal)
class ProposalAdmin(LogAdmin):
    list_display = ("__str__", "records", "why", "author", "when", "standing")
    list_filter = ("state", OpenThreadsFilter, ("author", admin.RelatedOnlyFieldListFilter))
    list_select_related = ("author",)
    search_fields = ("subject", "comment", "files")

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(Right.REVIEW) or request.user.has_perm(Right.PROPOSE)

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return visible_proposals(request.user)

    def get_ordering(self, request: HttpRequest) -> Any:
        """Those that wait come first, the oldest at the top."""
        return [Case(When(state=Proposal.State.WAITING, then="id")).asc(nulls_last=True), "-id"]

    def get_urls(self) -> list[URLPattern]:
        address = "<int:number>/amend/<slug:kind>/<path:key>/"
        return [*super().get_urls(), self.route(address, self.numbered(amend), "amend")]

    def page(self, request: HttpRequest, found: Proposal) -> HttpResponse:
        return ReviewPage(request, found).respond()

    @admin.display(description=_("records"), ordering="size")
    def records(self, proposal: Proposal) -> str:
        others = say(" and {size:,} more", size=proposal.size - 1) if proposal.size > 1 else ""
        return format_html("<bdi>{}</bdi>{}", Truncator(proposal.subject).chars(80), others)

    @admin.display(description=_("state"), ordering="state")
    def standing(self, proposal: Proposal) -> str:
        return badge(proposal.state, proposal.get_state_display().lower())


@admin.register(Changeset)
class ChangesetAdmin(LogAdmin):
    list_display = ("__str__", "when", "who", "channel", "why", "records")
    list_filter = ("channel", "undone", "time", ("author", admin.RelatedOnlyFieldListFilter))
    list_select_related = ("author",)
    search_fields = ("=id", "comment", "files")

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        give_subjects(changelist.result_list, request.user)
        return changelist

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.route("<int:number>/undo/", require_POST(self.numbered(self.undo)), "undo"),
            self.route(
                "<int:number>/publish/", require_POST(self.numbered(self.publish)), "publish"
            ),
        ]

    def page(self, request: HttpRequest, found: Changeset) -> HttpResponse:
        revisions = found.revisions.filter(kind__in=viewable_kinds(request.user)).order_by("pk")
        # By their ids first, so that a late page does not read the documents of all before it.
        ids = Paginator(revisions.values_list("pk", flat=True), RECORDS_A_PAGE)
        page = ids.get_page(request.GET.get("page"))
        publishes = request.user.has_perm(Right.PUBLISH)
        return render_page(
            request,
            "desk/changeset.html",
            title=str(found),
            opts=self.opts,
            changeset=found,
            undo=found.undos.filter(undone=False).first(),
            page=page,
            entries=timeline.entries_of(
                timeline.with_previous(revisions.filter(pk__in=list(page)))
            ),
            may_undo=request.user.has_perm(Right.UNDO),
            has_drafts=publishes and any(drafts_of(found, own).exists() for own in record_types()),
        )

    def undo(self, request: HttpRequest, found: Changeset) -> HttpResponse:
        require(request.user.has_perm(Right.UNDO))
        title = say("Undo changeset {number}", number=found.pk)
        return redirect(start("undo", request.user, title, {"changeset": found.pk}))

    def publish(self, request: HttpRequest, found: Changeset) -> HttpResponse:
        require(request.user.has_perm(Right.PUBLISH))
        title = say("Publish the drafts of changeset {number}", number=found.pk)
        return redirect(start("publish-drafts", request.user, title, {"changeset": found.pk}))

    @admin.display(description=_("author"), ordering="author__username")
    def who(self, changeset: Changeset) -> str:
        return str(changeset.author or say("command line"))

    @admin.display(description=_("records"), ordering=F("created") + F("updated"))
    def records(self, changeset: Changeset) -> str:
        if changeset.undone:
            return format_html("{} {}", counts(changeset), badge("undone"))
        return counts(changeset)
