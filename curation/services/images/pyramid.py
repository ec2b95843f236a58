"""The tiles of an image. Level 0 has its full size, and each further level half of the last."""

from collections.abc import Iterator
from typing import NamedTuple

TILE = 512


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def __str__(self) -> str:
        return ",".join(map(str, self))


class Tile(NamedTuple):
    level: int
    column: int
    row: int


def shrunk(length: int, level: int) -> int:
    return -(-length >> level)


class Pyramid(NamedTuple):
    width: int
    height: int

    @property
    def top(self) -> Tile:
        """The one tile that shows the whole image."""
        return Tile(((max(self) - 1) // TILE).bit_length(), 0, 0)

    @property
    def whole(self) -> Region:
        return Region(0, 0, *self)

    def tiles(self) -> Iterator[Tile]:
        """The top one comes last."""
        for level in range(self.top.level + 1):
            yield from self.covering(self.whole, level)

    def covering(self, region: Region, level: int) -> list[Tile]:
        """Row by row."""
        side = TILE << level
        columns = range(region.x // side, (region.x + region.width - 1) // side + 1)
        rows = range(region.y // side, (region.y + region.height - 1) // side + 1)
        return [Tile(level, column, row) for row in rows for column in columns]

    def region_of(self, tile: Tile) -> Region:
        side = TILE << tile.level
        x, y = tile.column * side, tile.row * side
        return Region(x, y, min(side, self.width - x), min(side, self.height - y))
