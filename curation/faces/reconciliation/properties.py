"""The properties that narrow a query, and how a spreadsheet's cells are read into them."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from curation.ground import dates, geometry
from curation.ground.countries import country_code
from curation.ground.positions import LATITUDE, LONGITUDE, parse_degrees, parse_shape
from curation.ground.text import quoted, suggestion
from curation.services.matching.links import identity
from curation.services.matching.matchables import reconciled
from curation.services.matching.profiles import Profile, Years, enclosing, likely_years
from curation.services.publishing.uris import absolute

WIKIDATA_ID = re.compile(r"[Qq][1-9][0-9]{0,11}")


def _latitude(text: str) -> float:
    return parse_degrees(text, LATITUDE)


def _longitude(text: str) -> float:
    return parse_degrees(text, LONGITUDE)


def _point(text: str) -> tuple[float, float]:
    shape = parse_shape(text)
    if shape and (point := geometry.representative_point(list(geometry.boxes(shape)))):
        return point
    raise ValueError(f'{quoted(text)} is not a position. Write "51.67, -1.28", latitude first.')


def _link(text: str) -> str:
    if WIKIDATA_ID.fullmatch(text):
        return identity(f"wd:{text.upper()}")
    # A cell that was reconciled with this very service.
    routes = tuple(f"{found.publisher.route}/" for found in reconciled().values())
    return identity(absolute(f"/{text}") if text.startswith(routes) else text)


def _years(text: str) -> Years | None:
    return likely_years(dates.parse_date(text))


@dataclass(frozen=True)
class QueryProperty:
    id: str
    name: str
    description: str
    read: Callable[[str], Any]
    aliases: tuple[str, ...] = ()


QUERY_PROPERTIES = (
    QueryProperty("name", "Other name", "A further name, in any script", str, ("names", "variant")),
    QueryProperty("link", "Outside link", "A URI, or an id like Q42", _link, ("links", "uri")),
    QueryProperty("coordinates", "Coordinates", "Latitude, longitude; or WKT or GeoJSON", _point),
    QueryProperty("latitude", "Latitude", "In decimal degrees", _latitude, ("lat",)),
    QueryProperty("longitude", "Longitude", "In decimal degrees", _longitude, ("lon", "lng")),
    QueryProperty("country", "Country", "A name or an ISO code", country_code, ("ccode",)),
    QueryProperty("year", "Year", "When it existed or they lived; -0320 is 320 BCE", _years),
    QueryProperty("birth", "Birth", "Any date: 1138, c. 1215", _years, ("born",)),
    QueryProperty("death", "Death", "Any date: 1204-12, after 1548", _years, ("died",)),
)
_BY_ID = {name: known for known in QUERY_PROPERTIES for name in (known.id, *known.aliases)}


class Cell(NamedTuple):
    text: str
    id: str = ""
    """If it was itself reconciled, with whichever service."""


def _read(known: QueryProperty, cell: Cell) -> Any:
    """A name says more than another service's id, of all but a link."""
    if known.id == "link" or not cell.text:
        return known.read(cell.id or cell.text)
    with suppress(ValueError):
        if known.id == "country" and cell.id:
            return known.read(cell.id)
    return known.read(cell.text)


def read_profile(text: str, given: list[tuple[str, Cell]]) -> tuple[Profile, list[str]]:
    """What a query says, and a warning for each value that had to be left out."""
    values: dict[str, list[Any]] = {known.id: [] for known in QUERY_PROPERTIES}
    warnings = []
    for pid, value in given:
        if (known := _BY_ID.get(pid.lower())) is None:
            warnings.append(f"There is no property {quoted(pid)}.{suggestion(pid, _BY_ID)}")
        elif any(value):
            try:
                values[known.id].append(_read(known, value))
            except ValueError as error:
                warnings.append(f"{pid}: {error}")
    if bool(values["latitude"]) != bool(values["longitude"]):
        warnings.append("A position needs both a latitude and a longitude.")
    points = [*values["coordinates"], *zip(values["longitude"], values["latitude"], strict=False)]
    for name in ("year", "birth", "death"):
        values[name] = list(filter(None, values[name]))  # "Unknown" is no date.
    born, died = enclosing(values["birth"]), enclosing(values["death"])
    profile = Profile(
        names=tuple(filter(None, (text, *values["name"]))),
        links=tuple(filter(None, values["link"])),
        point=points[0] if points else None,
        countries=tuple(values["country"]),
        years=enclosing(values["year"] + values["birth"] + values["death"]),
        born=born,
        died=died,
    )
    return profile, warnings
