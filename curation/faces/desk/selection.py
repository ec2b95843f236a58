"""What the pages that act on the records chosen in a list have in common."""

from typing import Any

from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from curation.faces.editing.admin_pages import posted_comment, render_page
from curation.ground.wording import say
from curation.services.jobs.lifecycle import start

_EXAMPLES = 5


class SelectionPage:
    """Each step posts to the list again, with the same choice of records."""

    def __init__(self, admin: Any, request: HttpRequest, records: QuerySet) -> None:
        self.admin, self.request, self.type = admin, request, admin.record_type
        self.records = records.filter(merged_into="")

    @property
    def counted(self) -> str:
        count, meta = self.records.count(), self.admin.opts
        noun = meta.verbose_name if count == 1 else meta.verbose_name_plural
        return say("{count:,} {what}", count=count, what=noun)

    def render(self, template: str, **context: Any) -> HttpResponse:
        posted = self.request.POST
        return render_page(
            self.request,
            template,
            opts=self.admin.opts,
            examples=[str(record) for record in self.records[: _EXAMPLES + 1]],
            action=posted["action"],
            selected=posted.getlist(ACTION_CHECKBOX_NAME),
            select_across=posted.get("select_across", "0"),
            comment=posted_comment(self.request),
            skip_invalid="_skip_invalid" in posted,
            **context,
        )

    def start(self, job: str, title: str, edit: tuple[Any, ...]) -> HttpResponse:
        parameters = {
            "kind": self.type.kind,
            "keys": list(self.records.order_by("pk").values_list("pk", flat=True)),
            "edit": list(edit),
            "credits": self.admin.credits(self.request),
            "skip_invalid": "_skip_invalid" in self.request.POST,
        }
        comment = posted_comment(self.request)
        return redirect(start(job, self.request.user, title, parameters, comment=comment))
