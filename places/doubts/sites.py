"""As much of a place as is needed to judge where it lies. Drafts count."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from curation.ground.database import sql
from curation.ground.geometry import Box, boxes
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type

ROUGH = ""
"""Stands for the rough position among the keys of locations."""

_PLACES = f"""
    SELECT id, countries, types, feature_classes, rough_longitude, rough_latitude,
        status = '{Status.WITHDRAWN}' AS is_withdrawn,
        ARRAY(SELECT place_id FROM places_parthood
              WHERE record_id = place.id AND place_id IS NOT NULL ORDER BY position) AS parents
    FROM places_place place WHERE id = ANY({sql.KEYS})
"""
_LOCATIONS = f"""
    SELECT id, place_id, geometry FROM places_location
    WHERE place_id = ANY({sql.KEYS}) AND status <> '{Status.WITHDRAWN}' AND geometry IS NOT NULL
    ORDER BY position, id
"""


@dataclass(slots=True)
class Site:
    countries: Sequence[str]
    types: Sequence[str]
    feature_classes: Sequence[str]
    rough_longitude: float | None
    rough_latitude: float | None
    parents: Sequence[str]
    is_withdrawn: bool
    locations: dict[str, Sequence[Box]] = field(default_factory=dict)
    """The box of each piece of each location, by its key."""

    def positions(self) -> dict[str, Sequence[Box]]:
        """As maps show them: the rough position only until there is a location."""
        if self.is_withdrawn:
            return {}
        if self.locations or self.rough_longitude is None or self.rough_latitude is None:
            return self.locations
        return {ROUGH: [(self.rough_longitude, self.rough_latitude) * 2]}


def stored_sites(keys: Collection[str]) -> dict[str, Site]:
    sites = {}
    for batch in store.key_batches(record_type("place"), keys):
        places, locations = sql.fetch_together([_PLACES, _LOCATIONS], batch)
        for row in places:
            key = row.pop("id")
            sites[key] = Site(**row)
        for row in locations:
            sites[row["place_id"]].locations[row["id"]] = list(boxes(row["geometry"]))
    return sites
