"""Positions as people write them: one parser for cells, forms, filters and reconciliation."""

import re
from urllib.parse import unquote

from curation.ground.geometry import Geometry, parse_geometry
from curation.ground.text import fold, quoted
from curation.ground.wording import capitalised, named, say

Position = tuple[float, float]
"""Longitude, latitude."""

LATITUDE, LONGITUDE = "latitude", "longitude"
LATITUDE_FIRST, LONGITUDE_FIRST = "lat-lon", "lon-lat"
LONGEST_POSITION = 2000

_LIMITS = {LATITUDE: 90, LONGITUDE: 180}
_LETTERS = {LATITUDE: ("N", "S"), LONGITUDE: ("E", "W", "O")}
_WORDS = {
    word: letter
    for letter, words in {
        "N": "north nord norte",
        "S": "south sud sur",
        "E": "east est este ost",
        "W": "west ovest ouest oeste",
    }.items()
    for word in words.split()
} | dict.fromkeys(("deg", "degrees"), "°")
_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰", "°")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\xa0\u2009\u202f\n\t", " ")
    | dict.fromkeys("\u200e\u200f", "")
)
_NUMBER = r"(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)"
_DECIMAL = re.compile(r"-?\d{1,3}(?:\.\d+)?", re.ASCII)
_LETTERED = re.compile(rf"(\d+) ?d ?({_NUMBER}) ?m(?: ?({_NUMBER}) ?s)?")
_ANGLE = re.compile(
    rf"(?P<before>[NSEWO])? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?[':] ?| )(?P<seconds>{_NUMBER}) ?\"?| ?')?| ?°)? ?(?P<after>[NSEWO])?"
)
_LABELLED = re.compile(r"(LAT|LON|LNG)[A-Z]*\.? ?[:=]? ?(.+?)[ ,;/]*(?=LAT|LON|LNG|$)")
_SIGNED = r"([-+]?\d{1,3}(?:\.\d+)?)"
# A marker before the middle of the view, which is only near the place.
_IN_ADDRESSES = [
    re.compile(pattern.replace("…", _SIGNED), re.IGNORECASE)
    for pattern in (
        r"^geo:…,…(?![\d.]*\?q=)",
        r"[?&]mlat=…&mlon=…",
        r"!3d…!4d…",
        r"[?&](?:q|query|ll)=…,[+ ]?…",
        r"#map=[\d.]+/…/…",
        r"/@…,…",
    )
]
_SHAPE = re.compile(r"\{|SRID=|(MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLL|null$", re.I)


class UnclearHemisphere(ValueError):
    pass


def parse_degrees(text: str, axis: str, o: str = "") -> float:
    """A latitude or a longitude. `o` is what the letter O stands for: "east" or "west"."""
    degrees = float(text) if _DECIMAL.fullmatch(text) else _angle(_plain(text), axis, o, text)
    if abs(degrees) > _LIMITS[axis]:
        raise ValueError(
            say(
                "{axis} {text} is beyond {limits}. Use WGS 84 degrees, and check that longitude "
                "and latitude are not swapped.",
                axis=capitalised(named(axis)),
                text=text,
                limits=_LIMITS[axis],
            )
        )
    return degrees


def parse_position(text: str, order: str = "", o: str = "") -> Position:
    """A pair, or a map's address. With no `order`, latitude is first unless it cannot be."""
    if text[:4].lower() in ("http", "geo:", "www.") and len(text) <= LONGEST_POSITION:
        found = next(filter(None, (form.search(unquote(text)) for form in _IN_ADDRESSES)), None)
        if not found:
            raise ValueError(
                say("The address {text} holds no position. Copy the full one.", text=quoted(text))
            )
        return parse_degrees(found[2], LONGITUDE), parse_degrees(found[1], LATITUDE)
    first, second, stated = _halves(text)
    if (stated or order or order_shown_by(text)) == LONGITUDE_FIRST:
        first, second = second, first
    return parse_degrees(second, LONGITUDE, o), parse_degrees(first, LATITUDE)


def parse_shape(text: str, order: str = "", o: str = "") -> Geometry | None:
    """GeoJSON, WKT, or a position as a point."""
    # [12.5, 41.9] may be GeoJSON's order, so it is no bare pair.
    if not (text := text.strip()) or is_shape(text) or (text[0] == "[" and not order):
        return parse_geometry(text)
    return {"type": "Point", "coordinates": list(parse_position(text, order, o))}


def is_shape(text: str) -> bool:
    return bool(_SHAPE.match(text))


def order_shown_by(text: str) -> str:
    """The order of a bare pair, if one of its numbers is too large for a latitude."""
    try:
        first, second, stated = _halves(text)
        beyond = [abs(_angle(half, "", "east", text)) > 90 for half in (first, second)]
    except ValueError:
        return ""
    if stated or beyond[0] == beyond[1]:
        return ""
    return LONGITUDE_FIRST if beyond[0] else LATITUDE_FIRST


def bare_pair(text: str) -> tuple[str, str]:
    """The two numbers of a cell, whatever their unit."""
    return _halves(text)[:2]


def hemispheres(text: str) -> set[str]:
    """The letters that a position has."""
    try:
        return set(re.findall(r"(?<![A-Z])[NSEWO](?![A-Z]|[-+]\d)", _plain(text)))
    except ValueError:
        return set()


def in_degrees(position: Position) -> str:
    longitude, latitude = position
    return f"{abs(latitude):.5f}° {'NS'[latitude < 0]}, {abs(longitude):.5f}° {'EW'[longitude < 0]}"


def _plain(text: str) -> str:
    if len(text) > 100:
        raise ValueError(say("{text} is too long to be a position.", text=quoted(text)))
    text = " ".join(text.translate(_MARKS).replace("''", '"').split())
    text = _LETTERED.sub(lambda m: f"{m[1]}°{m[2]}'" + (f'{m[3]}"' if m[3] else ""), text)
    return re.sub(r"[^\W\d_]{3,}", lambda m: _WORDS.get(fold(m[0]), m[0]), text).upper()


def _angle(plain: str, axis: str, o: str, typed: str) -> float:
    found = _ANGLE.fullmatch(plain)
    parts = [p for p in found.group("degrees", "minutes", "seconds") if p] if found else []
    numbers = [float(part.replace(",", ".")) for part in parts]
    is_sound = all(map(str.isdecimal, parts[:-1])) and all(n < 60 for n in numbers[1:])
    if not found or not is_sound or (found["before"] and found["after"]):
        raise ValueError(
            say(
                "{typed} is not a number of degrees. Write it like -3.75, 51.76N or 45° 26′ N.",
                typed=quoted(typed),
            )
        )
    letter, is_negative = found["before"] or found["after"], found["sign"] == "-"
    if letter and axis and letter not in _LETTERS[axis]:
        raise ValueError(
            say("{typed} is not a {axis}. Are the two swapped?", typed=quoted(typed), axis=axis)
        )
    if letter == "O":
        if not o:
            raise UnclearHemisphere(
                say(
                    "In {typed}, O is west in Italian, French and Spanish, but east in German. "
                    "Write W or E.",
                    typed=quoted(typed),
                )
            )
        letter = o[0].upper()
    if is_negative and letter in ("N", "E"):
        raise ValueError(
            say(
                "The sign and the letter of {typed} disagree. Keep one of them.",
                typed=quoted(typed),
            )
        )
    size = round(sum(n / 60**i for i, n in enumerate(numbers)), 7) if parts[1:] else numbers[0]
    return -size if size and (is_negative or letter in ("S", "W")) else size


def _halves(text: str) -> tuple[str, str, str]:
    """The two angles, and their order if letters or labels state it."""
    plain = _plain(text).strip("()[] ")  # Round one number, brackets may mean a minus.
    labelled = _LABELLED.findall(plain)
    if _LABELLED.match(plain) and [label == "LAT" for label, _ in labelled] in ([1, 0], [0, 1]):
        order = LATITUDE_FIRST if labelled[0][0] == "LAT" else LONGITUDE_FIRST
        return labelled[0][1], labelled[1][1], order
    letters = list(re.finditer("[NSEWO]", plain))
    if len(letters) == 2:
        cut = letters[1].start() if letters[0].start() == 0 else letters[0].end()
        order = LATITUDE_FIRST if letters[0][0] in "NS" else LONGITUDE_FIRST
        return plain[:cut].strip(" ,;/"), plain[cut:].strip(" ,;/"), order
    for separator in (" ?[;/|] ?", " ?, ", r" (?=[-+]?[\d.,]+ ?°)", " ", " ?,"):
        pieces = re.split(separator, plain)
        # 45° 26' is one angle, and 45,260 one number.
        is_one = "'" in pieces[-1].partition("°")[0] or re.fullmatch(r"-?\d+,\d{3,}", plain)
        if len(pieces) == 2 and all(pieces) and not (letters or is_one):
            return pieces[0], pieces[1], ""
    raise ValueError(
        say(
            "{text} is not a position. Write it like 51.67, -1.28 (latitude first) or 45° 26′ N, "
            "12° 20′ E.",
            text=quoted(text),
        )
    )
