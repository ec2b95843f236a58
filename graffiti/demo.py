"""Graffiti for a first look. All are invented, as are their buildings and their literature."""

from collections.abc import Iterator
from pathlib import Path

import orjson

from curation.records.documents.changes import Change, Expect
from places.demo import demo_key


def demo_changes() -> Iterator[Change]:
    graffiti = orjson.loads(Path(__file__).with_name("demo.json").read_bytes())
    for key, values in graffiti.items():
        yield Change("graffito", key, values | {"place": demo_key("venice")}, expect=Expect.NEW)
