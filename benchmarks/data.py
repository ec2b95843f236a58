"""The dumps to measure on: given ones, generated ones of the same shape, or copies of either."""

import csv
import gzip
import json
import random
import re
from collections.abc import Iterator
from pathlib import Path

KINDS = ("places", "names", "locations")
PLACES_IN_PLEIADES, ROWS_IN_PLEIADES = 35_737, 106_971

Row = dict[str, str]

_SYLLABLES = "ka lo mi the ra so na ti pe du li ar os en um ia po ly ne ph ve go ba".split()  # noqa: SIM905
_PERIODS = ("archaic", "classical", "hellenistic-republican", "roman", "late-antique")
_TYPES = ("settlement", "settlement", "fort", "villa", "river", "temple-2", "unlocated")
_CONSONANTS = "bcdfgklmnprstv"
_NUMBER = re.compile(r"\d+")


def read_rows(folder: Path, kind: str) -> Iterator[Row]:
    [path] = folder.glob(f"*{kind}*.csv*")
    csv.field_size_limit(2**30)
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt", encoding="utf-8-sig", newline="") as file:
        yield from csv.DictReader(file)


def write_rows(path: Path, rows: Iterator[Row]) -> None:
    first = next(rows)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(first))
        writer.writeheader()
        writer.writerow(first)
        writer.writerows(rows)


def generate(target: Path, places: int) -> Path:
    """Invented records, with about as many names and locations to a place as Pleiades has."""
    target.mkdir()
    for kind, share in zip(KINDS, (1, 0.9, 1.1), strict=True):
        chance = random.Random(kind)
        rows = (_invented(kind, n, places, chance) for n in range(round(places * share)))
        write_rows(target / f"{kind}.csv", rows)
    return target


def multiply(folder: Path, target: Path, times: int) -> Path:
    """Copies under other ids and other spellings, on the same ground and in the same periods."""
    target.mkdir()
    for kind in KINDS:
        copies = (_copy(row, kind, n) for n in range(times) for row in read_rows(folder, kind))
        write_rows(target / f"{kind}.csv", copies)
    return target


def invented_sites(count: int) -> Iterator[Row]:
    """A scholar's own sheet, with no ids. Each row makes a place and its location."""
    chance = random.Random("sites")
    for _ in range(count):
        yield {
            "Site": f"{_word(chance)} {_word(chance)}",
            "Latitude": f"{chance.uniform(35, 55):.5f}",
            "Longitude": f"{chance.uniform(-8, 30):.5f}",
            "Type": chance.choice(("villa", "settlement", "temple")),
            "Founded": f"c. {chance.randrange(300, 1500, 10)}",
            "Notes": f"Ask {_word(chance)}.",
        }


def invented_people(count: int) -> Iterator[Row]:
    """Rows of Linked People TSV, each with two variants and two links."""
    chance = random.Random("people")
    for number in range(count):
        given, family, born = _word(chance), _word(chance), chance.randrange(900, 1800)
        yield {
            "id": str(number),
            "title": f"{given} {family}",
            "title_source": "Invented for measuring",
            "variants": f"{given} de {family}@fr;{given}us {family}ensis@la",
            "matches": f"https://a.example/{number};https://b.example/{number}",
            "type": "1",
            "gender": chance.choice(("female", "male")),
            "birth_date": str(born),
            "death_date": f"{born + 50}/{born + 60}",
            "birth_place": _word(chance),
            "description": f"An invented person of the house of {family}.",
        }


def _word(chance: random.Random) -> str:
    return "".join(chance.choices(_SYLLABLES, k=chance.randint(3, 5))).capitalize()


def _copy(row: Row, kind: str, number: int) -> Row:
    if not number:
        return row
    turned = _CONSONANTS[number % len(_CONSONANTS) :] + _CONSONANTS[: number % len(_CONSONANTS)]
    letters = str.maketrans(_CONSONANTS + _CONSONANTS.upper(), turned + turned.upper())
    for name in row.keys() & {"title", "nameTransliterated"}:
        row[name] = row[name].translate(letters)
    for name in ("id", "connectsWith") if kind == "places" else ("pid",):
        row[name] = _NUMBER.sub(lambda found: f"{number}{found[0]:0>16}", row[name])
    return row


def _invented(kind: str, number: int, places: int, chance: random.Random) -> Row:
    title = _word(chance)
    start = chance.randrange(len(_PERIODS))
    place = str(1000 + (number if kind == "places" else number % places))
    point = [round(chance.gauss(20, 15), 6), round(chance.gauss(39, 6), 6)]
    row = {
        "id": place if kind == "places" else f"{title.lower()}-{number // places}",
        "path": f"/places/{place}",
        "currentVersion": str(chance.randrange(5)),
        "title": title,
        "description": f"An invented record for measuring, cited: Atlas {number % 100} B2 {title}",
        "creators": "A. Compiler, B. Compiler",
        "authors": "Compiler, A., B. Compiler, C. Editor, D. Editor, E. Editor",
        "created": "2010-09-24T19:02:22Z",
        "modified": "2012-10-23T15:29:53Z",
        "timePeriodsKeys": ",".join(_PERIODS[start : start + chance.randint(1, 3)]),
    }
    if kind == "places":
        connection = str(1000 + chance.randrange(places)) if chance.random() < 0.12 else ""
        own = {"featureTypes": chance.choice(_TYPES), "connectsWith": connection}
        return row | own | {"tags": "invented, for measuring"}
    if kind == "names":
        own = {"nameAttested": "", "nameLanguage": chance.choice(("", "la"))}
        return row | own | {"pid": place, "nameTransliterated": title}
    geometry = json.dumps({"type": "Point", "coordinates": point})
    return row | {"pid": place, "featureType": "unknown", "geometry": geometry}
