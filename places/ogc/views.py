"""The routes. Each answer is JSON, and links to the next."""

from itertools import islice
from typing import Any, ClassVar
from urllib.parse import quote

import orjson
from django.conf import settings
from django.db.models import Max, Min
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views import View
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page

from curation.faces.api.base import allow_any_origin, with_etag
from curation.faces.public.caching import ListingCache
from curation.ground.database import sql
from curation.services.publishing import queries
from places.formats.layers.features import LAYERS, FlatLayer
from places.linked.members import Json
from places.ogc.definition import GEOJSON, JSON, OPENAPI, definition
from places.ogc.selection import Parameters, Selection, features_of

_CLASSES = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf"
_CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"


@method_decorator([csrf_exempt, gzip_page], name="dispatch")
class Resource(View):
    content_type: ClassVar[str] = JSON
    form_class: ClassVar[type[Parameters]] = Parameters

    def document(self, form: Any) -> Json:
        raise NotImplementedError

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return allow_any_origin(super().dispatch(request, *args, **kwargs))

    def get(self, request: HttpRequest, **path: str) -> HttpResponseBase:
        form = self.form_class(request.GET)
        if not form.is_valid():
            name, messages = next(iter(form.errors.items()))
            where = f"{name}: " if name in form.fields else ""
            return _refusal(400, "InvalidParameterValue", f"{where}{messages[0]}")
        try:
            with sql.snapshot():
                body = orjson.dumps(self.document(form))
        except Http404 as missing:
            return _refusal(404, "NotFound", str(missing))
        return with_etag(request, HttpResponse(body, content_type=self.content_type), body)

    @property
    def layer(self) -> FlatLayer:
        if self.kwargs["layer"] not in LAYERS:
            raise Http404(f"The collections are {' and '.join(LAYERS)}.")
        return LAYERS[self.kwargs["layer"]]

    def link(self, rel: str, path: str, media_type: str = JSON) -> Json:
        href = self.request.build_absolute_uri(reverse("ogc")) + path
        return {"rel": rel, "type": media_type, "href": href}

    def collection(self, layer: FlatLayer) -> Json:
        path = f"collections/{layer.name}"
        return {
            "id": layer.name,
            "title": f"{settings.CURATION_SITE_TITLE}: {layer.name}",
            "description": layer.description,
            "itemType": "feature",
            "crs": [_CRS84],
            "extent": {"spatial": {"bbox": [ListingCache().get_or_set(("extent",), _extent)]}},
            "links": [self.link("self", path), self.link("items", f"{path}/items", GEOJSON)],
        }


class Landing(Resource):
    def document(self, form: Parameters) -> Json:
        links = [
            self.link("self", ""),
            self.link("service-desc", "api", OPENAPI),
            self.link("conformance", "conformance"),
            self.link("data", "collections"),
        ]
        return {"title": settings.CURATION_SITE_TITLE, "links": links}


class Definition(Resource):
    content_type = OPENAPI

    def document(self, form: Parameters) -> Json:
        return definition(self.link("", "")["href"].removesuffix("/"))


class Conformance(Resource):
    def document(self, form: Parameters) -> Json:
        return {"conformsTo": [f"{_CLASSES}/{name}" for name in ("core", "geojson", "oas30")]}


class Collections(Resource):
    def document(self, form: Parameters) -> Json:
        collections = list(map(self.collection, LAYERS.values()))
        return {"links": [self.link("self", "collections")], "collections": collections}


class Collection(Resource):
    def document(self, form: Parameters) -> Json:
        return self.collection(self.layer)


class Items(Resource):
    content_type, form_class = GEOJSON, Selection

    def document(self, form: Selection) -> Json:
        path, query = f"collections/{self.layer.name}/items", self.request.GET.copy()
        found = list(islice(form.features(self.layer), form.page_size + 1))
        page = [feature.as_json() for feature in found[: form.page_size]]
        links = [self.link("self", path + (f"?{query.urlencode()}" if query else ""), GEOJSON)]
        if len(found) > len(page):
            query["after"] = page[-1]["id"]
            links.append(self.link("next", f"{path}?{query.urlencode()}", GEOJSON))
        count = form.count(self.layer)
        return {
            "type": "FeatureCollection",
            **({} if count is None else {"numberMatched": count}),
            "numberReturned": len(page),
            "links": links,
            "features": page,
        }


class Item(Resource):
    content_type = GEOJSON

    def document(self, form: Parameters) -> Json:
        key, path = self.kwargs["key"], f"collections/{self.layer.name}"
        place = queries.published("place").filter(key=key.partition("/")[0])
        for feature in features_of(self.layer, list(place.values_list("key", flat=True))):
            if feature.attributes["id"] == key:
                own = self.link("self", f"{path}/items/{quote(key, safe='')}", GEOJSON)
                return feature.as_json() | {"links": [own, self.link("collection", path)]}
        raise Http404("No published feature has this id.")


def _extent() -> list[float]:
    ends = zip((Min, Min, Max, Max), queries.EXTENT, strict=True)
    sides = {f"side{index}": end(side) for index, (end, side) in enumerate(ends)}
    found = list(queries.published("place").aggregate(**sides).values())
    return [-180, -90, 180, 90] if None in found else found


def _refusal(status: int, code: str, description: str) -> JsonResponse:
    return JsonResponse({"code": code, "description": description}, status=status)
