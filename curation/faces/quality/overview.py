"""The data quality page."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.formats import date_format

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.quality.list_filter import QualityFilter
from curation.ground.wording import say
from curation.records.documents.record_types import RecordType, record_types
from curation.records.vocabularies.models import Term
from curation.records.writing.permissions import may
from curation.services.quality.checks import Check, checks_of
from curation.services.quality.counting import counts

VIEW_TERMS = "vocabularies.view_term"


class Finding(NamedTuple):
    label: str
    advice: str
    number: int | None
    url: str


def may_see_quality(user: Any) -> bool:
    return bool(_checked_types(user) or user.has_perm(VIEW_TERMS))


def overview(request: HttpRequest) -> HttpResponse:
    require(may_see_quality(request.user))
    types = _checked_types(request.user)
    checks = [check for t in types for check in checks_of(t.kind).values()]
    numbers, taken = counts(checks)
    if len(numbers) < len(checks):
        messages.info(
            request, say("The records are being counted. Each list is up to date already.")
        )
    elif taken:
        when = date_format(taken, "DATETIME_FORMAT")
        messages.info(
            request, say("These counts are from {when} UTC. Each list is up to date.", when=when)
        )
    groups = {str(t.model._meta.verbose_name_plural): list(_findings(t, numbers)) for t in types}
    if request.user.has_perm(VIEW_TERMS):
        groups["vocabularies"] = [_unreviewed_terms()]
    return render_page(request, "quality/overview.html", title=say("Data quality"), groups=groups)


def _checked_types(user: Any) -> list[RecordType]:
    return [t for t in record_types() if checks_of(t.kind) and may(user, "view", t)]


def _findings(record_type: RecordType, numbers: Mapping[Check, int]) -> Iterator[Finding]:
    meta = record_type.model._meta
    page = f"admin:{meta.app_label}_{meta.model_name}_changelist"
    for check in checks_of(record_type.kind).values():
        url = reverse(page, query={QualityFilter.parameter_name: check.key})
        yield Finding(check.label, check.advice, numbers.get(check), url)


def _unreviewed_terms() -> Finding:
    return Finding(
        say("Unreviewed terms"),
        say("Imported files brought them. Approve each, or merge it into the term that it means."),
        Term.objects.filter(reviewed=False).count(),
        reverse("quality-terms"),
    )
