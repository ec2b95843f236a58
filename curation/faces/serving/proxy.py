"""Living behind a reverse proxy."""

import ipaddress
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.http.request import split_domain_port

Handler = Callable[[HttpRequest], HttpResponse]


def client_address(get_response: Handler) -> Handler:
    """Make REMOTE_ADDR the caller's address, so that throttles do not count everyone as one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if proxies := settings.CURATION_PROXY_COUNT:
            # Each of our proxies appends one address; whatever comes before is the caller's claim.
            hops = request.headers.get("X-Forwarded-For", "").split(",")
            with suppress(IndexError, ValueError):
                request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(hops[-proxies].strip()))
        return get_response(request)

    return middleware


def require_https(get_response: Handler) -> Handler:
    """Like SECURE_SSL_REDIRECT, but the site still answers on its own machine, past the proxy."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.CURATION_HTTPS and not request.is_secure() and request.path != "/healthz":
            host = request.get_host()
            if split_domain_port(host)[0] not in settings.CURATION_LOOPBACK_HOSTS:
                return HttpResponsePermanentRedirect(f"https://{host}{request.get_full_path()}")
        return get_response(request)

    return middleware
