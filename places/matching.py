"""Places as the matcher, the queue of duplicates and OpenRefine see them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils import timezone

from curation.ground.distances import kilometres
from curation.ground.geometry import boxes, representative_point
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.matching.links import identity
from curation.services.matching.matchables import COMMON_PROPERTIES, Facts, Matchable, Property
from curation.services.matching.profiles import Profile, Years, enclosing, years_in_words
from curation.services.publishing.publishers import Bundle, Viewpoint
from places.linked.visible import UNKNOWN_TYPE, VisiblePlace, visible_places
from places.models import PERIODS, TYPES, Link

_MATCHES = (Link.Type.EXACT_MATCH, Link.Type.CLOSE_MATCH)
_UNINFORMATIVE_TYPES = (UNKNOWN_TYPE, "unlocated", "place")
_ROUGH_POINT_KM = 50


class MatchablePlaces(Matchable):
    kind = "place"
    properties = (
        *COMMON_PROPERTIES,
        Property("type", say("Feature types")),
        Property("country", say("Countries")),
        Property("coordinates", say("Coordinates")),
        Property("latitude", say("Latitude"), shown=False),
        Property("longitude", say("Longitude"), shown=False),
        Property("year", say("Years")),
        Property("period", say("Time periods")),
        Property("parent", say("Part of")),
        Property("link", say("Outside links")),
    )

    def describe(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Profile]:
        return map(_profile, visible_places(bundles, viewpoint))

    def facts(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Facts]:
        for place in visible_places(bundles, viewpoint):
            profile, document = _profile(place), place.document
            point = [[round(degrees, 6) for degrees in profile.point]] if profile.point else []
            descriptions = [
                document["description"],
                *(d["value"] for d in document["descriptions"]),
            ]
            yield {
                "title": [profile.title],
                "uri": [self.publisher.uri(place.root.key)],
                "name": profile.names[1:],
                "description": [text for text in descriptions if text],
                "type": profile.types,
                "country": profile.countries,
                "coordinates": [f"{latitude}, {longitude}" for longitude, latitude in point],
                "latitude": [float(latitude) for _, latitude in point],
                "longitude": [float(longitude) for longitude, _ in point],
                "year": [years_in_words(profile.years)] if profile.years else [],
                "period": [viewpoint.thesaurus.label(PERIODS, key) for key in place.period_keys()],
                "parent": [parent.label or parent.uri for parent in place.parents],
                "link": _matches(document),
            }

    def match_link(self, uri: str) -> Document:
        return {"links": [{"type": Link.Type.CLOSE_MATCH.value, "uri": uri}]}


def _profile(place: VisiblePlace) -> Profile:
    document, label = place.document, place.terms.thesaurus.label
    names = [document["title"], *(toponym.text for toponym in place.toponyms())]
    others = (*place.parents, *place.connections)
    profile = Profile(
        names=tuple(dict.fromkeys(names)),
        links=tuple(map(identity, _matches(document))),
        countries=tuple(place.countries),
        are_countries_derived=bool(place.derived_countries),
        types=tuple(label(TYPES, k) for k in place.type_keys() if k not in _UNINFORMATIVE_TYPES),
        years=_years(place),
        related=tuple(other.row["place"] for other in others if other.row["place"]),
    )
    extents = [box for geometry, _ in place.geometries() for box in boxes(geometry)]
    if not (point := representative_point(extents)):
        return profile
    radius = min(kilometres(box[:2], box[2:]) for box in extents) / 2
    return replace(profile, point=point, radius=_ROUGH_POINT_KM if place.rough_point else radius)


def _matches(document: Document) -> list[str]:
    return [link["uri"] for link in document["links"] if link["type"] in _MATCHES]


def _years(place: VisiblePlace) -> Years | None:
    today = timezone.now().year
    return enclosing(
        (start, today if end is None else min(end, today)) for start, end in place.years()
    )
