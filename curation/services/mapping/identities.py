"""Which record each row is, so that a later version of a sheet updates what the first one made.

With no id, a row is known by its title. Its id within the source is then "title | mark | digest",
as it was when first seen: the mark (its position or dates) and the digest tell namesakes apart.
"""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from rapidfuzz import fuzz

from curation.ground.text import fold, unused_name
from curation.records.documents.changes import Origin
from curation.records.writing import source_snapshots
from curation.services.files import ReadError, parse_id
from curation.services.mapping.fields import NO_VALUE
from curation.services.mapping.surveying import Survey

_BAR = " | "
_MOST_COMPARISONS = 250_000
_ALIKE = 85
_TOTALS = ("total", "totals", "grand total", "sum", "totale", "summe", "gesamt", "suma", "summa")
_NOT_A_FIGURE = re.compile(r"[^\d.,-]+")

Place = tuple[str, int]
"""A file and a row."""


class Seen(NamedTuple):
    place: Place
    given: str
    """Its own id, if it has one."""
    title: str
    """Folded."""
    mark: str
    digest: str


def seen_in(survey: Survey, rows: Iterable[tuple[int, list[str]]]) -> Iterator[Seen]:
    assert survey.target
    at = {column.choice: column.index for column in survey.columns}
    titles = [at[name] for name in survey.target.title_fields if name in at]
    titles = titles[:1] if "title" in at else titles
    marks = [c.index for c in survey.columns if c.field and c.field.tells_namesakes]
    file, own, width = survey.table.file, at.get("id"), len(survey.columns)
    with suppress(ReadError):  # The row's own turn reports any fault.
        for number, cells in rows:
            cells = cells + [""] * (width - len(cells))
            given = ""
            if own is not None and len(cells[own]) <= 200 and not NO_VALUE.fullmatch(cells[own]):
                with suppress(ValueError):
                    given = parse_id(cells[own])
            mark = _NOT_A_FIGURE.sub(" ", " ".join([cells[i][:120] for i in marks])).strip()[:60]
            digest = zlib.crc32("\x1f".join(cells[survey.is_part :]).encode())
            title = fold(" ".join([cells[i] for i in titles]))[:200]
            yield Seen((file, number), given, title, mark, f"{digest:x}")


def title_and_mark(source_id: str) -> tuple[str, str] | None:
    """Of a row that had no id of its own."""
    title, *rest = source_id.split(_BAR)
    return (title, rest[0]) if rest[1:] else None


class Identities:
    """Of all the rows that one source gives in one import."""

    def __init__(self, surveys: Sequence[Survey]) -> None:
        assert surveys[0].target
        self.source = surveys[0].source
        self.ids: dict[Place, str] = {}
        self.repeats: dict[Place, Place] = {}
        """For a row that is a copy, the first like it."""
        self.sharing: dict[Place, Place] = {}
        """For a row with the id of another that differs, that other."""
        self.totals: set[Place] = set()
        self._named: dict[str, str | None] = {}
        groups: dict[tuple[str, str], list[Seen]] = defaultdict(list)
        for survey in surveys:
            seen = None
            for seen in seen_in(survey, survey.sheet.body()):
                groups[seen.given, "" if seen.given else seen.title].append(seen)
            if seen and not survey.is_layer and (seen.title or fold(seen.given)) in _TOTALS:
                self.totals.add(seen.place)
        known: dict[str, list[str]] = defaultdict(list)
        for earlier in source_snapshots.ids_from(surveys[0].target.kind, self.source):
            if _BAR in earlier:
                known[earlier.partition(_BAR)[0]].append(earlier)
        is_whole = not any(survey.is_part for survey in surveys)
        # A feature has more to it than the properties that are seen as cells.
        keeps_repeats = surveys[0].is_feature_file
        while groups:
            (given, title), rows = groups.popitem()
            rows = self._distinct(rows) if rows[1:] and not keeps_repeats else rows
            if given:
                self._give(given, rows)
            else:
                self._pair(title, rows, known.get(title, []), is_whole and bool(title))
            for row in rows:
                self._named[row.title] = None if row.title in self._named else self.ids[row.place]

    def find(self, text: str) -> Origin | None:
        """The row with this id, or else the only one with this title."""
        found = self._named.get(_BAR + text) or (fold(text) and self._named.get(fold(text)))
        return Origin(self.source, found) if found else None

    def _distinct(self, rows: list[Seen]) -> list[Seen]:
        firsts: dict[tuple[str, ...], Seen] = {}
        for row in rows:
            if (first := firsts.setdefault(row[1:], row)) is not row:
                self.repeats[row.place] = first.place
        return list(firsts.values())

    def _give(self, given: str, rows: list[Seen]) -> None:
        self.ids[rows[0].place] = self._named[_BAR + given] = given
        for number, row in enumerate(rows[1:], start=1):
            self.ids[row.place] = f"{given} again {number}"
            self.sharing[row.place] = rows[0].place

    def _pair(self, title: str, rows: list[Seen], known: list[str], pairs_all: bool) -> None:
        fresh, copies = {}, Counter[str]()
        for row in rows:
            wanted = _BAR.join((title, row.mark, row.digest))
            fresh[row] = f"{wanted} again {copies[wanted]}" if copies[wanted] else wanted
            copies[wanted] += 1
        free = dict.fromkeys(known)
        for row, wanted in list(fresh.items()):
            if wanted in free:
                self.ids[row.place] = fresh.pop(row)
                del free[wanted]
        for row, earlier in _likeliest(list(fresh), list(free), 0 if pairs_all else _ALIKE):
            if row in fresh and earlier in free:
                self.ids[row.place] = earlier
                del fresh[row], free[earlier]
        taken = set(known)
        for row, wanted in fresh.items():
            self.ids[row.place] = unused_name(wanted, taken.__contains__)


def _likeliest(rows: list[Seen], known: list[str], least: int) -> list[tuple[Seen, str]]:
    """Pairs of a row and an earlier id, those with the most alike marks first."""
    if not known:
        return []
    by_mark: dict[str, list[str]] = defaultdict(list)
    for earlier in known:
        by_mark[earlier.split(_BAR)[1]].append(earlier)
    same = [(row, by_mark[row.mark].pop(0)) for row in rows if by_mark.get(row.mark)]
    paired = {row for row, _ in same}
    rows = [row for row in rows if row not in paired]
    rest = [(mark, earlier) for mark, ids in by_mark.items() for earlier in ids]
    if len(rows) * len(rest) > _MOST_COMPARISONS:
        return same
    scored = [(-fuzz.ratio(row.mark, mark), row, earlier) for row in rows for mark, earlier in rest]
    return same + [(row, earlier) for score, row, earlier in sorted(scored) if -score >= least]
