"""The `facsimile` of a graffito: a surface for each photograph, with its region as a zone."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from curation.services.images.requests import largest
from curation.services.photographs.showing import Shown, online_url
from curation.services.publishing.uris import absolute
from graffiti.formats.epidoc.elements import element, filled, separated, web_address


def facsimile(key: str, photographs: Sequence[Shown]) -> Element | None:
    if not photographs and (url := web_address(online_url("graffito", key))):
        return element("facsimile", element("graphic", url=url))
    return filled("facsimile", *map(_surface, photographs))


def _surface(photograph: Shown) -> Element:
    row, whole = photograph.row, photograph.image.pyramid.whole
    said = separated(
        "; ",
        row["caption"],
        filled("name", row["photographer"], type="photographer"),
        filled("date", row["date"]),
        filled("rs", row["licence"], type="licence"),
    )
    width, height = (f"{side}px" for side in largest(whole))
    graphic = element(
        "graphic", filled("desc", *said), url=absolute(photograph.whole), width=width, height=height
    )
    zone = element("zone", **_corners(*photograph.region)) if photograph.region else None
    return element("surface", graphic, zone, **_corners(*whole))


def _corners(x: int, y: int, width: int, height: int) -> dict[str, str]:
    return {"ulx": str(x), "uly": str(y), "lrx": str(x + width), "lry": str(y + height)}
