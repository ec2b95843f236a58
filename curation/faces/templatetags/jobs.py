from typing import Any

from django import template
from django.db.models import Q
from django.urls import reverse
from django.utils.html import escape, format_html, format_html_join

from curation.faces.editing.menu import menu
from curation.faces.jobs.forms import ImportOptionsForm
from curation.faces.jobs.job_page import progress_of
from curation.ground.text import FLAGS_IN_A_MESSAGE
from curation.ground.wording import say, translated
from curation.records.documents.record_types import record_type
from curation.records.writing.permissions import may_import
from curation.records.writing.report import Conflict
from curation.services.describing import Describer
from curation.services.jobs.lifecycle import visible_jobs
from curation.services.jobs.models import ACTIVE, IDLE

register = template.Library()

_JOBS_AT_HOME = 6
_CONTROLS = {"as": "kind", "no-header": "header_row"}
_ON_THE_COLUMNS_PAGE = ("kind", "header_row", "crs", "map", "date_order", "source")


@register.inclusion_tag("jobs/menu.html", takes_context=True)
def admin_menu(context: template.Context, counted: bool = False) -> dict[str, Any]:
    return {"groups": menu(context["request"], context["available_apps"], counted=counted)}


@register.inclusion_tag("jobs/home.html", takes_context=True)
def upload_box_and_jobs(context: template.Context) -> dict[str, Any]:
    user = context["request"].user
    jobs = visible_jobs(user).select_related("owner").defer("parameters", "answers")
    latest = jobs.filter(owner=user).values("pk")[:_JOBS_AT_HOME]
    shown = jobs.filter(Q(state__in=ACTIVE) | Q(pk__in=latest))
    return {
        "user": user,
        "may_import": may_import(user),
        "jobs": [(job, progress_of(job) if job.is_active else None) for job in shown],
    }


@register.simple_tag(takes_context=True)
def conflict_sides(context: Any, conflict: Conflict) -> list[str]:
    describer = context.render_context.dicts[0].setdefault("describer", Describer())
    sides = (conflict.base, conflict.current, conflict.proposed)
    return [describer.text(record_type(conflict.kind).shape, conflict.path, side) for side in sides]


@register.simple_tag(takes_context=True)
def with_controls(context: Any, message: str) -> str:
    """A message with a link to the control for each flag that it names."""
    view = context["view"]
    parts = FLAGS_IN_A_MESSAGE.split(translated(message))
    pieces = [escape(parts[0])]
    for flag, text in zip(parts[1::2], parts[2::2], strict=True):
        name = _CONTROLS.get(flag, flag.replace("-", "_"))
        if view.may_map and name in _ON_THE_COLUMNS_PAGE:
            link = reverse("admin:jobs_job_columns", args=[view.job.pk]), say("check the columns")
            pieces.append(format_html(' (<a href="{}">{}</a>)', *link))
        elif view.is_owner and view.job.state in IDLE and name in ImportOptionsForm.base_fields:
            label = ImportOptionsForm()[name].label
            option = name, label, say("among the options")
            pieces.append(format_html(' (<a href="#id_{}">{}</a>, {})', *option))
        pieces.append(escape(text))
    return format_html_join("", "{}", zip(pieces))
