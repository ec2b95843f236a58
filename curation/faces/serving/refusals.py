"""Requests turned away with a reason: too large, too many, or the database is away or read-only."""

import logging
import time
from collections.abc import Sequence

from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.views import defaults

from curation.faces.serving.proxy import Handler
from curation.ground.database.errors import OUTAGES, explain, is_read_only
from curation.ground.limits import LimitExceeded, check_limit
from curation.ground.wording import say

logger = logging.getLogger(__name__)

_API = "/api/"
_MINUTE, _HOUR = 60, 3600


def limit_upload_size(get_response: Handler) -> Handler:
    """Refuse on the declared length, before any of the body is read or written to disk."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        try:
            check_limit("CURATION_MAX_UPLOAD_BYTES", int(length) if length.isdecimal() else 0)
        except LimitExceeded as excess:
            return _refusal(request, 413, str(excess))
        return get_response(request)

    return middleware


def refuse_null_characters(get_response: Handler) -> Handler:
    """PostgreSQL cannot compare text that holds one, and any parameter may end up in a query."""

    def middleware(request: HttpRequest) -> HttpResponse:
        message = say("An address cannot hold a null character.")
        if "\x00" in request.path_info:
            return _refusal(request, 404, message)
        if "%00" in request.META.get("QUERY_STRING", ""):
            names = [
                name for name, texts in request.GET.lists() if "\x00" in "".join([name, *texts])
            ]
            return _refusal(request, 400, message, parameters=names)
        return get_response(request)

    return middleware


def limit_request_rate(get_response: Handler) -> Handler:
    """Count anonymous API calls by address, in each process's memory: a count costs no query."""

    def middleware(request: HttpRequest) -> HttpResponse:
        limit = settings.CURATION_MAX_REQUESTS_PER_MINUTE
        if not limit or not request.path_info.startswith(_API) or _is_staff(request):
            return get_response(request)
        minute, second = divmod(int(time.time()), _MINUTE)
        # Only the view can judge a token, so calls with one are counted apart, if it fails.
        has_token = "Authorization" in request.headers
        key = f"requests:{minute}:{has_token}:{request.META.get('REMOTE_ADDR')}"
        if cache.get(key, 0) >= limit:
            message = say(
                "This is over the limit on request rate, which is {limit:,} a minute. The "
                "environment variable CURATION_MAX_REQUESTS_PER_MINUTE raises it.",
                limit=limit,
            )
            return _refusal(request, 429, message, retry_after=_MINUTE - second)
        response = get_response(request)
        is_known = has_token and request.user and request.user.is_authenticated
        if not is_known and not cache.add(key, 1, 2 * _MINUTE):
            cache.incr(key)
        return response

    return middleware


def count_this_hour(request: HttpRequest, limit: str) -> None:
    """By address, in each process's memory. Raises LimitExceeded."""
    key = f"{limit}:{int(time.time()) // _HOUR}:{request.META.get('REMOTE_ADDR')}"
    check_limit(limit, 1 if cache.add(key, 1, _HOUR) else cache.incr(key))


class DatabaseOutageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if is_read_only(error):
            message = say(
                "This server has a read-only copy of the site. Use the site's main address."
            )
            return _refusal(request, 503, message)
        if not isinstance(error, OUTAGES):
            return None
        logger.error("%s %s: %s", request.method, request.path, explain(error))
        message = say(
            "The database is not available just now. Wait a moment, then reload this page."
        )
        return _refusal(request, 503, message, retry_after=5)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, TooManyFilesSent):
        return _refusal(
            request,
            413,
            say(
                "{limitexceeded} Or zip them.",
                limitexceeded=LimitExceeded("CURATION_MAX_UPLOAD_FILES"),
            ),
        )
    return defaults.bad_request(request, exception)


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = say(
        "Too many failed logins. Try again in {seconds} minutes.", seconds=seconds // _MINUTE
    )
    return _refusal(request, 429, message, retry_after=seconds)


def _is_staff(request: HttpRequest) -> bool:
    # Merely looking at the session would make every response vary by cookie.
    return settings.SESSION_COOKIE_NAME in request.COOKIES and request.user.is_staff


def _refusal(
    request: HttpRequest,
    status: int,
    message: str,
    retry_after: int = 0,
    parameters: Sequence[str] = (),
) -> HttpResponse:
    headers = {"Retry-After": str(retry_after)} if retry_after else {}
    if request.path_info.startswith(_API):
        headers["Access-Control-Allow-Origin"] = "*"
        body: dict[str, object] = dict.fromkeys(parameters, (message,)) or {"detail": message}
        return JsonResponse(body, status=status, headers=headers)
    # No context processor runs, since one would read the user from the database.
    context = {"request": request, "message": message, "is_explained": True}
    page = render_to_string(f"{status}.html", context)
    return HttpResponse(page, status=status, headers=headers)
