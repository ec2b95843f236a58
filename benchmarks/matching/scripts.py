"""Large sets of toponyms: the names that one gazetteer gives a place in two scripts.

Pleiades and its contributors (CC BY 3.0); GeoNames (CC BY 4.0). A pair is one record's names, so
translations and later names, which no spelling rule can find, count as misses.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from benchmarks import data
from benchmarks.matching.labelled import Item, LabelledSet, is_held_out

_GREEK = re.compile("[\u0370-\u03ff\u1f00-\u1fff]")
_HEBREW = re.compile("[\u05d0-\u05ea]")
_ARABIC = re.compile("[\u0620-\u064a]")
# With North Africa and Spain: where names came to Hebrew and Arabic by speech, not from an atlas.
_NEAR_EAST = re.compile("AE|BH|DZ|EG|ES|IL|IQ|IR|JO|KW|LB|LY|MA|OM|PS|QA|SA|SD|SY|TN|TR|YE")


def pleiades_sets(dumps: Path) -> list[LabelledSet]:
    """Each place's names in Greek letters are sought among the titles and Latin names of all.

    The transliterations of the Greek names are left out, since they would give the answer away.
    """
    greek, latin = defaultdict(list), defaultdict(list)
    for row in data.read_rows(dumps, "names"):
        key = row["pid"].rpartition("/")[2]
        if _GREEK.search(row["nameAttested"]):
            greek[key].append(row["nameAttested"])
        elif row["nameLanguage"] == "la":
            latin[key].append(row["nameAttested"] or row["title"])
    titles = {
        row["id"]: [row["title"], *latin.get(row["id"], ())]
        for row in data.read_rows(dumps, "places")
    }
    return [
        _paired("Pleiades, Greek in Latin names", greek, latin),
        _paired("Pleiades, Greek in all titles", greek, titles),
    ]


def geonames_sets(path: Path, *, held_out: bool = True) -> list[LabelledSet]:
    """Of the places in `cities500.json` that were held out, or of the half that was tuned on."""
    cities = json.loads(path.read_text(encoding="utf-8"))
    half = {key: city for key, city in cities.items() if is_held_out(key) == held_out}
    hebrew, arabic = (
        {key: list(filter(script.search, city["alternatenames"])) for key, city in half.items()}
        for script in (_HEBREW, _ARABIC)
    )
    near = [key for key, city in half.items() if _NEAR_EAST.match(city["countrycode"])]
    near_hebrew, near_arabic = ({key: names[key] for key in near} for names in (hebrew, arabic))
    latin = {key: [half[key]["name"]] for key in near}
    return [
        _paired("GeoNames, Hebrew in Arabic", hebrew, arabic),
        _paired("Near East, Hebrew in Arabic", near_hebrew, near_arabic),
        _paired("Near East, Hebrew in Latin", near_hebrew, latin),
        _paired("Near East, Arabic in Latin", near_arabic, latin),
    ]


def _paired(name: str, asked: dict[str, list[str]], stored: dict[str, list[str]]) -> LabelledSet:
    ours, theirs = (
        {key: _item(names) for key, names in side.items() if names} for side in (asked, stored)
    )
    pairs = {(key, key) for key in ours.keys() & theirs.keys()}
    return LabelledSet(name, "place", ours, theirs, pairs, complete=True, modes=("names",))


def _item(names: Iterable[str]) -> Item:
    title, *variants = dict.fromkeys(names)
    return Item(title, variants)
