"""The sitemap and robots.txt. They give URIs under the base URL, whichever host was asked."""

import math

from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.html import escape
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from curation.faces.public.caching import ListingCache
from curation.faces.public.pages import record_pages
from curation.services.publishing import queries
from curation.services.publishing.uris import absolute

# The protocol allows 50,000; smaller files answer sooner.
URLS_A_FILE = 10_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
# Facets, pages and past versions multiply without end; the sitemap leads to every record.
_CLOSED = ("/admin/", "/api/", "/map/", "/?", "/*?at=")


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    lines = [
        "User-agent: *",
        *(f"Disallow: {start}" for start in _CLOSED),
        f"Sitemap: {absolute('/sitemap.xml')}",
    ]
    return HttpResponse("\n".join(lines) + "\n", content_type="text/plain; charset=utf-8")


@require_safe
def sitemap_index(request: HttpRequest) -> HttpResponse:
    paths = ["/sitemap-home.xml"] + [
        f"/sitemap-{route}-{number}.xml"
        for route, count in _file_counts().items()
        for number in range(1, count + 1)
    ]
    return _xml("sitemapindex", [f"<sitemap>{_location(absolute(p))}</sitemap>" for p in paths])


@require_safe
def home_sitemap(request: HttpRequest) -> HttpResponse:
    """It keeps the index valid while nothing is published."""
    return _xml("urlset", [f"<url>{_location(absolute('/'))}</url>"])


@require_safe
@gzip_page
def sitemap(request: HttpRequest, route: str, number: int) -> HttpResponse:
    if not 1 <= number <= _file_counts().get(route, 0):
        raise Http404
    own = next(page.publisher for page in record_pages() if page.publisher.route == route)
    listed = queries.published(own.kind).order_by("key").values_list("key", "modified")
    entries = [
        f"<url>{_location(own.uri(key))}<lastmod>{modified.date()}</lastmod></url>"
        for key, modified in listed[(number - 1) * URLS_A_FILE : number * URLS_A_FILE]
    ]
    return _xml("urlset", entries)


def _file_counts() -> dict[str, int]:
    counted = queries.published().values_list("kind").annotate(Count("key"))
    totals = ListingCache().get_or_set("totals", lambda: dict(counted))
    return {
        page.publisher.route: math.ceil(totals.get(page.kind, 0) / URLS_A_FILE)
        for page in record_pages()
    }


def _location(uri: str) -> str:
    return f"<loc>{escape(uri)}</loc>"


def _xml(root: str, entries: list[str]) -> HttpResponse:
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="{_NAMESPACE}">'
    body = "\n".join([head, *entries, f"</{root}>\n"])
    return HttpResponse(body, content_type="application/xml; charset=utf-8")
