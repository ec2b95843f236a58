"""Draws the demo's photograph: a stone that never was, with a vow and a galley scratched in it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy
import pyvips

WIDTH, HEIGHT = 2400, 1600
Stroke = Sequence[tuple[float, float]]

# Each stroke joins points of a grid: two digits for each, across from 0 to 2 and down from 0 to 4.
_ALPHABET = (
    "A 041024 0323, B 04001021122314 0414 0212, C 201001031424, D 04001021231404, "
    "E 20000424 0212, F 200004 0212, H 0004 2024 0222, I 1014, L 000424, M 0400122024, "
    "N 04002420, O 10010314232110, R 040010211202 1224, S 201001231404, T 0020 1014, "
    "U 0003142320, V 001420, Z 00200424, 1 011014, 3 002012231404, 6 200203142312 1202, "
    "7 002014, 8 10012314032110"
)
_LETTERS = {name: strokes for name, *strokes in map(str.split, _ALPHABET.split(","))}
_GALLEY: list[Stroke] = [
    [(560, 1090), (700, 1230), (1600, 1230), (1750, 1140), (1930, 1120), (640, 1140)],
    [(1200, 1130), (1200, 740)],
    [(1160, 775), (1240, 775)],
    [(850, 1060), (1560, 760), (1480, 1080), (850, 1060)],
    *([(x, 1170), (x - 90, 1340)] for x in range(800, 1600, 90)),
]


def draw_wall(path: Path, lines: Sequence[str]) -> None:
    chance, depth = numpy.random.default_rng(1683), numpy.zeros((HEIGHT, WIDTH), numpy.float32)
    strokes = [*_GALLEY, *_written("INVENTED FOR THE DEMO", 1500, 1470, 11)]
    for number, line in enumerate(lines):
        strokes += _written(line, 180, 130 + 200 * number, 26)
    for stroke in strokes:
        for start, end in pairwise(numpy.array(stroke) + chance.normal(0, 1.6, (len(stroke), 2))):
            across, down = numpy.linspace(start, end, 1500).astype(int).T
            depth[down, across] = 1
    groove = pyvips.Image.new_from_array(depth).gaussblur(3.5) * 9
    grain = pyvips.Image.new_from_array(chance.normal(0, 1, depth.shape).astype(numpy.float32))
    stains = grain.crop(0, 0, WIDTH // 100, HEIGHT // 100).resize(100)
    surface = grain.gaussblur(2) * 0.5 - groove
    raking_light = surface - surface.embed(3, 3, WIDTH, HEIGHT, extend="copy")
    shade = 1 + stains * 0.03 + raking_light * 0.4 - groove * 0.35
    (shade * [196, 184, 162]).cast("uchar").copy(interpretation="srgb").jpegsave(str(path), Q=85)


def _written(text: str, left: int, top: int, unit: int) -> Iterator[Stroke]:
    for place, letter in enumerate(text):
        for stroke in _LETTERS.get(letter, ()):
            points = zip(map(int, stroke[::2]), map(int, stroke[1::2]), strict=True)
            yield [(left + (place * 3.2 + x) * unit, top + y * unit) for x, y in points]
