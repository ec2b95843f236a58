"""The OpenAPI definition. A GIS reads the size of a page from it, by the standard's own names."""

from django.conf import settings

from places.formats.layers.features import LAYERS, FlatLayer
from places.linked.members import Json
from places.ogc.selection import DEFAULT_LIMIT

JSON, GEOJSON = "application/json", "application/geo+json"
OPENAPI = "application/vnd.oai.openapi+json;version=3.0"

_TEXT = {"type": "string"}
_TYPES = {str: "string", int: "integer", bool: "boolean"}


def definition(address: str) -> Json:
    most = settings.CURATION_MAX_PAGE_SIZE
    limit = {"type": "integer", "minimum": 1, "maximum": most, "default": min(DEFAULT_LIMIT, most)}
    parameters = [
        _query("f", {"type": "string", "enum": ["json", "geojson"]}, "The answer is always JSON."),
        _query("limit", limit, "Features a page. A larger number is read as the maximum."),
        _query("after", _TEXT, "The id of the last feature of the page before."),
        _query(
            "bbox",
            {"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}},
            "west,south,east,north. Features with no geometry match too.",
        ),
        _query(
            "datetime", _TEXT, "A time or an interval, read by year. Undated features match too."
        ),
        {"name": "featureId", "in": "path", "required": True, "schema": _TEXT},
    ]
    paths = {
        "/": _get("The landing page"),
        "/api": _get("This definition", OPENAPI),
        "/conformance": _get("The conformance classes"),
        "/collections": _get("The layers"),
    }
    for name, layer in LAYERS.items():
        feature = _feature(layer)
        page = {"type": "object", "properties": {"features": {"type": "array", "items": feature}}}
        filters = ("limit", "after", "bbox", "datetime")
        paths |= {
            f"/collections/{name}": _get(layer.description),
            f"/collections/{name}/items": _get(f"A page of {name}", GEOJSON, page, *filters),
            f"/collections/{name}/items/{{featureId}}": _get("One", GEOJSON, feature, "featureId"),
        }
    return {
        "openapi": "3.0.3",
        "info": {"title": settings.CURATION_SITE_TITLE, "version": "1"},
        "servers": [{"url": address}],
        "paths": paths,
        "components": {"parameters": {found["name"]: found for found in parameters}},
    }


def _query(name: str, schema: Json, description: str) -> Json:
    spelling = {"in": "query", "required": False, "style": "form", "explode": False}
    return {"name": name, **spelling, "description": description, "schema": schema}


def _feature(layer: FlatLayer) -> Json:
    fields = {name: {"type": _TYPES[kind], "nullable": True} for name, kind in layer.fields.items()}
    return {
        "type": "object",
        "properties": {"properties": {"type": "object", "properties": fields}},
    }


def _get(summary: str, media_type: str = JSON, schema: Json | None = None, *names: str) -> Json:
    content = {media_type: {"schema": schema or {"type": "object"}}}
    responses = {
        "200": {"description": summary, "content": content},
        "304": {"description": "The ETag still holds."},
        "400": {"description": "A parameter is unknown or wrong."},
        "404": {"description": "No such feature is published."},
        "429": {"description": "Too many requests."},
    }
    parameters = [{"$ref": f"#/components/parameters/{name}"} for name in ("f", *names)]
    return {"get": {"summary": summary, "parameters": parameters, "responses": responses}}
