"""Searching by true outlines. The listing's boxes pick the candidates, and GEOS judges them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import Q
from django.db.models.expressions import RawSQL

from curation.ground.database import sql
from curation.ground.geometry import Geometry, as_shapely
from curation.records.documents import store
from curation.services.publishing import queries
from curation.services.publishing.publishers import Viewpoint, publisher


class Area(NamedTuple):
    kind: str
    """Of the records to look for."""
    geometries: list[Geometry]
    key: str = ""
    """The record whose area it is, which a search leaves out."""

    @property
    def has_outline(self) -> bool:
        return any(as_shapely(geometry).area for geometry in self.geometries)


def area_of(kind: str, key: str) -> Area:
    """It has no geometries if the record is unlocated, or not published."""
    is_public = queries.published(kind).filter(key=key).exists()
    return Area(kind, next(_geometries(kind, [key]))[1] if is_public else [], key)


def within(area: Area) -> Q:
    """Wholly inside it, or on its edge."""
    return _related(area, "covers")


def intersecting(area: Area) -> Q:
    return _related(area, "intersects")


def _related(area: Area, relation: str) -> Q:
    import numpy as np
    import shapely

    whole = _joined(area.geometries)
    if whole.is_empty:
        return Q(key__in=[])
    shapely.prepare(whole)
    near = queries.published(area.kind).filter(queries.in_box(whole.bounds)).exclude(key=area.key)
    if not (rows := list(near.values_list("key", *queries.EXTENT))):
        return Q(key__in=[])
    keys, *sides = map(np.array, zip(*rows, strict=True))
    # A little larger, since GEOS does not take a box of no width for a polygon.
    extents = shapely.box(
        *(side + 1e-9 * sign for side, sign in zip(sides, (-1, -1, 1, 1), strict=True))
    )
    inside = shapely.covers(whole, extents)
    on_the_edge = keys[~inside & shapely.intersects(whole, extents)].tolist()
    holds = getattr(whole, relation)
    found = keys[inside].tolist() + [
        key for key, shapes in _geometries(area.kind, on_the_edge) if holds(_joined(shapes))
    ]
    return Q(key__in=RawSQL("SELECT unnest(%s::text[])", [sql.text_array(found)]))


def _geometries(kind: str, keys: Sequence[str]) -> Iterator[tuple[str, list[Geometry]]]:
    own, viewpoint = publisher(kind), Viewpoint()
    for batch in store.key_batches(own.record_type, keys):
        bundles = viewpoint.bundles(own.record_type, batch)
        yield from zip(batch, own.geometries(bundles, viewpoint), strict=True)


def _joined(geometries: Sequence[Geometry]) -> Any:
    import shapely

    return shapely.union_all(list(map(as_shapely, geometries)))
