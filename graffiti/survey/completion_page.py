"""The page that groups drafts by what they lack, and fills that in for many at once."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from curation.faces.editing.admin_pages import posted_comment, render_page, require
from curation.faces.editing.features import Feature
from curation.faces.editing.forms import DocumentForm, form_class_for
from curation.faces.editing.layout import Section
from curation.faces.editing.menu import Link
from curation.ground.wording import say, say_counted
from curation.records.documents.record_types import record_type
from curation.records.writing.permissions import Right, may, may_propose
from curation.services.describing import Describer
from curation.services.desk.bulk import BulkEdit, Verb
from curation.services.jobs.lifecycle import start
from graffiti.models import Graffito
from graffiti.survey import buildings, drafts
from graffiti.survey.drafts import FinishDrafts, Group

MOST_TO_TICK = 1000


def may_complete(user: Any) -> bool:
    own = record_type("graffito")
    return may(user, "change", own) or may_propose(user, own)


MENU_LINK = Link(
    say("Draft graffiti"),
    "admin:graffiti_graffito_complete",
    may_complete,
    lambda request: drafts.drafts().count(),
)


def counted(count: int) -> str:
    return say_counted("{count:,} graffito", "{count:,} graffiti", count)


class CompletionFeature(Feature):
    def urls(self) -> list[URLPattern]:
        return [self.route("complete/", self.completion_view, "complete")]

    def completion_view(self, request: HttpRequest) -> HttpResponse:
        require(may_complete(request.user))
        groups = drafts.groups()
        if name := request.GET.get("lacking"):
            group = next((group for group in groups if group.lack.name == name), None)
            # Someone may have filled it in for all of them since the link was shown.
            return self._group_page(request, group) if group else redirect(request.path)
        if action := request.POST.get("action"):
            return self._finish(request, reread=action == "reread")
        return render_page(
            request,
            "graffiti/completion.html",
            title=say("Complete the drafts"),
            opts=self.opts,
            groups=groups,
            drafts=drafts.drafts().count(),
            complete=drafts.complete_drafts().count(),
            unlinked=buildings.unlinked(Graffito.objects.all()).count(),
            has_unread_cells=drafts.have_unread_cells(),
            may_publish=self._may_publish(request),
        )

    def _may_publish(self, request: HttpRequest) -> bool:
        return bool(request.user.has_perm(Right.PUBLISH) or self.admin.only_proposes(request))

    def _finish(self, request: HttpRequest, *, reread: bool) -> HttpResponse:
        chosen = drafts.drafts() if reread else drafts.complete_drafts()
        keys = list(chosen.values_list("key", flat=True))
        title = f"{'Read the cells again' if reread else 'Publish'}: {counted(len(keys))}"
        parameters = {"keys": keys, "reread": reread, "publish": not reread}
        return redirect(start(FinishDrafts.name, request.user, title, parameters))

    def _group_page(self, request: HttpRequest, group: Group) -> HttpResponse:
        lacking, form = drafts.drafts_lacking(group.lack), self._form(request, group)
        posted, problem = request.POST, ""
        ticked = set(posted.getlist("key"))
        if form and form.is_valid():
            keys = list(lacking.values_list("key", flat=True))
            keys = keys if "all" in posted else [key for key in keys if key in ticked]
            if keys and form.values():
                return self._fill(request, group, keys, form)
            problem = (
                say("Say what they lack.") if keys else say("Tick some graffiti, or fill in all.")
            )
        return render_page(
            request,
            "graffiti/completion_group.html",
            title=say_counted(
                "{count:,} lacks {wanted}",
                "{count:,} lack {wanted}",
                group.size,
                wanted=group.wanted,
            ),
            opts=self.opts,
            group=group,
            form=form,
            media=self.admin.media + form.media if form else "",
            problem=problem,
            listed=Graffito.objects.filter(pk__in=lacking.values("key"))
            .order_by("pk")
            .values("pk", "localization__location", "text_note__text", "frame__figure")[
                :MOST_TO_TICK
            ],
            ticked=ticked,
            comment=posted_comment(request),
            may_publish=self._may_publish(request),
        )

    def _form(self, request: HttpRequest, group: Group) -> DocumentForm | None:
        part, _, fields = group.lack
        if not fields:
            return None
        shape = self.record_type.shape.children[part]
        form_class = form_class_for(shape, Section(part, fields), self.admin.form_fields)
        return form_class(request.POST or None, "value", shape.blank, Describer())

    def _fill(
        self, request: HttpRequest, group: Group, keys: list[str], form: DocumentForm
    ) -> HttpResponse:
        parameters = {
            "kind": self.record_type.kind,
            "keys": keys,
            "edit": list(BulkEdit(Verb.FILL.value, group.lack.part, value=form.values())),
            "credits": {},
            "skip_invalid": False,
            "publish": "publish" in request.POST,
        }
        title = say("Fill in {wanted}: {counted}", wanted=group.wanted, counted=counted(len(keys)))
        comment = posted_comment(request)
        return redirect(start("bulk-edit", request.user, title, parameters, comment=comment))
