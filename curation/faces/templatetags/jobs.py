from typing import Any

from django import template
from django.db.models import Q

from curation.faces.editing.menu import menu
from curation.faces.jobs.job_page import progress_of
from curation.records.documents.record_types import record_type
from curation.records.writing.permissions import may_import
from curation.records.writing.report import Conflict
from curation.services.describing import Describer
from curation.services.jobs.lifecycle import visible_jobs
from curation.services.jobs.models import ACTIVE

register = template.Library()

_JOBS_AT_HOME = 6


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
