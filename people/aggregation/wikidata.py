"""Wikidata's entity JSON."""

import re
from collections.abc import Iterator
from typing import Any

from curation.ground.dates import first_day, format_year, is_after, last_day, parse_date
from curation.ground.links import PREFIXES
from people.aggregation.entities import Entity, by_wanted_language, preferred_text
from people.linked.context import Json
from people.linked.nodes import listed, objects, text_of
from people.models import Person
from people.names import Literal

ENTITY = PREFIXES["wd"]

_INSTANCE_OF, _GENDER, _EARLIEST, _LATEST = "P31", "P21", "P1319", "P1326"
_DATES = {"birth": "P569", "death": "P570", "active": "P1317"}
_PLACES = {"birth_place_matches": "P19", "death_place_matches": "P20"}
_AUTHORITIES = {
    "P214": PREFIXES["viaf"],
    "P227": PREFIXES["gnd"],
    "P244": "http://id.loc.gov/authorities/names/",
}
_TYPES = {"Q5": Person.Type.INDIVIDUAL.value, "Q8436": Person.Type.FAMILY.value}
_TIME = re.compile(r"([-+]?\d{1,16})-(\d\d)-(\d\d)T", re.ASCII)
_MILLENNIUM, _DECADE, _YEAR = 6, 8, 9


def is_wikidata(item: Any) -> bool:
    return isinstance(item, dict) and (
        "entities" in item or ("id" in item and ("labels" in item or "claims" in item))
    )


def wikidata_entities(item: Json) -> Iterator[Entity]:
    given = item["entities"] if "entities" in item else {text_of(item["id"]): item}
    for asked_for, entity in given.items() if isinstance(given, dict) else ():
        if isinstance(entity, dict) and "missing" not in entity:
            yield _entity(entity, str(asked_for))


def _entity(entity: Json, asked_for: str) -> Entity:
    claims, uri = _members(entity.get("claims")), ENTITY + (text_of(entity.get("id")) or asked_for)
    names, others = by_wanted_language(_texts(entity, "labels") + _texts(entity, "aliases"))
    genders = _items(claims, _GENDER)
    facts = {
        "description": preferred_text(_texts(entity, "descriptions")),
        "type": next((_TYPES[q] for q in _items(claims, _INSTANCE_OF) if q in _TYPES), ""),
        "gender": ENTITY + genders[0] if len(genders) == 1 else "",
        **{name: _date(_best(claims, key)) for name, key in _DATES.items()},
        **{name: [ENTITY + q for q in _items(claims, key)] for name, key in _PLACES.items()},
    }
    links = [
        prefix + value
        for key, prefix in _AUTHORITIES.items()
        for claim in _best(claims, key)
        if isinstance(value := _value(claim.get("mainsnak")), str)
    ]
    # An item that was merged into another answers with that one.
    former = [asked_for, text_of(_members(entity.get("redirects")).get("from"))]
    aliases = [ENTITY + key for key in former if key]
    return Entity(uri, names, others, links, aliases, facts, source=uri)


def _members(value: Any) -> Json:
    """An empty object often comes as an empty list."""
    return value if isinstance(value, dict) else {}


def _texts(entity: Json, key: str) -> list[Literal]:
    """A label is written again under each language that falls back on it, with its real tag."""
    return [
        Literal(text_of(text.get("value")), text_of(text.get("language")) or language)
        for language, given in _members(entity.get(key)).items()
        for text in objects(given)
    ]


def _best(claims: Json, key: str) -> list[Json]:
    """The preferred claims, or else the normal ones. Never the deprecated."""
    given = [claim for claim in objects(claims.get(key)) if claim.get("rank") != "deprecated"]
    return [claim for claim in given if claim.get("rank") == "preferred"] or given


def _value(snak: Any) -> Any:
    return _members(_members(snak).get("datavalue")).get("value")


def _items(claims: Json, key: str) -> list[str]:
    values = (_members(_value(claim.get("mainsnak"))) for claim in _best(claims, key))
    return [found for value in values if (found := text_of(value.get("id")))]


def _date(claims: list[Json]) -> str:
    """Claims of one rank that differ give the range that holds them all."""
    dates = set(filter(None, map(_claimed_date, claims)))
    finest = [one for one in dates if not any(_holds(one, other) for other in dates - {one})]
    return _spanning(finest or list(dates))


def _claimed_date(claim: Json) -> str:
    date, qualifiers = _time(_value(claim.get("mainsnak"))), _members(claim.get("qualifiers"))
    earliest, latest = (
        _time(_value(next(iter(listed(qualifiers.get(key))), None))) for key in (_EARLIEST, _LATEST)
    )
    if date and "/" not in date:
        return date
    earliest, latest = earliest or date, latest or date
    if not (earliest and latest) or is_after(earliest, latest):
        return date
    return _range(earliest, latest)


def _time(value: Any) -> str:
    """Wikidata's JSON counts years as we do: -0384 is 384 BCE."""
    time = _members(value)
    match, precision = _TIME.match(text_of(time.get("time"))), time.get("precision")
    if not match or not isinstance(precision, int) or precision < _MILLENNIUM:
        return ""
    year, parts = int(match[1]), [part for part in match.group(2, 3) if part != "00"]
    try:
        if precision >= _YEAR:
            return parse_date("-".join([format_year(year), *parts[: precision - _YEAR]]))
        return "/".join(parse_date(format_year(end)) for end in _period(year, precision))
    except ValueError:
        return ""


def _period(year: int, precision: int) -> list[int]:
    """The 1950s are 1950 to 1959, but the 3rd century is 201 to 300."""
    length = 10 ** (_YEAR - precision)
    if precision == _DECADE:
        first = abs(year) // length * length
    else:
        first = max(abs(year) - 1, 0) // length * length + 1
    ends = [max(first, 1), first + length - 1]
    return sorted(-end for end in ends) if year < 0 else ends


def _holds(wide: str, narrow: str) -> bool:
    return first_day(wide) <= first_day(narrow) and last_day(narrow) <= last_day(wide)


def _spanning(dates: list[str]) -> str:
    dates = sorted(dates)
    return _range(min(dates, key=first_day), max(dates, key=last_day)) if dates else ""


def _range(earliest: str, latest: str) -> str:
    return "/".join(dict.fromkeys([earliest.partition("/")[0], latest.rpartition("/")[2]]))
