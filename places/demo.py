"""Well-known places for a first look. The facts are common knowledge, the points approximate."""

from collections.abc import Iterator
from pathlib import Path

import orjson

from curation.records.documents.changes import Change, provisional
from curation.records.documents.shapes import Document
from places.when import parse_timespans
from works.demo import demo_cites

_CREDIT = {"creators": ["Curation demo"], "provenance": "Demo record, not for citation"}


def demo_key(name: str) -> str:
    """The key by which other demo records refer to a demo place, such as "venice"."""
    return provisional("demo", name)


def demo_changes() -> Iterator[Change]:
    places = orjson.loads(Path(__file__).with_name("demo.json").read_bytes())
    for name, place in places.items():
        key, names, locations = demo_key(name), place.pop("names"), place.pop("locations")
        for rows in place.keys() & {"connections", "parents"}:
            place[rows] = [_dated(row) | {"place": demo_key(row["place"])} for row in place[rows]]
        yield Change("place", key, _CREDIT | _dated(place))
        for kind, owned in (("name", names), ("location", locations)):
            for position, values in enumerate(owned):
                title = values.get("romanized", values.get("attested", "")).partition(",")[0]
                given = {"title": title, "place": key, "position": position, **_dated(values)}
                yield Change(kind, provisional(key, position), _CREDIT | given)


def _dated(values: Document) -> Document:
    if "cites" in values:
        values = values | {"cites": demo_cites(values["cites"])}
    if "when" not in values:
        return values
    return values | {"when": {"timespans": parse_timespans(values["when"])}}
