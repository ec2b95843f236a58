"""DBpedia's JSON for a resource: subjects, each with its properties and their values."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from curation.ground.dates import parse_date
from curation.services.matching.links import authority, identity
from people.aggregation.entities import Entity, by_wanted_language, preferred_text
from people.linked.context import PREFIXES, Json
from people.linked.nodes import objects, text_of
from people.names import Literal

_DBO, _RDFS, _FOAF = "http://dbpedia.org/ontology/", PREFIXES["rdfs"], PREFIXES["foaf"]
_LABEL, _REDIRECT = _RDFS + "label", _DBO + "wikiPageRedirects"
_NAMES = (_FOAF + "name", _DBO + "birthName", _DBO + "alias")
_DESCRIPTIONS = (_DBO + "description", _RDFS + "comment", _DBO + "abstract")
_LINKED = ("Wikidata", "VIAF", "GND")
# A label is an article's title, and this tells it from others: "William of Auvergne (bishop)".
_DISAMBIGUATION = re.compile(r" \([^()]*\)$")


def is_dbpedia(item: Any) -> bool:
    return isinstance(item, dict) and any(
        "dbpedia.org/resource/" in subject and isinstance(properties, dict)
        for subject, properties in item.items()
    )


def dbpedia_entities(item: Json) -> Iterator[Entity]:
    """The subjects that have a name. The others are there only because they point to those."""
    subjects = {uri: found for uri, found in item.items() if isinstance(found, dict)}
    for uri, subject in subjects.items():
        if _REDIRECT in subject or not any(key in subject for key in (_LABEL, *_NAMES)):
            continue
        labels = [
            Literal(_DISAMBIGUATION.sub("", label.value), label.language)
            for label in _values(subject, _LABEL)
        ]
        names, others = by_wanted_language(labels + _values(subject, *_NAMES))
        descriptions = (preferred_text(_values(subject, key)) for key in _DESCRIPTIONS)
        facts = {
            "description": next(filter(None, descriptions), ""),
            "gender": preferred_text(_values(subject, _FOAF + "gender")),
            "birth": _date(subject, "birth"),
            "death": _date(subject, "death"),
        }
        aliases = [
            other for other, found in subjects.items() if Literal(uri) in _values(found, _REDIRECT)
        ]
        yield Entity(uri, names, others, _links(subject), aliases, facts, source=uri)


def _values(subject: Json, *keys: str) -> list[Literal]:
    return [
        Literal(text_of(value.get("value")), text_of(value.get("lang")))
        for key in keys
        for value in objects(subject.get(key))
    ]


def _date(subject: Json, end: str) -> str:
    """The day if there is just one, or else the year if there is just one."""
    for unit in ("Date", "Year"):
        dates = set()
        for value in _values(subject, f"{_DBO}{end}{unit}"):
            with suppress(ValueError):
                dates.add(parse_date(value.value).text)
        dates.discard("")
        if len(dates) == 1:
            return dates.pop()
    return ""


def _links(subject: Json) -> list[str]:
    """Its sameAs is gathered by machine: where it names two records of one authority, neither."""
    by_authority: dict[str, dict[str, str]] = {}
    for link in _values(subject, PREFIXES["owl"] + "sameAs"):
        record = identity(link.value)
        by_authority.setdefault(authority(record), {})[record] = link.value
    found = (by_authority.get(name, {}) for name in _LINKED)
    return [link for links in found if len(links) == 1 for link in links.values()]
