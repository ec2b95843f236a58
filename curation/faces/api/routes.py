"""The URLs of a ListingViewSet, with their description for OpenAPI."""

from typing import Any

import orjson
from django.http import HttpResponse, HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.request import Request

from curation.faces.api.base import PublicView, with_etag
from curation.faces.api.views import ListingViewSet
from curation.services.publishing.dialects import dialects_of
from curation.services.publishing.publishers import publisher
from curation.services.publishing.uris import with_base_url

Schema = dict[str, Any]

TEXT: Schema = {"type": "string"}
LINK: Schema = {"type": "string", "format": "uri", "nullable": True}
DETAIL = OpenApiResponse(
    {"type": "object", "properties": {"detail": TEXT}}, "Why there is nothing."
)
BAD_PARAMETER = OpenApiResponse(
    {"type": "object", "additionalProperties": {"type": "array", "items": TEXT}},
    "What is wrong with each parameter, by its name.",
)
NOT_MODIFIED = OpenApiResponse(description="The ETag still holds.")
_MISSING = {301: OpenApiResponse(description="Merged into another."), 404: DETAIL, 410: DETAIL}
_XML: dict[Any, Any] = {(200, "application/xml"): TEXT}
_VERSION: Schema = {
    "type": "object",
    "properties": {
        **dict.fromkeys(("type", "id", "title"), TEXT),
        "time": {"type": "string", "format": "date-time"},
        "version": {"type": "integer"},
        "action": {"type": "string", "enum": ["published", "updated", "withdrawn"]},
        "fields": {"type": "array", "items": TEXT},
    },
}


def object_with_list(key: str, item: Schema, **members: Schema) -> Schema:
    properties = {key: {"type": "array", "items": item}, **members}
    return {"type": "object", "required": list(properties), "properties": properties}


def listing_routes(viewset: type[ListingViewSet], entry: Schema) -> list[URLPattern]:
    """The routes under /api/, given the JSON Schema of one entry."""
    route = publisher(viewset.kind).route
    view = _described(viewset, entry).as_view
    return [
        path(f"{route}/", view({"get": "list"}), name=f"api-{route}"),
        path(f"{route}/dump/", view({"get": "dump"}), name=f"api-{route}-dump"),
        path(
            f"{route}/<path:id>/versions/", view({"get": "versions"}), name=f"api-{route}-versions"
        ),
        path(f"{route}/<path:id>/", view({"get": "retrieve"}), name=f"api-{route}-detail"),
    ]


def context_route(name: str, context: dict[str, Any], summary: str) -> URLPattern:
    """/api/contexts/NAME.jsonld"""
    document = orjson.dumps({"@context": context}, option=orjson.OPT_INDENT_2)

    class ContextView(PublicView):
        @extend_schema(
            operation_id=f"contexts_{name}",
            summary=summary,
            tags=["contexts"],
            responses={(200, "application/ld+json"): {"type": "object"}, 304: NOT_MODIFIED},
        )
        def get(self, request: Request) -> HttpResponseBase:
            body = with_base_url(document)
            return with_etag(request, HttpResponse(body, content_type="application/ld+json"), body)

    return path(f"contexts/{name}.jsonld", ContextView.as_view(), name=f"api-context-{name}")


def _described(viewset: type[ListingViewSet], entry: Schema) -> type[ListingViewSet]:
    own = publisher(viewset.kind)
    form = OpenApiParameter("format", enum=list(dialects_of(own.kind)))
    any_form = OpenApiParameter("format", enum=[*dialects_of(own.kind), *viewset.other_formats])
    key = OpenApiParameter("id", location=OpenApiParameter.PATH)
    at = OpenApiParameter("at", description="An ISO 8601 time: the record as it stood then.")
    paging = [
        OpenApiParameter("cursor", description="From `next` or `previous`."),
        OpenApiParameter("page_size", int, description="100 unless given."),
    ]
    page = object_with_list(own.list_key, entry, next=LINK, previous=LINK)
    operations: dict[str, tuple[str, list[OpenApiParameter], Schema]] = {
        "list": (f"Published {own.route}, a page at a time", [form, *paging], page),
        "dump": (f"All published {own.route}", [form], object_with_list(own.list_key, entry)),
        "retrieve": (f"One {own.kind}", [key, any_form, at], entry),
        "versions": (f"The history of a {own.kind}", [key], object_with_list("results", _VERSION)),
    }
    methods = {}
    for action, (summary, parameters, schema) in operations.items():
        is_collection = key not in parameters
        methods[action] = extend_schema(
            operation_id=f"{own.route}_{action}",
            summary=summary,
            description="",
            tags=[own.route],
            parameters=parameters,
            filters=is_collection,
            responses={200: schema, 304: NOT_MODIFIED, 400: BAD_PARAMETER}
            | (_XML if any_form in parameters and viewset.other_formats else {})
            | ({} if is_collection else _MISSING),
        )(_copy(getattr(viewset, action)))
    return type(viewset.__name__, (viewset,), methods)


def _copy(method: Any) -> Any:
    """A function of its own for each type, since a description is attached to the function."""

    def action(self: ListingViewSet, *args: Any, **kwargs: Any) -> Any:
        return method(self, *args, **kwargs)

    return action
