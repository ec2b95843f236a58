"""Well-known books for the demo's records to cite."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import orjson

from curation.records.documents.changes import Change, provisional
from works.fields import Cite, cite


def demo_cites(given: Sequence[Sequence[str]]) -> list[Cite]:
    """Each is given as the work's name in the demo, a locator and a purpose."""
    return [cite(provisional("demo", name), *rest) for name, *rest in given]


def demo_changes() -> Iterator[Change]:
    works = orjson.loads(Path(__file__).with_name("demo.json").read_bytes())
    return (Change("work", provisional("demo", name), values) for name, values in works.items())
