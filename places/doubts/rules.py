"""When a position looks wrong. Previews, reports and the data quality page all ask here."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from curation.ground.countries import country_names
from curation.ground.country_outlines import countries_at, lie_in
from curation.ground.distances import kilometres, kilometres_between
from curation.ground.geometry import Box, representative_point
from curation.ground.text import quoted
from curation.ground.wording import any_of, say
from places.doubts.sites import Site
from places.doubts.slips import corrections
from places.linked.feature_classes import feature_classes

ZERO: Box = (0, 0, 0, 0)
NEAR_KM = 100
"""How far apart the positions of a town or a building may lie."""
SPRAWL_KM = 4000
"""And those of a river or an empire: the Nile's source is 3,600 km from its mouth."""
_SLIP_KM, _SLIP_GAIN = 500, 10
"""Any position this far off looks wrong if a slip would bring it this many times nearer."""
_MOST_PIECES = 20
_MOST_NAMED = 3
_COMPACT_CLASSES = {"P", "S"}
_SPRAWLING_TYPES = {"aqueduct", "defensive-wall", "frontier-system-limes", "people", "wall-2"}


class Reason(Enum):
    AT_ZERO = auto()
    OUTSIDE_COUNTRY = auto()
    FAR_FROM_LOCATIONS = auto()
    FAR_FROM_PARENT = auto()


class Doubt(NamedTuple):
    place: str
    location: str
    reason: Reason
    message: str


class _Position(NamedTuple):
    place: str
    location: str
    pieces: Sequence[Box]


def doubts(
    sites: Mapping[str, Site], look_up: Callable[[Collection[str]], Mapping[str, Site]]
) -> list[Doubt]:
    """At most one for each position. `look_up` gives the parents."""
    found, claimed = [], []
    for key, site in sites.items():
        for location, pieces in site.positions().items():
            if ZERO in pieces:
                message = say(
                    "The position is 0, 0, in the Atlantic. If it is unknown, leave it empty."
                )
                found.append(Doubt(key, location, Reason.AT_ZERO, message))
            elif site.countries:
                claimed.append(_Position(key, location, pieces))
    found += _outside_countries(claimed, sites)
    explained = {(doubt.place, doubt.location) for doubt in found}
    parents = look_up({parent for site in sites.values() for parent in site.parents})
    for key, site in sites.items():
        if site.parents or len(site.locations) > 1:
            rest = {k: _few(p) for k, p in site.positions().items() if (key, k) not in explained}
            found += _far_off(key, site, rest, parents)
    return found


def _outside_countries(claimed: list[_Position], sites: Mapping[str, Site]) -> Iterator[Doubt]:
    def at_home(positions: Sequence[_Position]) -> set[int]:
        owners = [index for index, found in enumerate(positions) for _ in found.pieces]
        pieces = [piece for found in positions for piece in found.pieces]
        answers = lie_in(pieces, [sites[positions[index].place].countries for index in owners])
        return {index for index, is_inside in zip(owners, answers, strict=True) if is_inside}

    inside = at_home(claimed)
    astray = [found for index, found in enumerate(claimed) if index not in inside]
    tries = [(i, *fix) for i, found in enumerate(astray) for fix in corrections(found.pieces)]
    cured = at_home([astray[index]._replace(pieces=pieces) for index, _, pieces in tries])
    cures = {tries[number][0]: tries[number][1] for number in sorted(cured, reverse=True)}
    for index, actual in enumerate(countries_at([found.pieces[0] for found in astray])):
        place, location, pieces = astray[index]
        where = say("in {named}", named=_named(actual[:_MOST_NAMED])) if actual else say("at sea")
        codes = sites[place].countries
        stated = _named(codes) if len(codes) <= _MOST_NAMED else say("one of its countries")
        if cure := cures.get(index):
            verdict = say("but would lie in {stated} with {cure}.", stated=stated, cure=cure)
        else:
            verdict = say("not in {stated}. Check the position and the country.", stated=stated)
        message = say(
            "{spoken} lies {where}, {verdict}", spoken=_spoken(pieces), where=where, verdict=verdict
        )
        yield Doubt(place, location, Reason.OUTSIDE_COUNTRY, message)


def _far_off(
    key: str, site: Site, positions: Mapping[str, Sequence[Box]], parents: Mapping[str, Site]
) -> Iterator[Doubt]:
    limit = SPRAWL_KM if _sprawls(site) else NEAR_KM
    for location, pieces in positions.items():
        others = [box for other, boxes in positions.items() if other != location for box in boxes]
        if message := _too_far(pieces, others, limit, say("the place's other locations")):
            yield Doubt(key, location, Reason.FAR_FROM_LOCATIONS, message)
    # A river may leave its region, so one position near a parent is enough.
    whole = _few(list(chain.from_iterable(positions.values())))
    for name in site.parents if positions else ():
        if parent := parents.get(name):
            theirs = _few([box for p in parent.positions().values() for box in p if box != ZERO])
            what = say("its parent, place {name}", name=quoted(name))
            if message := _too_far(whole, theirs, _reach_of_parent(parent, theirs), what):
                yield Doubt(key, next(iter(positions)), Reason.FAR_FROM_PARENT, message)
                return


def _too_far(pieces: Sequence[Box], others: Sequence[Box], limit: float, what: str) -> str:
    allowed = min(limit, _SLIP_KM)
    if not others or any(kilometres_between(a, b) <= allowed for b in others for a in pieces):
        return ""
    gap = _gap(pieces, others)
    said = say("{spoken} lies {gap:.0f} km from {what}", spoken=_spoken(pieces), gap=gap, what=what)
    for cure, corrected in corrections(pieces):
        if (left := _gap(corrected, others)) <= min(gap / _SLIP_GAIN, limit):
            return say(
                "{said}, but would lie within {max} km with {cure}.",
                said=said,
                max=max(math.ceil(left), 1),
                cure=cure,
            )
    return say("{said}. Check both positions.", said=said) if gap > limit else ""


def _gap(pieces: Sequence[Box], others: Sequence[Box]) -> float:
    return min(kilometres_between(one, other) for one in pieces for other in others)


def _classes(site: Site) -> set[str]:
    return set(site.feature_classes or feature_classes(site.types))


def _sprawls(site: Site) -> bool:
    return bool(_classes(site) - _COMPACT_CLASSES or _SPRAWLING_TYPES.intersection(site.types))


def _reach_of_parent(parent: Site, pieces: Sequence[Box]) -> float:
    # An outline may be only a map square, or of another century, so allow its own width again.
    if width := max((kilometres(box[:2], box[2:]) for box in pieces), default=0):
        return max(width, NEAR_KM)
    return NEAR_KM if _classes(parent) and not _sprawls(parent) else SPRAWL_KM


def _few(pieces: Sequence[Box]) -> Sequence[Box]:
    """An archipelago becomes one box, lest each of its islands be compared with each."""
    if len(pieces) <= _MOST_PIECES:
        return pieces
    west, south, east, north = zip(*pieces, strict=True)
    return [(min(west), min(south), max(east), max(north))]


def _named(codes: Sequence[str]) -> str:
    return any_of(country_names().get(code, code) for code in codes)


def _spoken(pieces: Sequence[Box]) -> str:
    """In quotation marks, so that reports fold the messages that differ only in this."""
    x, y = representative_point(list(pieces)) or (0, 0)
    degrees = f"{round(abs(y), 4):g}°{'NS'[y < 0]} {round(abs(x), 4):g}°{'EW'[x < 0]}"
    is_point = len(pieces) == 1 and pieces[0][:2] == pieces[0][2:]
    return say(
        "The {value} {degrees}",
        value=say("position") if is_point else say("shape at"),
        degrees=quoted(degrees),
    )
