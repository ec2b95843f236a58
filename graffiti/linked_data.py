"""A Cadmus item as JSON-LD: the same members, under a context of our own."""

import orjson
from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from curation.publishing.api.base import PublicView, with_etag
from curation.publishing.api.routes import NOT_MODIFIED
from curation.publishing.uris import BASE, with_base_url

CONTEXT_PATH = "api/contexts/graffiti.jsonld"
HEAD = {"@context": f"{BASE}/{CONTEXT_PATH}", "@type": "crm:E25_Human-Made_Feature"}

# Cadmus publishes no IRIs for its members, so all that are not named here fall under ours.
_CONTEXT = {
    "@vocab": f"{BASE}/{CONTEXT_PATH}#",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "dct": "http://purl.org/dc/terms/",
    "uri": "@id",
    "title": "dct:title",
    "description": "dct:description",
    "place": "dct:spatial",
    **{name: {"@container": "@list"} for name in ("lines", "authors", "contributors", "pieces")},
}


class ContextView(PublicView):
    @extend_schema(
        operation_id="graffiti_context_retrieve",
        summary="The JSON-LD context of our graffiti",
        tags=["contexts"],
        responses={(200, "application/ld+json"): {"type": "object"}, 304: NOT_MODIFIED},
    )
    def get(self, request: Request) -> HttpResponseBase:
        body = with_base_url(orjson.dumps({"@context": _CONTEXT}, option=orjson.OPT_INDENT_2))
        return with_etag(request, HttpResponse(body, content_type="application/ld+json"), body)
