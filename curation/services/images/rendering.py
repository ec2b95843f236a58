"""Any region at any size, made from our own tiles: no reader's request decodes an original."""

from curation.services.images.models import Image
from curation.services.images.pyramid import TILE, Region, shrunk
from curation.services.images.requests import MOST_PIXELS_A_SIDE, ImageRequest
from curation.services.images.storing import read_tile


def rendered(image: Image, request: ImageRequest) -> bytes:
    region, pyramid = request.region, image.pyramid
    level = _level_for(request, pyramid.top.level)
    tiles = pyramid.covering(region, level)
    stored_size = shrunk(region.width, level), shrunk(region.height, level)
    if request == ImageRequest(pyramid.region_of(tiles[0]), *stored_size, 0, False, "jpg"):
        return read_tile(image, tiles[0])

    import pyvips  # Slow to import, and a stored tile does without.

    pyvips.cache_set_max(0)
    pieces = [pyvips.Image.jpegload_buffer(read_tile(image, tile)) for tile in tiles]
    joined = pyvips.Image.arrayjoin(pieces, across=tiles[-1].column - tiles[0].column + 1)
    x, y, width, height = _at_level(region, level)
    picture = joined.crop(x % TILE, y % TILE, width, height)
    picture = picture.thumbnail_image(request.width, height=request.height, size="force")
    if request.rotation:
        picture = picture.copy_memory().rot(f"d{request.rotation}")
    if request.is_gray:
        picture = picture.colourspace("b-w")
    return bytes(picture.write_to_buffer(f".{request.format}", Q=85, keep="none"))


def _level_for(request: ImageRequest, top: int) -> int:
    """The smallest that has enough pixels. A distorted size gets no more than a true one would."""
    sides = request.region[2:]
    level = 0
    while level < top and (
        all(
            shrunk(side, level + 1) >= wanted
            for side, wanted in zip(sides, request[1:3], strict=True)
        )
        or shrunk(max(sides), level) > 2 * MOST_PIXELS_A_SIDE
    ):
        level += 1
    return level


def _at_level(region: Region, level: int) -> Region:
    x, y = region.x >> level, region.y >> level
    right, bottom = shrunk(region.x + region.width, level), shrunk(region.y + region.height, level)
    return Region(x, y, right - x, bottom - y)
