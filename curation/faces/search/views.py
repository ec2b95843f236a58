"""The search page, and the questions that its box and its map ask."""

from urllib.parse import urlencode

import orjson
from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from curation.faces.api.filters import CoordinatesField
from curation.faces.public.caching import ListingCache
from curation.faces.public.pages import record_page
from curation.faces.search import clusters, facets, results
from curation.faces.search.criteria import BOX_SIDES, SearchForm
from curation.faces.search.suggesting import suggest
from curation.ground.wording import translated
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.publishers import publisher
from curation.services.search.questions import PUBLIC, every_kind

MOST_IN_POPUP = 8


@require_safe
@gzip_page
def search(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    cache, thesaurus = ListingCache(), Thesaurus()
    criteria = form.criteria(cache)
    context = {
        "form": form,
        "criteria": criteria,
        "kept": [(n, v) for n, v in criteria.parameters() if n not in ("q", "from", "to")],
    }
    if form.errors:
        return render(request, "public/search.html", context, status=400)

    of_any_kind = criteria.but(kind="", choices=(), within="")
    by_kind = cache.get_or_set(("tally", of_any_kind), lambda: facets.tally(of_any_kind))
    tallies = by_kind
    if criteria.choices or criteria.within:
        tallies = cache.get_or_set(("tally", criteria), lambda: facets.tally(criteria))
    shown = [found for kind, found in tallies.items() if criteria.kind in ("", kind)]
    paginator = Paginator(range(sum(found.total for found in shown)), results.PAGE_SIZE)
    page = paginator.get_page(request.GET.get("page"))
    keys = cache.get_or_set(
        ("keys", criteria, page.number), lambda: results.page_of_keys(criteria, page.number)
    )
    counts = cache.get_or_set(("facets", criteria), lambda: facets.count_facets(criteria))
    context |= {
        "page": page,
        "page_links": [
            (number, number != paginator.ELLIPSIS and criteria.url(page=number))
            for number in paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
        ],
        "previous": page.has_previous() and criteria.url(page=page.number - 1),
        "next": page.has_next() and criteria.url(page=page.number + 1),
        "results": results.results(keys, criteria.search, thesaurus),
        "kinds": facets.kind_options(criteria, by_kind),
        "facets": facets.facet_groups(criteria, counts, thesaurus),
        "chosen": facets.chosen_options(criteria, counts, thesaurus),
        "located": sum(found.located for found in shown),
        "map": {
            "bounds": criteria.box
            or (max(shown, key=lambda t: t.located).bounds if shown else None),
            "query": urlencode(criteria.parameters()),
        },
    }
    return render(request, "public/search.html", context)


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    return suggest(request, every_kind(), PUBLIC, lambda kind, key: publisher(kind).path(key))


class ViewForm(SearchForm):
    view = CoordinatesField(names=BOX_SIDES)
    zoom = forms.IntegerField(min_value=0, max_value=clusters.MAX_ZOOM)


class CellForm(SearchForm):
    zoom = forms.IntegerField(min_value=0, max_value=clusters.MAX_ZOOM)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data)
        most = 2**clusters.MAX_ZOOM * clusters.CELLS_A_TILE
        for name in ("column", "row"):
            self.fields[name] = forms.IntegerField(min_value=0, max_value=most)


@require_safe
@gzip_page
def map_dots(request: HttpRequest) -> HttpResponse:
    form = ViewForm(request.GET)
    if not form.is_valid():
        return JsonResponse(form.errors, status=400)
    criteria = form.criteria(cache := ListingCache())
    cells = clusters.Cells.covering(form.cleaned_data["view"], form.cleaned_data["zoom"])
    body = cache.get_or_set(
        ("dots", criteria, cells),
        lambda: orjson.dumps(
            {"zoom": cells.zoom, "dots": clusters.dots(criteria.listings(), cells)}
        ),
    )
    return HttpResponse(body, content_type="application/json")


@require_safe
def map_records(request: HttpRequest) -> HttpResponse:
    """The first few records under one dot."""
    form = CellForm(request.GET)
    if not form.is_valid():
        return JsonResponse(form.errors, status=400)
    zoom, column, row = (form.cleaned_data[name] for name in ("zoom", "column", "row"))
    criteria = form.criteria(ListingCache())
    listings = clusters.Cells(zoom, column, row, column + 1, row + 1).of(criteria.listings())
    found = listings.order_by("search", "key").values_list("kind", "key", "title")[:MOST_IN_POPUP]
    links = [record_page(kind).link(key, title) for kind, key, title in found]
    return JsonResponse(
        {"records": [{"text": translated(link.text), "href": link.href} for link in links]}
    )
