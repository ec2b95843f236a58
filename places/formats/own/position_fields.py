"""Positions in one column or two, in degrees or in the units of another coordinate system."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from curation.ground import positions
from curation.ground.geometry import Geometry, boxes, parse_geometry, representative_point
from curation.ground.positions import LATITUDE, LATITUDE_FIRST, LONGITUDE, LONGITUDE_FIRST
from curation.ground.text import fold, quoted
from curation.ground.wording import any_of, say
from curation.services.exchange.widgets import degrees_in
from curation.services.files import parse_number
from curation.services.mapping.common_fields import most
from curation.services.mapping.fields import Column, Context, Field
from curation.services.mapping.guessing import assign

_METRES = re.compile(r"(?<![\d.,°'′\"″])[1-9]\d{3,7}(?![\d°])")
_LONGITUDE_FIRST = re.compile(r"lo?ng?(itude)?\W*_?lat|\bx\W*y\b|east.*north", re.IGNORECASE)
_MINUTES = re.compile(r"^(lat|lon|lng)[a-z]* ?(m|min|mins|minutes?)$")
_FRACTION = re.compile(r"[-−]?\d{1,3}[.,]\d+")


def _is_projected(column: Column) -> bool:
    return most(column, lambda cell: _METRES.search(cell[:150]) and "//" not in cell, 0.6)


def _axis(text: str, column: Column, context: Context) -> float:
    assert column.field
    if context.system and context.system.is_projected:
        return parse_number(text, maximum=0)
    return degrees_in(text, column.field.name, column.settings.get("o", ""))


def _position(text: str, column: Column, context: Context) -> Geometry | None:
    system = context.system
    if positions.is_shape(text):
        return parse_geometry(text, system.converted if system else None)
    order = column.settings.get("order", "")
    if system and system.is_projected:
        pair = [parse_number(half, maximum=0) for half in positions.bare_pair(text)]
        x, y = reversed(pair) if order == LATITUDE_FIRST else pair
    else:
        x, y = positions.parse_position(text, order, column.settings.get("o", ""))
    return _point(x, y, context)


def _point(x: float, y: float, context: Context) -> Geometry:
    return {
        "type": "Point",
        "coordinates": context.system.position(x, y) if context.system else [x, y],
    }


def _meaning_of_o(column: Column) -> dict[str, str]:
    letters = {letter for cell in column.values for letter in positions.hemispheres(cell)}
    beside = letters & {"E", "W"}
    if "O" not in letters or len(beside) != 1:
        return {}
    return {"o": "west" if beside == {"E"} else "east"}


def _position_settings(column: Column) -> dict[str, str]:
    bare = [c for c in column.values if c[0] in "-−([0123456789" and not positions.hemispheres(c)]
    if not bare:
        return _meaning_of_o(column)
    shown = set(map(positions.order_shown_by, bare)) - {""}
    is_lon_first = _LONGITUDE_FIRST.search(column.heading) or _is_projected(column)
    if re.search(r"lat.*lo?n|north.*east", column.heading, re.IGNORECASE):
        is_lon_first = False
    elif not is_lon_first:
        is_lon_first = shown == {LONGITUDE_FIRST}
    return {"order": LONGITUDE_FIRST if is_lon_first else LATITUDE_FIRST} | _meaning_of_o(column)


def _holds_positions(column: Column) -> str:
    if most(column, positions.is_shape):
        return say("Its values are geometries.")
    is_address = re.compile(r"geo:|https?://[^/]*(openstreetmap|google)\.\S*\d\.\d").match
    if most(column, lambda cell: is_address(cell) or len(_letters(cell)) == 2):
        return say("Its values are positions.")
    is_pair = re.compile(r"[(\[]?-?\d{1,3}\.\d{3,}[,; ]+-?\d{1,3}\.\d{3,}[)\]]?").fullmatch
    return say("Its values are pairs of degrees.") if most(column, is_pair) else ""


def _letters(cell: str) -> set[str]:
    return positions.hemispheres(cell) if re.search(r"\d(°|[.,]\d)", cell[:100]) else set()


def _axis_field(axis: str, headings: str, letters: set[str]) -> Field:
    def recognises(column: Column) -> str:
        is_lettered = most(
            column, lambda cell: len(found := _letters(cell)) == 1 and found <= letters
        )
        return (
            say("Its values end or begin with {letters}.", letters=any_of(sorted(letters)))
            * is_lettered
        )

    return Field(
        axis,
        say("Latitude, or northing") if axis == LATITUDE else say("Longitude, or easting"),
        headings,
        _axis,
        keywords=tuple(
            w for w in headings.split(", ") if w.startswith((axis[:7], "lng")) or w == axis[:3]
        ),
        recognises=recognises,
        awaits_answer=_is_projected,
        settle=_meaning_of_o if axis == LONGITUDE else None,
        settings=("o",) if axis == LONGITUDE else (),
        tells_kind=True,
        tells_namesakes=True,
    )


def _in_words(shape: Geometry) -> str:
    point = representative_point(list(boxes(shape)))
    assert point
    at = positions.in_degrees(point)
    return at if shape["type"] == "Point" else say("{type} near {at}", type=shape["type"], at=at)


POSITION = Field(
    "position",
    say("Position or outline, in one column"),
    "geometry, coordinates, coordinate, coords, coord, position, wkt, geowkt, geom, the geom, "
    "geojson, lat lon, lat long, lat lng, latitude longitude, lon lat, long lat, lng lat, "
    "longitude latitude, xy, gps, location, geolocation, point, shape, posizione, coordonnees, "
    "koordinaten, koordinate, lage, coordenadas, posicion",
    _position,
    _in_words,
    recognises=_holds_positions,
    doubts=lambda column: not column.values and column.heading.lower() == "location",
    awaits_answer=_is_projected,
    settle=_position_settings,
    settings=("order", "o"),
    tells_kind=True,
    tells_namesakes=True,
)
AXES = (
    _axis_field(
        LATITUDE,
        "latitude, lat, latitudine, latitud, latitudo, breite, breitengrad, geographische breite,"
        "lat n, latitude n, latitude y, lat y, y lat, y, y coord, y coordinate, coord y, northing,"
        "northings, north, nord, hochwert",
        {"N", "S"},
    ),
    _axis_field(
        LONGITUDE,
        "longitude, lon, long, lng, longitudine, longitud, longitudo, lange, laenge, langengrad, "
        "geographische lange, lon e, long e, longitude e, longitude x, lon x, long x, x lon, x "
        "long, x, x coord, x coordinate, coord x, easting, eastings, east, est, rechtswert",
        {"E", "W", "O"},
    ),
)


def adjust_positions(columns: Sequence[Column]) -> None:
    """Two axes or none, and not beside a column that has the whole position."""
    by_field = {column.choice: column for column in columns}
    axes = [by_field[name] for name in (LATITUDE, LONGITUDE) if name in by_field]
    whole = by_field.get("position")
    if whole and not whole.values and not whole.is_confirmed and len(axes) == 2:
        assign(whole, None, say("It is empty, and two other columns have the position."))
    elif whole or len(axes) == 1:
        why = (
            say("{header} has the position.", header=quoted(whole.header))
            if whole
            else say("It has no other half.")
        )
        for column in axes:
            if not column.is_confirmed:
                assign(column, None, why)
    elif not axes and not any(column.heading for column in columns):
        _guess_unheaded(columns)


def _guess_unheaded(columns: Sequence[Column]) -> None:
    degrees = [
        c for c in columns if not (c.field or c.is_confirmed) and most(c, _FRACTION.fullmatch, 0.5)
    ]
    if len(degrees) == 2:
        pairs = (f"{a}; {b}" for a, b in zip(degrees[0].values, degrees[1].values, strict=False))
        is_lon_first = LONGITUDE_FIRST in map(positions.order_shown_by, pairs)
        for column, own in zip(degrees[::-1] if is_lon_first else degrees, AXES, strict=True):
            assign(column, own, say("Two columns hold degrees. Check on a map which is which."))


def _is_part_of_an_angle(column: Column) -> bool:
    letters = {cell.upper() for cell in column.values}
    is_hemisphere = letters <= set("NSEWO") and letters & set("SWO")
    return not column.field and bool(is_hemisphere or _MINUTES.search(fold(column.heading)))


def question_of_positions(columns: Sequence[Column], context: Context) -> str:
    chosen = [c for c in columns if c.choice in ("position", LATITUDE, LONGITUDE)]
    if len({c.choice for c in chosen} & {LATITUDE, LONGITUDE}) == 1:
        return say(
            "A position needs both a latitude and a longitude. Choose the other column (--map)."
        )
    is_guessed = any(c.choice in (LATITUDE, LONGITUDE) and not c.is_confirmed for c in chosen)
    if is_guessed and (rest := next(filter(_is_part_of_an_angle, columns), None)):
        return say(
            "{header} seems to hold part of each position. Join the parts in one cell, as in 33° "
            "54′ S, or confirm that latitude and longitude are whole (--map).",
            header=quoted(rest.header),
        )
    for column in chosen:
        header = quoted(column.header)
        if _is_projected(column) and not (context.system and context.system.is_projected):
            return say(
                "{header} is not in degrees: it has {values}. Name its coordinate system, such as "
                "EPSG:27700 for the British National Grid (--crs).",
                header=header,
                values=quoted(column.values[0]),
            )
        if "o" not in column.settings and any(
            "O" in positions.hemispheres(c) for c in column.values
        ):
            return say(
                "In {header}, O may be west (ovest, ouest, oeste) or east (Ost). Say which (--map "
                "'{header2}={choice} o:west').",
                header=header,
                header2=column.header,
                choice=column.choice,
            )
    return ""


def join_axes(values: dict[str, list[Any]], context: Context) -> Iterator[tuple[str, str]]:
    x, y = values.pop(LONGITUDE, None), values.pop(LATITUDE, None)
    if x and y:
        try:
            values.setdefault("position", [_point(x[0], y[0], context)])
        except ValueError as error:
            yield LONGITUDE, str(error)
            yield LATITUDE, str(error)
    elif x or y:
        yield LONGITUDE if x else LATITUDE, say("A position needs both a latitude and a longitude.")
    elif x is not None or y is not None:
        values.setdefault("position", [])
