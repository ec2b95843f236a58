"""A place, and each of its locations, as a feature that a GIS can show and edit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from curation.ground.dates import Years
from curation.ground.geometry import Geometry, as_shapely, boxes, flat
from curation.ground.rfc7946 import right_handed
from curation.records.documents.shapes import Snapshot
from curation.services.publishing.uris import absolute
from places.linked.members import Json, holdings
from places.linked.visible import ROUGH, VisiblePlace
from places.models import TYPES
from places.when import years_of

SEPARATOR = "; "

_COMMON: dict[str, type] = {
    **dict.fromkeys(("id", "uri", "title", "names", "types"), str),
    **dict.fromkeys(("first_year", "last_year"), int),
    "country": str,
    "country_is_derived": bool,
    "version": int,
}


class Feature(NamedTuple):
    attributes: dict[str, Any]
    geometry: Geometry | None
    years: list[Years]

    def as_json(self) -> Json:
        members = {"geometry": self.geometry, "properties": self.attributes}
        return {"type": "Feature", "id": self.attributes["id"], **members}


class FlatLayer(NamedTuple):
    name: str
    description: str
    fields: dict[str, type]
    features: Callable[[VisiblePlace], Iterable[Feature]]


def principal_location(place: VisiblePlace) -> Snapshot | None:
    """The one that the place is drawn by: a surveyed point says more than an outline."""

    def vagueness(location: Snapshot) -> tuple[bool, float]:
        west, south, east, north = zip(*boxes(location.document["geometry"]), strict=True)
        size = max(east) - min(west) + max(north) - min(south)
        return location.document["precision"] == ROUGH, size

    drawn = (found for found in place.locations if found.document["geometry"])
    return min(drawn, key=vagueness, default=None)


def place_as_drawn(place: VisiblePlace) -> Feature:
    principal = principal_location(place)
    geometry = principal.document["geometry"] if principal else place.rough_point
    feature = _feature(place, place.root, place.type_keys(), place.years(), geometry)
    feature.attributes["holds"] = SEPARATOR.join(holdings(place))
    return feature


def place_as_point(place: VisiblePlace) -> Feature:
    feature = place_as_drawn(place)
    if not feature.geometry or feature.geometry["type"] == "Point":
        return feature
    point = as_shapely(feature.geometry).representative_point()
    coordinates = [round(point.x, 7), round(point.y, 7)]
    return feature._replace(geometry={"type": "Point", "coordinates": coordinates})


def location_features(place: VisiblePlace) -> Iterator[Feature]:
    for location in place.locations:
        document = location.document
        years = [*years_of(document["when"]), *place.terms.spans(document["periods"])]
        feature = _feature(place, location, document["types"], years, document["geometry"])
        feature.attributes.update(place=place.root.key, place_title=place.document["title"])
        yield feature


def _feature(
    place: VisiblePlace,
    record: Snapshot,
    types: Sequence[str],
    years: list[Years],
    geometry: Geometry | None,
) -> Feature:
    starts, ends = ([span[side] for span in years] for side in (0, 1))
    attributes = {
        "id": record.key,
        "uri": absolute(place.uri),
        "title": record.document["title"],
        "names": SEPARATOR.join(dict.fromkeys(found.text for found in place.toponyms())),
        "types": SEPARATOR.join(place.terms.thesaurus.label(TYPES, key) for key in types),
        "first_year": _outermost(min, starts),
        "last_year": _outermost(max, ends),
        "country": SEPARATOR.join(place.countries),
        "country_is_derived": bool(place.derived_countries),
        "version": record.version,
    }
    return Feature(attributes, geometry and right_handed(flat(geometry)), years)


def _outermost(pick: Callable[[list[Any]], int], years: list[int | None]) -> int | None:
    """None if undated, or open at that end."""
    return pick(years) if years and None not in years else None


PLACES = FlatLayer(
    "places",
    "One point for each place",
    _COMMON | {"holds": str},
    lambda place: [place_as_point(place)],
)
LOCATIONS = FlatLayer(
    "locations",
    "Every point, line and outline of the places",
    _COMMON | {"place": str, "place_title": str},
    location_features,
)
LAYERS = {layer.name: layer for layer in (PLACES, LOCATIONS)}
