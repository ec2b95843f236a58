"""Our end of the process that cuts images into tiles."""

import errno
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any

import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded
from curation.ground.operating_system import MemoryCap
from curation.ground.wording import say
from curation.services.images import tiling_program
from curation.services.images.pyramid import TILE, Pyramid, Tile

_STARVED = re.compile(r"memory|allocat|map segment|creating thread|create thread", re.IGNORECASE)
# Each thread has buffers of its own, and the decoder feeds few.
_THREADS = str(min(os.cpu_count() or 1, 4))


class ImageError(Exception):
    """An image cannot be taken. The message is for whoever gave it."""


class Tiler(ExitStack):
    """One process serves many images. It starts with the first, and again after a fault."""

    _process: subprocess.Popen[bytes] | None = None
    _complaints: IO[bytes]
    _cap: MemoryCap

    def cut(self, path: Path, kind: str, folder: Path | None) -> Pyramid:
        """`cut_tile` tells where in the folder each tile is. Raises ImageError."""
        task = {"path": str(path), "kind": kind, "folder": str(folder or ""), "tile": TILE}
        answer = self._ask(task | {"most_pixels": settings.CURATION_MAX_IMAGE_PIXELS})
        if "fault" in answer:
            self.close()
            if os.strerror(errno.ENOSPC) in answer.get("detail", ""):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            raise ImageError(_explain(answer))
        return Pyramid(answer["width"], answer["height"])

    def _ask(self, task: dict[str, Any]) -> dict[str, Any]:
        process: Any = self._process or self._start()
        with suppress(BrokenPipeError):
            # Not orjson, which refuses a file name that is not UTF-8.
            process.stdin.write(json.dumps(task).encode() + b"\n")
        if line := process.stdout.readline():
            return dict(orjson.loads(line))
        if process.wait() == -signal.SIGALRM:
            return {"fault": "time"}
        if self._cap.has_ended_it:
            return {"fault": "memory"}
        self._complaints.seek(0)
        return {"fault": "damage", "detail": self._complaints.read().decode(errors="replace")}

    def _start(self) -> subprocess.Popen[bytes]:
        self._complaints = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        process = subprocess.Popen(
            [sys.executable, "-P", tiling_program.__file__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._complaints,
            env=os.environ | {"VIPS_CONCURRENCY": _THREADS, "MALLOC_ARENA_MAX": "2"},
        )
        self._process = self.enter_context(process)
        self.callback(process.kill)
        self._cap = MemoryCap(process, settings.CURATION_MAX_IMAGE_MEMORY_BYTES)
        self.callback(setattr, self, "_process", None)
        return process


def cut_tile(folder: Path, pyramid: Pyramid, tile: Tile) -> Path:
    # libvips counts its levels from the top.
    level = pyramid.top.level - tile.level
    return folder / "image_files" / str(level) / f"{tile.column}_{tile.row}.jpg"


def _explain(answer: dict[str, Any]) -> str:
    if answer["fault"] == "pixels":
        return str(LimitExceeded("CURATION_MAX_IMAGE_PIXELS"))
    if answer["fault"] == "side":
        return say(
            "An image can be {longest_side:,} pixels wide or high at most.",
            longest_side=tiling_program.LONGEST_SIDE,
        )
    if answer["fault"] == "time":
        return say(
            "It was not read in {longest_seconds} minutes. Save it as a JPEG.",
            longest_seconds=tiling_program.LONGEST_SECONDS // 60,
        )
    if answer["fault"] == "memory" or _STARVED.search(answer["detail"]):
        return str(LimitExceeded("CURATION_MAX_IMAGE_MEMORY_BYTES"))
    return say(
        "The image is damaged or incomplete. Copy it again, or open it and save it as a JPEG."
    )
