"""The merge page of a record type, and the list action that leads to it."""

from collections.abc import Callable, Mapping
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from curation.faces.admin_urls import record_url
from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.features import Feature
from curation.faces.merging.preview import ANSWER_PREFIX, preview_context
from curation.ground.wording import say
from curation.records.writing.permissions import Right, may
from curation.services.desk.jobs import changeset_link
from curation.services.merging.merger import Merger, Outdated, merge_records
from curation.services.merging.pairs import CannotMerge, pair_of

_OUTDATED = say(
    "Nothing was merged: someone changed one of these records after your preview. Here they are as "
    "they stand now. Check your choices, then merge."
)


class MergeFeature(Feature):
    def urls(self) -> list[URLPattern]:
        return [self.route("merge/", self.merge_view, "merge")]

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.merge_selected] if self.has_merge_permission(request) else []

    def has_merge_permission(self, request: HttpRequest) -> bool:
        user = request.user
        return user.has_perm(Right.MERGE) and may(user, "change", self.record_type)

    @admin.action(description=_("Merge the two selected %(verbose_name_plural)s"))
    def merge_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse | None:
        keys = list(queryset.values_list("pk", flat=True)[:3])
        try:
            pair_of(self.record_type, keys)
        except CannotMerge as refusal:
            messages.error(request, str(refusal))
            return None
        return redirect(self._merge_url(keys))

    def merge_view(self, request: HttpRequest) -> HttpResponse:
        require(self.has_merge_permission(request))
        is_confirmed = request.method == "POST" and "preview" not in request.POST
        given = request.POST if request.method == "POST" else request.GET
        try:
            merged = self._merge(request, given) if is_confirmed else None
            return merged or self._merge_page(request, given)
        except CannotMerge as refusal:
            messages.error(request, str(refusal))
            return redirect(f"admin:{self.admin.url_name('changelist')}")

    def _merge(self, request: Any, given: QueryDict) -> HttpResponse | None:
        keys = given.getlist("ids")
        keep = pair_of(self.record_type, keys, given.get("keep")).survivor.key
        try:
            report = merge_records(
                self.record_type,
                keys,
                keep=keep,
                state=given.get("state", ""),
                answers=_answers(given),
                editor=request.user,
                reason=given.get("reason", "").replace("\x00", "").strip(),
            )
        except Outdated:
            messages.warning(request, _OUTDATED)
            return None
        if report.refused:
            messages.error(request, say("Nothing was merged. The reason is shown under Result."))
            return None
        done = format_html(
            gettext("The two {records} are merged. To part them again, undo {link}."),
            records=self.opts.verbose_name_plural,
            link=changeset_link(report.changeset or 0),
        )
        messages.success(request, done)
        return redirect(record_url(self.record_type.kind, keep))

    def _merge_page(self, request: Any, given: QueryDict) -> HttpResponse:
        keys = given.getlist("ids")
        pair = pair_of(self.record_type, keys, given.get("keep"))
        merger = Merger(pair, _answers(given))
        return render_page(
            request,
            "merging/merge.html",
            **preview_context(merger, merger.preview(request.user)),
            title=say("Merge two {plural}", plural=self.opts.verbose_name_plural),
            opts=self.opts,
            pair=pair,
            survivor_title=pair.title(pair.survivor),
            duplicate_title=pair.title(pair.duplicate),
            swap_url=self._merge_url(keys, keep=pair.duplicate.key),
            reason=given.get("reason", ""),
        )

    def _merge_url(self, keys: list[str], **more: str) -> str:
        return reverse(f"admin:{self.admin.url_name('merge')}", query={"ids": keys, **more})


def _answers(given: QueryDict) -> Mapping[str, str]:
    names = (name for name in given if name.startswith(ANSWER_PREFIX))
    return {name.removeprefix(ANSWER_PREFIX): str(given[name]) for name in names}
