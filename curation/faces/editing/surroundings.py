"""What the editor's map shows round a geometry, and where its box can jump to."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, JsonResponse
from django.utils.text import Truncator

from curation.faces.api.filters import CoordinatesField
from curation.faces.editing.admin_pages import json_for_page
from curation.faces.editing.sections import token_of
from curation.ground.fields import GeometryField
from curation.ground.positions import parse_position
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_types
from curation.services.publishing import queries
from curation.services.publishing.models import Listing

MOST_NEIGHBOURS, MOST_CHOICES = 150, 8


class Question(forms.Form):
    of = forms.CharField(required=False, max_length=500)
    """The record that is being edited."""
    view = CoordinatesField(names=("west", "south", "east", "north"), required=False)
    text = forms.CharField(required=False, max_length=2000)


def surroundings(request: HttpRequest) -> JsonResponse:
    """For a `text`, the positions that it may mean. For a `view`, the records in it.

    With neither, the record's own geometries.
    """
    drawn, field = _drawn_type()
    if not request.user.has_module_perms(drawn.model._meta.app_label):
        raise PermissionDenied
    if not (question := Question(request.GET)).is_valid():
        return json_for_page(question.errors, status=400)
    key, view, text = (question.cleaned_data[name] for name in ("of", "view", "text"))
    located = Listing.objects.filter(kind=drawn.root.kind, longitude__isnull=False)
    located = located.exclude(status=Status.WITHDRAWN)
    if text:
        return json_for_page(_meanings(text, located))
    if view:
        west, south, east, north = view
        off_centre = (F("longitude") - (west + east) / 2) ** 2
        off_centre += (F("latitude") - (south + north) / 2) ** 2
        near = located.filter(queries.in_box(view)).exclude(key=key).order_by(off_centre)
        return json_for_page({"points": _points(near[:MOST_NEIGHBOURS])})
    shapes = [
        {
            "prefix": f"{drawn.kind}-{token_of(found)}",
            "title": drawn.label(found.key, found.document),
            "geometry": found.document[field],
        }
        for found in store.owned_by(drawn, [key]).get(key, ())
        if found.document[field] and found.document["status"] != Status.WITHDRAWN
    ]
    return json_for_page({"shapes": shapes, "points": _points(located.filter(key=key))})


def _meanings(text: str, located: QuerySet[Listing]) -> dict[str, Any]:
    try:
        return {"position": parse_position(text)}
    except ValueError as error:
        named = located.filter(queries.named(text, drafts=True) | Q(key=text))
        if points := _points(named.order_by(queries.relevance(text), "title")[:MOST_CHOICES]):
            return {"points": points}
        has_figures = any(map(str.isdecimal, text))
        return {"error": str(error) if has_figures else say("No place on the map has this name.")}


def _points(listings: QuerySet[Listing]) -> list[dict[str, Any]]:
    rows = listings.values_list("title", "summary", "longitude", "latitude")
    return [
        {"title": title, "note": Truncator(summary).chars(60), "position": position}
        for title, summary, *position in rows
    ]


def _drawn_type() -> tuple[RecordType, str]:
    return next(
        (own, name)
        for own in record_types()
        for name, field in own.shape.fields.items()
        if own.owner_field and isinstance(field, GeometryField)
    )
