"""Which language a request is answered in."""

from typing import Any

from django.conf import settings
from django.contrib.messages.storage.fallback import FallbackStorage
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.urls import get_resolver
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import cache_control
from django.views.i18n import JavaScriptCatalog

from curation.faces.serving.proxy import Handler
from curation.ground.wording import Message

_FOR_PROGRAMS = ("/api/", "/iiif/", "/healthz", "/sitemap")


def choose_language(get_response: Handler) -> Handler:
    """As Django's LocaleMiddleware, but what programs read never varies with the language."""
    # Now, or the first request's language would settle into whatever the views make on import.
    get_resolver().url_patterns  # noqa: B018

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith(_FOR_PROGRAMS):
            return get_response(request)
        language = translation.get_language_from_request(request)
        with translation.override(language):
            response = get_response(request)
        if response.get("Content-Type", "").startswith(("text/html", "application/json")):
            patch_vary_headers(response, ["Accept-Language", "Cookie"])
            response.headers.setdefault("Content-Language", language)
        return response

    return middleware


def switch(request: HttpRequest, code: str) -> HttpResponse:
    """A link and not a form, so that no public page needs a token or sets a cookie."""
    back = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(back, request.get_host())
    response = HttpResponseRedirect(back if is_ours and back.isprintable() else "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        _offered(code),
        max_age=settings.LANGUAGE_COOKIE_AGE,
        samesite="Lax",
        secure=settings.CURATION_HTTPS,
    )
    return response


@cache_control(public=True, max_age=3600)
def catalogue(request: HttpRequest, code: str) -> HttpResponseBase:
    with translation.override(_offered(code)):
        return JavaScriptCatalog.as_view(packages=["curation.faces"])(request)


def _offered(code: str) -> str:
    if code not in dict(settings.LANGUAGES):
        raise Http404
    return code


class TranslatingStorage(FallbackStorage):
    """A message waits for the next page as plain text, so it is translated now."""

    def add(self, level: int, message: Any, extra_tags: str | None = "") -> None:
        text = message.translated() if isinstance(message, Message) else message
        super().add(level, text, extra_tags)
