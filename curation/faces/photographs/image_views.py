"""IIIF's Image API. To a reader, the image of a draft is one that was never there."""

import logging
from collections.abc import Callable
from typing import Any

import orjson
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils.cache import get_conditional_response
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from curation.faces.api.base import allow_any_origin
from curation.records.writing.permissions import may
from curation.services.images.models import Image
from curation.services.images.rendering import rendered
from curation.services.images.requests import MEDIA_TYPES, RequestError, read_request
from curation.services.images.tiling import ImageError
from curation.services.photographs.iiif import IMAGE_CONTEXT, image_information
from curation.services.photographs.models import photographed_types
from curation.services.photographs.showing import images_of, service_path
from curation.services.publishing.uris import absolute

logger = logging.getLogger(__name__)
View = Callable[..., HttpResponseBase]


def sees_drafts(user: Any) -> bool:
    is_staff = user.is_active and user.is_staff
    return is_staff and any(may(user, "view", own) for own in photographed_types())


def json_type(request: HttpRequest, context: str) -> str:
    accepted = request.headers.get("Accept", "")
    is_plain = "application/json" in accepted and "ld+json" not in accepted
    return "application/json" if is_plain else f'application/ld+json;profile="{context}"'


def _of_visible_image(view: View) -> View:
    @csrf_exempt
    @require_http_methods(["GET", "HEAD", "OPTIONS"])
    def guarded(request: HttpRequest, digest: str, **parameters: str) -> HttpResponseBase:
        image = public = images_of([digest], drafts=False).get(digest)
        if not public and sees_drafts(request.user):
            image = images_of([digest], drafts=True).get(digest)
        response = (
            view(request, image, **parameters)
            if image
            else _refusal(404, "There is no such image.")
        )
        # Asked for again each time, so that withdrawing a record takes its photographs along.
        response["Cache-Control"] = "no-cache" if public else "private, no-cache"
        return allow_any_origin(response)

    return guarded


@_of_visible_image
def base_uri(request: HttpRequest, image: Image) -> HttpResponse:
    location = absolute(f"{service_path(image.digest)}/info.json")
    return HttpResponseRedirect(location, status=303)


@_of_visible_image
def information(request: HttpRequest, image: Image) -> HttpResponse:
    body = orjson.dumps(image_information(image))
    return HttpResponse(body, json_type(request, IMAGE_CONTEXT), headers={"Vary": "Accept"})


@_of_visible_image
def picture(request: HttpRequest, image: Image, **parameters: str) -> HttpResponseBase:
    etag = f'"{image.digest[:24]}"'  # What one address gives never changes.
    try:
        asked = read_request(image.pyramid, **parameters)
        return get_conditional_response(request, etag) or HttpResponse(
            rendered(image, asked), MEDIA_TYPES[asked.format], headers={"ETag": etag}
        )
    except RequestError as error:
        return _refusal(error.status, str(error))
    except ImageError as error:
        logger.error("Image %s: %s", image.digest, error)
        return _refusal(503, "This image cannot be read just now. The server's log says why.")


def _refusal(status: int, message: str) -> HttpResponse:
    return HttpResponse(message, "text/plain; charset=utf-8", status)
