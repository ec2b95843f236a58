"""Wikidata's entity JSON."""

from collections.abc import Iterator
from typing import Any

from curation.ground.links import PREFIXES
from people.aggregation.entities import Entity, by_wanted_language, preferred_text
from people.aggregation.wikidata_values import activity, claimed_date, members, snak_value
from people.linked.context import Json
from people.linked.nodes import objects, text_of
from people.models import Person
from people.names import Literal

ENTITY = PREFIXES["wd"]

_INSTANCE_OF, _GENDER = "P31", "P21"
_BIRTH, _DEATH, _FLORUIT, _WORK_START, _WORK_END = "P569", "P570", "P1317", "P2031", "P2032"
_PLACES = {"birth_place_matches": "P19", "death_place_matches": "P20"}
_AUTHORITIES = {
    "P214": PREFIXES["viaf"],
    "P227": PREFIXES["gnd"],
    "P244": "http://id.loc.gov/authorities/names/",
}
_TYPES = {"Q5": Person.Type.INDIVIDUAL.value, "Q8436": Person.Type.FAMILY.value}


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
    claims, uri = members(entity.get("claims")), ENTITY + (text_of(entity.get("id")) or asked_for)
    names, others = by_wanted_language(_texts(entity, "labels") + _texts(entity, "aliases"))
    genders = _items(claims, _GENDER)
    facts = {
        "description": preferred_text(_texts(entity, "descriptions")),
        "type": next((_TYPES[q] for q in _items(claims, _INSTANCE_OF) if q in _TYPES), ""),
        "gender": ENTITY + genders[0] if len(genders) == 1 else "",
        "birth": claimed_date(_best(claims, _BIRTH)).text,
        "death": claimed_date(_best(claims, _DEATH)).text,
        "active": activity(*(_best(claims, p) for p in (_FLORUIT, _WORK_START, _WORK_END))).text,
        **{name: [ENTITY + q for q in _items(claims, key)] for name, key in _PLACES.items()},
    }
    links = [
        prefix + value
        for key, prefix in _AUTHORITIES.items()
        for claim in _best(claims, key)
        if isinstance(value := snak_value(claim.get("mainsnak")), str)
    ]
    # An item that was merged into another answers with that one.
    former = [asked_for, text_of(members(entity.get("redirects")).get("from"))]
    aliases = [ENTITY + key for key in former if key]
    return Entity(uri, names, others, links, aliases, facts, source=uri)


def _texts(entity: Json, key: str) -> list[Literal]:
    """A label is written again under each language that falls back on it, with its real tag."""
    return [
        Literal(text_of(text.get("value")), text_of(text.get("language")) or language)
        for language, given in members(entity.get(key)).items()
        for text in objects(given)
    ]


def _best(claims: Json, key: str) -> list[Json]:
    """The preferred claims, or else the normal ones. Never the deprecated."""
    given = [claim for claim in objects(claims.get(key)) if claim.get("rank") != "deprecated"]
    return [claim for claim in given if claim.get("rank") == "preferred"] or given


def _items(claims: Json, key: str) -> list[str]:
    values = (members(snak_value(claim.get("mainsnak"))) for claim in _best(claims, key))
    return [found for value in values if (found := text_of(value.get("id")))]
