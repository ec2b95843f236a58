"""What every public API view has in common: anonymous, JSON, open to other origins."""

import hashlib
from collections.abc import Iterable
from typing import Any, cast

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response, patch_vary_headers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.views import APIView

_LINKED_TYPES = ("application/ld+json", "application/geo+json")


class AlwaysJson(DefaultContentNegotiation):
    """Gazetteer clients send all manner of Accept headers, and each of them wants our JSON."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class PublicView(APIView):
    authentication_classes = ()
    permission_classes = ()
    content_negotiation_class = AlwaysJson

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        return allow_any_origin(super().finalize_response(request, response, *args, **kwargs))


def allow_any_origin(response: HttpResponseBase) -> HttpResponseBase:
    response["Access-Control-Allow-Origin"] = "*"
    response["Access-Control-Allow-Headers"] = "Accept, Content-Type, If-None-Match"
    response["Access-Control-Expose-Headers"] = "ETag"
    return response


def json_type(request: HttpRequest) -> str:
    accepted = request.headers.get("Accept", "")
    return next((name for name in _LINKED_TYPES if name in accepted), "application/json")


def json_response(request: HttpRequest, body: bytes) -> HttpResponseBase:
    """Finished JSON, or 304 if the client has it."""
    return with_etag(request, HttpResponse(body, content_type=json_type(request)), body)


def with_etag(request: HttpRequest, response: HttpResponseBase, state: bytes) -> HttpResponseBase:
    response["ETag"] = f'"{hashlib.blake2b(state, digest_size=12).hexdigest()}"'
    response["Cache-Control"] = "no-cache"
    patch_vary_headers(response, ["Accept"])
    answer = get_conditional_response(request, response["ETag"], None, cast(HttpResponse, response))
    return answer or response
