"""The parameters of IIIF's Image API 3, at its level 2."""

import re
from typing import NamedTuple

from curation.ground.text import quoted
from curation.services.images.pyramid import Pyramid, Region

MOST_PIXELS_A_SIDE = 2048
QUALITIES = ("default", "color", "gray")
MEDIA_TYPES = {"jpg": "image/jpeg", "png": "image/png"}

_WHOLE, _PERCENT = "([0-9]{1,9})", r"([0-9]{1,3}(?:\.[0-9]{1,20})?)"


class RequestError(ValueError):
    status = 400


class NotOffered(RequestError):
    status = 501


class ImageRequest(NamedTuple):
    region: Region
    width: int
    height: int
    rotation: int
    is_gray: bool
    format: str


def read_request(
    pyramid: Pyramid, region: str, size: str, rotation: str, file: str
) -> ImageRequest:
    quality, _, suffix = file.partition(".")
    if quality not in QUALITIES or suffix not in MEDIA_TYPES:
        raise RequestError(f"Ask for {' or '.join(QUALITIES)}, as {' or '.join(MEDIA_TYPES)}.")
    if rotation not in ("0", "90", "180", "270", "360"):
        raise RequestError("The rotation is 0, 90, 180 or 270.")
    chosen = _region(pyramid, region)
    return ImageRequest(
        chosen, *_size(chosen, size), int(rotation) % 360, quality == "gray", suffix
    )


def region_in_pixels(text: str) -> Region | None:
    match = re.fullmatch(",".join([_WHOLE] * 4), text)
    return Region(*map(int, match.groups())) if match else None


def largest(
    region: Region, width: int = MOST_PIXELS_A_SIDE, height: int = MOST_PIXELS_A_SIDE
) -> tuple[int, int]:
    """The size in which the region fits these bounds and ours, without being enlarged."""
    bounds = (min(bound, MOST_PIXELS_A_SIDE) for bound in (width, height))
    return _scaled(region, min(1, *(b / side for b, side in zip(bounds, region[2:], strict=True))))


def _region(pyramid: Pyramid, text: str) -> Region:
    if text == "full":
        return pyramid.whole
    if text == "square":
        side = min(pyramid)
        return Region((pyramid.width - side) // 2, (pyramid.height - side) // 2, side, side)
    asked = region_in_pixels(text)
    if match := re.fullmatch("pct:" + ",".join([_PERCENT] * 4), text):
        shares = zip(match.groups(), [*pyramid] * 2, strict=True)
        asked = Region(*(round(float(share) * side / 100) for share, side in shares))
    if asked is None:
        raise RequestError(f"{quoted(text)} is not a region, like full or 0,0,512,512.")
    width, height = pyramid.width - asked.x, pyramid.height - asked.y
    region = Region(asked.x, asked.y, min(asked.width, width), min(asked.height, height))
    if min(region[2:]) <= 0:
        raise RequestError("The region is empty, or lies outside the image.")
    return region


def _size(region: Region, text: str) -> tuple[int, int]:
    if text.startswith("^"):
        raise NotOffered("Images are not enlarged.")
    if text == "max":
        return largest(region)
    match = re.fullmatch(f"pct:{_PERCENT}|(!)?{_WHOLE}?,{_WHOLE}?", text)
    percent, confined, width, height = match.groups() if match else [None] * 4
    given = [float(number) for number in (percent, width, height) if number]
    if not given or 0 in given or (confined and len(given) < 2):
        raise RequestError(f"{quoted(text)} is not a size, like max, 512, or !256,256.")
    if confined:
        size = largest(region, *map(int, given))
    elif width and height:
        size = int(width), int(height)
    else:
        size = _scaled(
            region, given[0] / (100 if percent else region.width if width else region.height)
        )
    if size[0] > region.width or size[1] > region.height or (percent and given[0] > 100):
        raise RequestError("The size is larger than the region.")
    if max(size) > MOST_PIXELS_A_SIDE:
        raise RequestError(f"A side has {MOST_PIXELS_A_SIDE:,} pixels at most. Ask for tiles.")
    return size


def _scaled(region: Region, factor: float) -> tuple[int, int]:
    return max(1, round(region.width * factor)), max(1, round(region.height * factor))
