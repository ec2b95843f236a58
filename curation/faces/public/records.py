"""A record's URI: a page for people, JSON-LD for programs."""

from datetime import datetime
from typing import Any
from urllib.parse import unquote

import orjson
from django import forms
from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import (
    Http404,
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponsePermanentRedirect,
    JsonResponse,
)
from django.shortcuts import render
from django.urls import URLPattern, path
from django.utils.cache import patch_vary_headers
from django.utils.decorators import method_decorator
from django.views import View
from django.views.decorators.csrf import csrf_exempt

from curation.faces.admin_urls import record_url
from curation.faces.api.base import allow_any_origin, with_etag
from curation.faces.api.filters import TimeField
from curation.faces.api.lookup import Gone, Moved, public_listing
from curation.faces.public.citations import cite
from curation.faces.public.history import at_parameter, public_history
from curation.faces.public.pages import RecordPage, record_page, register_page
from curation.ground.database import sql
from curation.ground.wording import in_english, say
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import Bundle, Viewpoint

JSON_LD = "application/ld+json"
_JSON_TYPES = {JSON_LD, "application/json", "application/geo+json"}
_PAGE_TYPES = {"text/html", "application/xhtml+xml"}


def page_route(page: RecordPage) -> URLPattern:
    """Gives the records of one type their page, and their part in the search and the sitemap."""
    register_page(page)
    view = RecordView.as_view(kind=page.kind)
    return path(f"{page.publisher.route}/<path:key>", view, name=f"public-{page.kind}")


def wants_linked_data(request: HttpRequest) -> bool:
    if request.GET.get("format") == "jsonld":
        return True
    # By hand, since Django would not take a type with a JSON-LD `profile` for the plain one.
    for accepted in sorted(request.accepted_types, key=lambda found: -found.quality):
        name = f"{accepted.main_type}/{accepted.sub_type}"
        if name in _JSON_TYPES | _PAGE_TYPES:
            return name in _JSON_TYPES
    return False


# Nothing here writes, so a POST should hear "method not allowed" and not about its token.
@method_decorator(csrf_exempt, name="dispatch")
class RecordView(View):
    kind = ""

    @property
    def page(self) -> RecordPage:
        return record_page(self.kind)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response = super().dispatch(request, *args, **kwargs)
        patch_vary_headers(response, ["Accept"])
        return allow_any_origin(response)

    def get(self, request: HttpRequest, key: str) -> HttpResponseBase:
        try:
            with sql.snapshot():
                listing, viewpoint = self._listing(key), Viewpoint(at=self._time())
                if wants_linked_data(request):
                    return self._linked_data(listing, viewpoint)
                return self._page(listing, viewpoint)
        except Moved as moved:
            query = request.GET.urlencode()
            address = self.page.publisher.path(moved.key) + (query and f"?{query}")
            # A merge can be undone, and browsers would otherwise keep a 301 for ever.
            return HttpResponsePermanentRedirect(address, headers={"Cache-Control": "no-cache"})
        except Gone:
            return self._refusal(410, say("This {name} has been withdrawn.", name=self.page.name))
        except Http404 as missing:
            return self._refusal(404, str(missing))
        except BadRequest as mistake:
            return self._refusal(400, str(mistake))

    def _listing(self, key: str) -> Listing:
        try:
            return public_listing(self.kind, key)
        except Http404:
            # The reconciliation service once gave out encoded ids, which clients encoded again.
            if (meant := unquote(key.removesuffix("/")).replace("\0", "\ufffd")) != key:
                raise Moved(public_listing(self.kind, meant).key) from None
            raise

    def _time(self) -> datetime | None:
        try:
            return TimeField(required=False).clean(self.request.GET.get("at", ""))
        except forms.ValidationError as error:
            raise BadRequest(f"at: {error.messages[0]}") from None

    def _bundle(self, key: str, viewpoint: Viewpoint) -> Bundle:
        bundles = viewpoint.bundles(self.page.publisher.record_type, [key])
        if not viewpoint.visible(bundle.root for bundle in bundles):
            raise Http404(say("This {name} was not published at that time.", name=self.page.name))
        return bundles[0]

    @in_english()
    def _linked_data(self, listing: Listing, viewpoint: Viewpoint) -> HttpResponseBase:
        entry = listing.json.encode()
        if viewpoint.at:
            bundle = self._bundle(listing.key, viewpoint)
            [rendering] = self.page.publisher.render([bundle], viewpoint)
            entry = orjson.dumps(rendering.json)
        body = self.page.linked_data(entry)
        return with_etag(self.request, HttpResponse(body, content_type=JSON_LD), body)

    def _page(self, listing: Listing, viewpoint: Viewpoint) -> HttpResponseBase:
        page, key, at = self.page, listing.key, viewpoint.at
        own = page.publisher
        content = page.content(self._bundle(key, viewpoint), viewpoint)
        history = public_history(own.record_type, key)
        moment = f"&{at_parameter(at)}" if at else ""
        changed = next((e.time for e in history if not at or e.time <= at), listing.modified)
        context = {
            "page": page,
            "key": key,
            "content": content,
            "at": at,
            "path": own.path(key),
            "uri": own.uri(key),
            "history": history,
            "permalink": f"{own.path(key)}?{at_parameter(at or max(changed, listing.modified))}",
            "citation": cite(content, own.uri(key) + moment.replace("&", "?", 1), changed),
            "linked_data": f"{own.path(key)}?format=jsonld{moment}",
            "downloads": [
                (label, f"/api{own.path(key)}/?format={name}{moment}", page.file_type(name))
                for name, label in page.downloads().items()
            ],
            "shapes": [
                {**label._asdict(), "geometry": geometry, "isConnection": is_connection}
                for label, geometry, is_connection in content.shapes
            ],
            "takes_suggestions": settings.CURATION_SUGGESTIONS,
            "edit_url": record_url(self.kind, key),
        }
        return render(self.request, "public/record.html", context)

    def _refusal(self, status: int, message: str) -> HttpResponseBase:
        if wants_linked_data(self.request):
            return JsonResponse({"detail": message}, status=status)
        return render(self.request, f"{status}.html", {"message": message}, status=status)
