"""Distances on the globe."""

import math

from curation.ground.geometry import Box

EARTH_RADIUS_KM = 6371
KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)


def kilometres(one: tuple[float, float], other: tuple[float, float]) -> float:
    lon1, lat1, lon2, lat2 = map(math.radians, (*one, *other))
    haversine = (
        math.sin((lat2 - lat1) / 2) ** 2
        + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def kilometres_between(one: Box, other: Box) -> float:
    """From edge to edge, the short way round. 0 if they overlap."""
    apart = max(0, one[0] - other[2], other[0] - one[2])
    round_the_back = 360 - max(one[2], other[2]) + min(one[0], other[0])
    latitude = min(max(other[1], one[1]), one[3])
    facing = min(max(latitude, other[1]), other[3])
    return kilometres((0, latitude), (min(apart, round_the_back), facing))
