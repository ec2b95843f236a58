"""The Content Security Policy: should markup ever slip into a page, it cannot run a script."""

import re

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from curation.faces.serving.proxy import Handler


def content_security_policy(get_response: Handler) -> Handler:
    """A view that other sites may frame says so with Django's `@xframe_options_exempt`."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        tile_urls = [settings.CURATION_TILE_URL, *(t["url"] for t in settings.CURATION_TILE_LAYERS)]
        tile_urls += settings.CURATION_PHOTO_URLS.values()
        tile_sources = dict.fromkeys(filter(None, map(_tile_source, tile_urls)))
        directives = [
            "default-src 'self'",
            "script-src 'self'",
            # Leaflet, the form widgets and the API browser set styles on their elements.
            "style-src 'self' 'unsafe-inline'",
            # Depictions are links to images anywhere on the web.
            " ".join(["img-src 'self' data: blob: https:", *tile_sources]),
            "object-src 'none'",
            "base-uri 'none'",
        ]
        # Signing in posts to us, and is sent on through whichever hosts the provider uses.
        if not getattr(request, "offers_sign_in", False):
            directives.append("form-action 'self'")
        if not getattr(response, "xframe_options_exempt", False):
            directives.append("frame-ancestors 'none'")
        response.headers.setdefault("Content-Security-Policy", "; ".join(directives))
        return response

    return middleware


def _tile_source(template: str) -> str:
    """`http://{s}.tiles.example/{z}/{x}/{y}.png` gives `http://*.tiles.example`."""
    found = re.match(r"(?:(https?:))?//([^/]*\}[\w-]*\.)?([\w.-]+(?::\d+)?)(?:/|$)", template)
    if not found:
        return ""
    scheme, varying, host = found.groups()
    return f"{scheme + '//' if scheme else ''}{'*.' if varying else ''}{host}"
