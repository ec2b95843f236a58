"""The terms under which a profile is indexed, and those by which its like are looked up."""

import math
from itertools import product
from zlib import crc32

from curation.services.matching.profiles import Profile
from curation.services.names.keys import name_keys

Terms = dict[int, float]
"""Weights by hashed term. Two terms with one hash only add a candidate, of the same kind."""

_LINK_WEIGHT = 10.0
_LIFE_WEIGHT = 2.0
_YEAR_WEIGHT = 0.7
_LOCAL_NAME_WEIGHT = 1.0
_LOCAL_NAME_DEGREES = 0.5
_NEARBY_WEIGHT = 0.5
_NEARBY_DEGREES = (0.2, 0.02)


def index_terms(kind: str, profile: Profile) -> Terms:
    return _hashed(kind, _terms(profile, reach=0) | _nearby(profile, reach=0))


def search_terms(kind: str, profile: Profile, *, nearby: bool) -> Terms:
    """With `nearby`, records are found for their position alone, whatever their names."""
    # A point near the edge of its cell has neighbours in the next.
    return _hashed(kind, _terms(profile, 0.25) | (_nearby(profile, 0.5) if nearby else {}))


def _terms(profile: Profile, reach: float) -> dict[str, float]:
    terms: dict[str, float] = {}
    cells = _cells(profile, _LOCAL_NAME_DEGREES, reach)
    for name in profile.analysed_names:
        for key, weight in name_keys(name).items():
            if weight > terms.get(key, 0):
                terms[key] = weight
        # However common a name is, it is rare in one district.
        for word, cell in product(name.proper_words[:2], cells):
            terms[f"{word.skeletons[0][:3]} in {cell}"] = _LOCAL_NAME_WEIGHT
    for link in filter(None, (profile.uri, *profile.links)):
        terms[f"link {link}"] = _LINK_WEIGHT
    years = [
        f"{event} {span[0]}"
        for event, span in (("born", profile.born), ("died", profile.died))
        if span and span[0] == span[1]
    ]
    terms |= dict.fromkeys(years, _YEAR_WEIGHT)
    if len(years) == 2:
        terms[" ".join(years)] = _LIFE_WEIGHT
    return terms


def _nearby(profile: Profile, reach: float) -> dict[str, float]:
    return {
        f"{size} at {cell}": _NEARBY_WEIGHT
        for size in _NEARBY_DEGREES
        for cell in _cells(profile, size, reach)
    }


def _cells(profile: Profile, degrees: float, reach: float) -> set[tuple[int, int]]:
    """The cells of a grid that lie within `reach` cells of the profile's point."""
    if profile.point is None:
        return set()
    x, y = (coordinate / degrees for coordinate in profile.point)
    return {
        (math.floor(x + dx) % round(360 / degrees), math.floor(y + dy))
        for dx, dy in product({-reach, reach}, repeat=2)
    }


def _hashed(kind: str, terms: dict[str, float]) -> Terms:
    of_kind = crc32(kind.encode()) >> 1 << 32
    return {of_kind | crc32(term.encode()): weight for term, weight in terms.items()}
