"""No place may be part of itself, directly or through others, at any one time."""

import math
from collections.abc import Iterable, Iterator, Sequence

from curation.ground.database import locks
from curation.ground.wording import say
from curation.records.documents.changes import Fault, Step
from curation.records.documents.shapes import Document
from places.models import Parthood
from places.when import years_of

Span = tuple[float, float]
Edges = dict[str, list[tuple[str, Span]]]

_ALWAYS: Span = (-math.inf, math.inf)


def circular_parents(steps: Sequence[Step]) -> Iterator[tuple[Step, Fault]]:
    # Two editors could each add half of a circle.
    locks.lock_names(["parthood"])
    edges = _with_ancestors({step.key: _edges(step.document["parents"]) for step in steps})
    for step in steps:
        if circle := _circle_through(step.key, edges):
            message = say(
                "This would make the place part of itself at one time: {circle}. Remove a parent, "
                "or give dates that do not overlap.",
                circle=" in ".join(circle),
            )
            yield step, Fault(("parents",), message)


def _edges(parents: Iterable[Document]) -> list[tuple[str, Span]]:
    return [(row["place"], span) for row in parents if row["place"] for span in _spans(row)]


def _spans(row: Document) -> list[Span]:
    """Half-open, so that one parent may take over in the year that another ends."""
    spans = []
    for start, end in years_of(row["when"]):
        first = -math.inf if start is None else start
        spans.append((first, math.inf if end is None else max(end, first + 1)))
    return spans or [_ALWAYS]


def _with_ancestors(edges: Edges) -> Edges:
    while missing := {key for found in edges.values() for key, _ in found} - edges.keys():
        edges |= {key: [] for key in missing}
        for row in Parthood.objects.filter(record__in=missing).values("record", "place", "when"):
            edges[row["record"]] += _edges([dict(row)])
    return edges


def _circle_through(start: str, edges: Edges) -> list[str] | None:
    waiting, seen = [([start], _ALWAYS)], set()
    while waiting:
        path, (first, last) = waiting.pop()
        for parent, (since, until) in edges[path[-1]]:
            shared = (max(first, since), min(last, until))
            if shared[0] >= shared[1] or (parent, shared) in seen:
                continue
            if parent == start:
                return [*path, parent]
            seen.add((parent, shared))
            waiting.append(([*path, parent], shared))
    return None
