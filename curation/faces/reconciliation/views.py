from collections.abc import Callable, Mapping
from typing import Any

import orjson
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.clickjacking import xframe_options_exempt
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.exceptions import ParseError
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from curation.faces.api.base import PublicView
from curation.faces.api.routes import DETAIL, TEXT
from curation.faces.reconciliation import extension, results, suggestions
from curation.faces.reconciliation.entities import published_facts
from curation.faces.reconciliation.manifest import manifest
from curation.faces.reconciliation.queries import Malformed, read_batch

_SUGGESTERS = {
    "entity": suggestions.entities,
    "property": suggestions.properties,
    "type": suggestions.types,
}
_QUERIES = OpenApiParameter("queries", description='JSON, like {"q0": {"query": "Abingdon"}}.')
_EXTEND = OpenApiParameter("extend", description="JSON: the `ids` and `properties` to fetch.")
_TYPE = OpenApiParameter("type", description="place or person.")
_FORM = {"type": "object", "properties": {"queries": TEXT, "extend": TEXT}}


def _described(name: str, summary: str, *parameters: OpenApiParameter, **more: Any) -> Callable:
    responses = {200: OpenApiTypes.OBJECT, 400: DETAIL} | more.pop("responses", {})
    return extend_schema(
        operation_id=f"reconcile_{name}",
        summary=summary,
        description="As the W3C Reconciliation Service API 0.2 specifies.",
        tags=["reconcile"],
        parameters=list(parameters),
        responses=responses,
        **more,
    )


class ServiceView(PublicView):
    parser_classes = (FormParser, MultiPartParser)

    @_described("get", "The manifest, or the answer to a request", _QUERIES, _EXTEND)
    def get(self, request: Request) -> Response:
        return self._answer(request.query_params)

    @_described(
        "post",
        "Reconcile a batch of queries, or fetch properties",
        request={"application/x-www-form-urlencoded": _FORM},
        responses={415: DETAIL},
    )
    def post(self, request: Request) -> Response:
        return self._answer(request.POST or request.query_params)

    def _answer(self, given: Mapping[str, Any]) -> Response:
        try:
            if "queries" in given:
                return Response(results.answer(read_batch(_json(given, "queries"))))
            if "extend" in given:
                return Response(extension.extend(_json(given, "extend")))
        except Malformed as error:
            raise ParseError(str(error)) from error
        if self.request.method == "POST":
            raise ParseError('Send a form with the field "queries" or "extend", holding JSON.')
        return Response(manifest(self.request.build_absolute_uri(reverse("reconcile")).rstrip("/")))


class SuggestView(PublicView):
    @_described(
        "suggest",
        "Complete the name of a record, a property or a type",
        OpenApiParameter("what", location=OpenApiParameter.PATH, enum=list(_SUGGESTERS)),
        OpenApiParameter("prefix"),
        OpenApiParameter("cursor", int, description="How many suggestions to skip."),
        _TYPE,
        responses={404: DETAIL},
    )
    def get(self, request: Request, what: str) -> Response:
        prefix, kind = (request.query_params.get(name, "") for name in ("prefix", "type"))
        return Response({"result": _SUGGESTERS[what](prefix, kind, _count(request, "cursor") or 0)})


class PropertiesView(PublicView):
    @_described("properties", "What can be fetched", _TYPE, OpenApiParameter("limit", int))
    def get(self, request: Request) -> Response:
        kind, limit = request.query_params.get("type", ""), _count(request, "limit")
        proposed = [known.as_json() for known in extension.properties_of(kind)[:limit]]
        return Response(
            {"type": kind, "properties": proposed} | ({"limit": limit} if limit else {})
        )


@method_decorator(xframe_options_exempt, name="dispatch")
class PreviewView(PublicView):
    @_described(
        "preview",
        "A small page about one record, to show in a frame",
        OpenApiParameter("id", required=True),
        responses={
            (200, "text/html"): OpenApiTypes.STR,
            (404, "text/html"): OpenApiResponse(OpenApiTypes.STR, "No published record."),
        },
    )
    def get(self, request: Request) -> HttpResponse:
        given = request.query_params.get("id", "")
        if not (found := published_facts([given]).get(given)):
            return render(request, "matching/preview.html", status=404)
        matchable, facts = found
        rows = [
            (known.name, facts[known.id])
            for known in matchable.properties
            if facts[known.id] and known.shown
        ]
        return render(request, "matching/preview.html", {"facts": facts, "rows": rows})


def _json(given: Mapping[str, Any], name: str) -> Any:
    try:
        return orjson.loads(given[name])
    except orjson.JSONDecodeError as error:
        raise Malformed(f'"{name}" is not JSON: {error}.') from error


def _count(request: Request, name: str) -> int | None:
    text = request.query_params.get(name)
    if text is not None and not (text.isdecimal() and len(text) <= 9):
        raise ParseError(f'"{name}" must be a whole number, zero or more.')
    return int(text) if text else None
