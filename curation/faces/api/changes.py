"""The feed of published changes, for harvesters."""

import re
from typing import Any

import orjson
from django.db.models import Max
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from curation.faces.api.base import PublicView, json_response
from curation.faces.api.pagination import KeyPagination
from curation.faces.api.routes import BAD_PARAMETER, LINK, NOT_MODIFIED, TEXT, object_with_list
from curation.services.publishing.models import PublishedChange
from curation.services.publishing.publishers import publisher, publishers
from curation.services.publishing.uris import absolute

LATEST = "latest"

_MEMBERS = {
    "cursor": {**TEXT, "description": "Asks for the changes after this one."},
    "time": {"type": "string", "format": "date-time"},
    "action": {"type": "string", "enum": PublishedChange.Action.values},
    "type": TEXT,
    "id": TEXT,
    "uri": {"type": "string", "format": "uri"},
    "url": {"type": "string", "format": "uri", "description": "The record in this API."},
}
_CHANGE = {"type": "object", "required": list(_MEMBERS), "properties": _MEMBERS}


class ChangeFeed(PublicView):
    @extend_schema(
        operation_id="changes_list",
        summary="Published changes, in the order of their commits",
        description="Keep the `cursor` of each answer and send it with the next request.",
        parameters=[
            OpenApiParameter(
                "cursor", description=f"From an earlier answer, or `{LATEST}` to start from now."
            ),
            OpenApiParameter("type", description="Only the changes to this type of record."),
            OpenApiParameter("page_size", int, description="100 unless given."),
        ],
        responses={
            200: object_with_list("results", _CHANGE, cursor=TEXT, next=LINK),
            304: NOT_MODIFIED,
            400: BAD_PARAMETER,
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        size = KeyPagination().get_page_size(request)
        # Ids are given out under a lock that lasts until the commit, so no smaller one can follow.
        latest = PublishedChange.objects.aggregate(last=Max("id"))["last"] or 0
        after = _position(request.query_params.get("cursor", ""), latest)
        changes = PublishedChange.objects.filter(id__gt=after, id__lte=latest, **_of_type(request))
        found = list(changes.order_by("id")[: size + 1])
        has_more = len(found) > size
        cursor = str(found[size - 1].pk if has_more else latest)
        following = replace_query_param(request.build_absolute_uri(), "cursor", cursor)
        body = {
            "cursor": cursor,
            "next": following if has_more else None,
            "results": [_entry(change) for change in found[:size]],
        }
        return json_response(request, orjson.dumps(body, option=orjson.OPT_UTC_Z))


def _position(cursor: str, latest: int) -> int:
    if cursor == LATEST:
        return latest
    if not re.fullmatch(r"[0-9]{0,18}", cursor):
        raise ValidationError({"cursor": [f"Give the `cursor` of an answer, or `{LATEST}`."]})
    if int(cursor or 0) > latest:
        message = "This is past the end of the feed. If the site was restored, harvest it afresh."
        raise ValidationError({"cursor": [message]})
    return int(cursor or 0)


def _of_type(request: Request) -> dict[str, str]:
    kind, known = request.query_params.get("type"), [found.kind for found in publishers()]
    if kind and kind not in known:
        raise ValidationError({"type": [f"Give one of {', '.join(known)}."]})
    return {"kind": kind} if kind else {}


def _entry(change: PublishedChange) -> dict[str, Any]:
    own = publisher(change.kind)
    return {
        "cursor": str(change.pk),
        "time": change.time,
        "action": change.action,
        "type": change.kind,
        "id": change.key,
        "uri": own.uri(change.key),
        "url": absolute(f"/api{own.path(change.key)}/"),
    }
