"""The labelled sets: two lists of records each, and which of them are the same.

People: Wikidata's contributors (CC0), as gathered in the repository cs-25-dat-6-12/P6; a pair is
one Wikidata id in both lists. Toponyms: labelled by the authors of MEHDIE, Sagi et al. 2025,
doi:10.1007/s10579-025-09812-9 (CC BY 4.0).
"""

import csv
import re
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class Item:
    title: str
    variants: list[str]
    facts: dict[str, str] = field(default_factory=dict)
    """By the column of its TSV format. Never an id or a link, which would give the answer away."""


@dataclass(frozen=True)
class LabelledSet:
    name: str
    kind: str
    asked: dict[str, Item]
    stored: dict[str, Item]
    pairs: set[tuple[str, str]]
    complete: bool
    """Whether a record that is in no pair is known to have no partner."""
    is_half_tuned_on: bool = False
    modes: tuple[str, ...] = ("title", "names", "all fields")

    def reversed(self, name: str) -> "LabelledSet":
        pairs = {(stored, asked) for asked, stored in self.pairs}
        return replace(self, name=name, asked=self.stored, stored=self.asked, pairs=pairs)


def is_held_out(key: str) -> bool:
    """The half of the people, and of GeoNames, that the rules and weights were not tuned on."""
    return zlib.crc32(key.encode()) % 2 == 1


def labelled_sets(folder: Path) -> list[LabelledSet]:
    arabic, hebrew = (_people(folder / f"people/wikidata-{tag}.csv") for tag in ("ar", "he"))
    same = {(key, key) for key in arabic.keys() & hebrew.keys()}
    people = LabelledSet("People, Arabic in Hebrew", "person", arabic, hebrew, same, True, True)
    thurayya = _toponyms("Kima in Thurayya", folder, "kima-thurayya", "KimaSham", "ThurayaSham_295")
    yaqut = _toponyms("Yaqut in Kima", folder, "yaqut-kima", "YaqutSham", "KimaSham")
    return [
        *(people, people.reversed("People, Hebrew in Arabic")),
        *(thurayya.reversed("Thurayya in Kima"), thurayya),
        *(yaqut, yaqut.reversed("Kima in Yaqut")),
    ]


def _people(path: Path) -> dict[str, Item]:
    return {
        row["id"].rpartition("/")[2]: Item(
            row["title"].rsplit("@", 1)[0],
            [row["personAltLabel"]] if row["personAltLabel"] else [],
            # Wikidata writes a bare year as its first of January, so only years are trusted.
            {"birth_date": row["birth"][:4], "death_date": row["death"][:4]},
        )
        for row in _rows(path, ",")
    }


def _toponyms(name: str, folder: Path, subfolder: str, asked: str, stored: str) -> LabelledSet:
    folder = folder / "toponyms" / subfolder
    pairs = {(r["id_1"], r["id_2"]) for r in _rows(folder / "em.tsv") if r["judgement"] == "true"}
    lists = (_places(folder / f"{stem}.tsv") for stem in (asked, stored))
    return LabelledSet(name, "place", next(lists), next(lists), pairs, False)


def _places(path: Path) -> dict[str, Item]:
    return {
        row["id"]: Item(
            row["title"],
            [variant for variant in re.split("[;:]", row["variants"]) if variant.strip()],
            {column: row.get(column, "") for column in ("lon", "lat", "ccodes", "start", "end")},
        )
        for row in _rows(path)
    }


def _rows(path: Path, delimiter: str = "\t") -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter, restval=""))
