"""Well-known people for a first look. The facts are common knowledge, some dates approximate."""

from collections.abc import Iterator
from pathlib import Path

import orjson

from curation.records.documents.changes import Change, Expect
from people.formats.widgets import parse_tagged
from people.names import name_row
from places.demo import demo_key

_CREDIT = {"title_source": "Demo record, not for citation", "title_language": "en"}


def demo_changes() -> Iterator[Change]:
    people = orjson.loads(Path(__file__).with_name("demo.json").read_bytes())
    for key, person in people.items():
        person["names"] = [
            name_row(parse_tagged(text), role=role)
            for role, texts in person["names"].items()
            for text in texts
        ]
        for holder in (person, *person.get("events", ())):
            for name in holder.keys() & {"birth_place", "death_place", "place"}:
                holder[name] = demo_key(holder[name])
        yield Change("person", key, {"type": "individual", **_CREDIT, **person}, expect=Expect.NEW)
