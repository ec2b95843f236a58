"""`python -m benchmarks.photographs`: importing invented photographs, and serving their tiles."""

import argparse
import hashlib
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.site import ROOT, Measure, Site
from curation.services.images.pyramid import TILE
from curation.services.images.tiling_program import QUALITY

WIDTH, HEIGHT = 6000, 4000
_ONE_UPRIGHT_IN = 10
_TURNS = 7


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.photographs", description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="Each needs 20 MB of disk.")
    count = max(parser.parse_args().count, 2)
    with (
        tempfile.TemporaryDirectory(prefix="curation-bench-") as name,
        ProcessPoolExecutor(1) as apart,
        Site(Path(name, "site"), Path(name)) as site,
    ):
        folder, sheet = Path(name, "photographs"), Path(name, "places.csv")
        paths = apart.submit(_invent, folder, count).result()
        rows = (f"-1,,Bench,Wall {number},Invented,Bench\n" for number in range(1, count + 1))
        sheet.write_text(
            "id,version,creators,title,description,initialProvenance\n" + "".join(rows)
        )
        _command(site, "import", sheet)
        # Half before and half after, since a shared machine's speed drifts.
        bare = apart.submit(_bare, paths[: count // 2]).result()
        ours = Measure(count, *_command(site, "import", folder))
        bare += apart.submit(_bare, paths[count // 2 :]).result()
        megabytes = paths[0].stat().st_size / 2**20
        print(f"{count} JPEGs of {WIDTH} by {HEIGHT} pixels and {megabytes:.1f} MB")
        print(f"Import: {ours.seconds:.0f} s and {ours.megabytes:.0f} MB")
        print(f"Bare pyvips: {bare:.0f} s. The import has {bare / ours.seconds:.2f} of its rate")
        _time_tiles(site, [hashlib.sha256(path.read_bytes()).hexdigest() for path in paths[:20]])


def _invent(folder: Path, count: int) -> list[Path]:
    """Grainy, as a wall is. Bytes after its end make each a file of its own, and the same work."""
    import pyvips

    bands = [pyvips.Image.gaussnoise(WIDTH, HEIGHT, mean=0, sigma=9, seed=n) for n in range(3)]
    wall = pyvips.Image.perlin(WIDTH, HEIGHT, cell_size=200, seed=1) * 60 + 150
    image = (bands[0].bandjoin(bands[1:]) + wall).cast("uchar").copy(interpretation="srgb")
    level = image.jpegsave_buffer(Q=88)
    upright = image.copy()
    upright.set_type(pyvips.GValue.gint_type, "orientation", 6)
    turned = upright.jpegsave_buffer(Q=88)
    folder.mkdir()
    paths = [folder / f"{1_000_000_001 + number}.jpg" for number in range(count)]
    for number, path in enumerate(paths, 1):
        path.write_bytes((level if number % _ONE_UPRIGHT_IN else turned) + path.name.encode())
    return paths


def _bare(paths: list[Path]) -> float:
    """Seconds for the same tiles, with no hashing, storing or checking."""
    import pyvips

    pyvips.cache_set_max(0)
    seconds = 0.0
    for path in paths:
        start, tiles = time.perf_counter(), Path(tempfile.mkdtemp(dir=path.parent.parent))
        image = pyvips.Image.jpegload(str(path), access="sequential")
        if image.get("orientation") > 1:
            image = pyvips.Image.jpegload(str(path)).autorot()
        suffix = f".jpg[Q={QUALITY},keep=none]"
        image.dzsave(
            str(tiles / "image"), tile_size=TILE, overlap=0, depth="onetile", suffix=suffix
        )
        seconds += time.perf_counter() - start
        shutil.rmtree(tiles)
    return seconds


def _command(site: Site, *arguments: object) -> tuple[float, float]:
    """Its seconds, and the most megabytes that it and its children held at once."""
    command = [sys.executable, "manage.py", *map(str, arguments)]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, cwd=ROOT, env=site.environment, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
        time.sleep(0.05)
    if process.returncode:
        raise SystemExit(f"{arguments[0]} failed.")
    return time.perf_counter() - start, peak / 2**20


def _time_tiles(site: Site, digests: list[str]) -> None:
    corners = [(x, y) for x in range(0, 3584, TILE) for y in range(0, 3584, TILE)]
    tiles = [
        f"/iiif/{digest}/{x},{y},{TILE},{TILE}/{TILE},{TILE}/0/default.jpg"
        for digest in digests
        for x, y in corners
    ]
    with site.serving():
        turns = [(site.p95(tiles), site.p95(["/healthz"])) for _ in range(_TURNS)]
    tile, health = (statistics.median(side) * 1000 for side in zip(*turns, strict=True))
    print(f"A tile: {tile:.1f} ms, {tile / health:.1f} times the {health:.1f} ms of /healthz")


if __name__ == "__main__":
    main()
