"""Counts of all that is published, kept as it changes so that no page need pass over it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from curation.ground.database import sql
from curation.records.documents.models import Status
from curation.services.publishing.models import FacetCount, KindTotals
from curation.services.publishing.publishers import Publisher

_PUBLISHED = Status.PUBLISHED.value
_SUMS = ("total", "located", "longitudes", "latitudes", "squared_longitudes", "squared_latitudes")
_EDGES = {"west": min, "south": min, "east": max, "north": max}
COUNTED_COLUMNS = ("status", "facets", "longitude", "latitude")


class CountChanges:
    """What replacing some rows of the listing does to the counts."""

    def __init__(self) -> None:
        self._facets: dict[str, Counter[str]] = defaultdict(Counter)
        self._sums: dict[str, list[float]] = defaultdict(lambda: [0] * len(_SUMS))
        self._edges: dict[str, list[tuple[float, ...]]] = defaultdict(list)

    def note(self, publisher: Publisher, rows: Sequence[Mapping[str, Any]], sign: int) -> None:
        """With 1 for rows that come, and -1 for those that go."""
        kind, shown = publisher.kind, [row for row in rows if row["status"] == _PUBLISHED]
        uncounted = tuple(f"{name}:" for name in publisher.uncounted_facets)
        for facet, number in Counter([f for row in shown for f in row["facets"]]).items():
            if not facet.startswith(uncounted):
                self._facets[kind][facet] += sign * number
        xs, ys = (
            [row[axis] for row in shown if row[axis] is not None]
            for axis in ("longitude", "latitude")
        )
        sums = len(shown), len(xs), sum(xs), sum(ys), sum(x * x for x in xs), sum(y * y for y in ys)
        self._sums[kind] = [old + sign * n for old, n in zip(self._sums[kind], sums, strict=True)]
        if xs and sign > 0:
            self._edges[kind].append((min(xs), min(ys), max(xs), max(ys)))

    def __bool__(self) -> bool:
        return any(map(any, self._sums.values())) or any(
            any(numbers.values()) for numbers in self._facets.values()
        )

    def store(self) -> None:
        """One transaction at a time may call this."""
        for kind, sums in self._sums.items():
            if any(sums):
                self._store_totals(kind, sums)
        changed = (
            (kind, *facet.partition(":")[::2], number)
            for kind, numbers in self._facets.items()
            for facet, number in numbers.items()
            if number
        )
        for batch in sql.batches(changed):
            sql.write(
                "INSERT INTO publishing_facetcount AS held (kind, name, value, number)"
                " SELECT item ->> 0, item ->> 1, item ->> 2, (item -> 3)::bigint"
                " FROM jsonb_array_elements(%s) item ON CONFLICT (name, kind, value)"
                " DO UPDATE SET number = held.number + excluded.number",
                [batch],
            )

    def _store_totals(self, kind: str, sums: Sequence[float]) -> None:
        totals = KindTotals.objects.filter(kind=kind).first() or KindTotals(kind=kind)
        row = {name: getattr(totals, name) + n for name, n in zip(_SUMS, sums, strict=True)}
        for at, (name, outermost) in enumerate(_EDGES.items()):
            row[name] = outermost([getattr(totals, name), *(box[at] for box in self._edges[kind])])
        sql.insert(KindTotals, [row | {"kind": kind}], replace=True)


def forget_counts(kinds: Collection[str]) -> None:
    for model in (FacetCount, KindTotals):
        model.objects.filter(kind__in=kinds).delete()
