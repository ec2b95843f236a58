"""/api/search/: published records of every type, best first."""

import orjson
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from curation.faces.api.base import PublicView, json_response
from curation.faces.api.pagination import KeyPagination
from curation.services.publishing.publishers import publisher
from curation.services.search.finding import best
from curation.services.search.hits import Hit, How
from curation.services.search.questions import LONGEST_TEXT, Question, every_kind

LAST_PAGE = 10_000
_FLAGS = {"": False, "false": False, "true": True}
_TEXT = {"type": "string"}
_MEMBERS = dict.fromkeys(("type", "id", "uri", "title", "matched"), _TEXT) | {
    "how": {"type": "string", "enum": [how.value for how in How]}
}
_ANSWER = {
    "results": {
        "type": "array",
        "items": {"type": "object", "required": list(_MEMBERS), "properties": _MEMBERS},
    },
    "next": {"type": "string", "nullable": True},
}


class _PageSize(KeyPagination):
    page_size = 20


class RankedSearch(PublicView):
    @extend_schema(
        operation_id="search",
        summary="Records of every type, best first",
        parameters=[
            OpenApiParameter(
                "q",
                required=True,
                description=f"A name, words, an id or a URI: {LONGEST_TEXT} characters at most.",
            ),
            OpenApiParameter("type", description="place, person, graffito or work."),
            OpenApiParameter(
                "suggest", bool, description="Stop at names, if any has words that begin so."
            ),
            OpenApiParameter("page", int, description=f"From 1 to {LAST_PAGE}."),
            OpenApiParameter("page_size", int, description=f"Default: {_PageSize.page_size}."),
        ],
        responses={
            200: {"type": "object", "required": list(_ANSWER), "properties": _ANSWER},
            400: {"type": "object"},
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        question, page = _question(request), _page(request)
        size = _PageSize().get_page_size(request)
        if (typing := _FLAGS.get(request.query_params.get("suggest", ""))) is None:
            raise ValidationError({"suggest": ["Give true or false."]})
        hits = best(question, size + 1, (page - 1) * size, typing=typing)
        following = None
        if len(hits) > size and page < LAST_PAGE:
            following = replace_query_param(request.build_absolute_uri(), "page", page + 1)
        answer = {"results": list(map(_result, hits[:size])), "next": following}
        return json_response(request, orjson.dumps(answer))


def _question(request: Request) -> Question:
    text, kind = request.query_params.get("q", "").strip(), request.query_params.get("type", "")
    if not 0 < len(text) <= LONGEST_TEXT:
        raise ValidationError({"q": [f"Give a text of 1 to {LONGEST_TEXT} characters."]})
    if kind and kind not in every_kind():
        raise ValidationError({"type": [f"Use one of {', '.join(every_kind())}."]})
    return Question(text, (kind,) if kind else every_kind())


def _page(request: Request) -> int:
    text = request.query_params.get("page") or "1"
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and 0 < int(text) <= LAST_PAGE):
        raise ValidationError({"page": [f"Give a whole number from 1 to {LAST_PAGE}."]})
    return int(text)


def _result(hit: Hit) -> dict[str, str]:
    return {
        "type": hit.kind,
        "id": hit.key,
        "uri": publisher(hit.kind).uri(hit.key),
        "title": hit.title,
        "matched": hit.matched,
        "how": hit.how.value,
    }
