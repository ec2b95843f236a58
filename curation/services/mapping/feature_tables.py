"""The properties of plain GeoJSON, seen as a table so that they get the same mapping."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import orjson

from curation.services.files import JsonFile, ReadError, Table
from curation.services.files.inputs import Source
from curation.services.files.layers import GEOMETRY_HEADER

_FEATURES_SEEN = 300
_MOST_PROPERTIES = 200


class FeatureTable(Table):
    def __init__(self, features: JsonFile) -> None:
        super().__init__(Source(Path(), features.file))
        self._features = features
        self.crs = named_system(features)
        names: dict[str, None] = {}
        with suppress(ReadError):  # The whole reading reports it.
            for _, feature in islice(features.items(), _FEATURES_SEEN):
                names |= dict.fromkeys(filter(None, _properties(feature)))
        self.properties = list(names)[:_MOST_PROPERTIES]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        yield 0, [*self.properties, GEOMETRY_HEADER]
        for number, feature in self._features.items():
            shape = feature.get("geometry") if isinstance(feature, dict) else None
            yield number, [*self.cells(feature), orjson.dumps(shape).decode() if shape else ""]

    def cells(self, feature: Any) -> list[str]:
        return list(map(_cell, map(_properties(feature).get, self.properties)))


def named_system(features: JsonFile) -> str:
    """The `crs` member of GeoJSON before RFC 7946."""
    given = features.head().get("crs") if features.list_key else None
    held = given.get("properties") if isinstance(given, dict) else None
    if isinstance(held, dict):
        given = held.get("name") or held.get("code") or held.get("href") or given
    return str(given or "")


def _properties(feature: Any) -> dict[str, Any]:
    found = feature.get("properties") if isinstance(feature, dict) else None
    return found if isinstance(found, dict) else {}


def _cell(value: Any) -> str:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return "|".join(value)
    if isinstance(value, dict | list) or value is None:
        return ""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
