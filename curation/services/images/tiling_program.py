"""Cuts images into tiles, in a process of its own: a decoder may crash or fill the memory.

It takes one task on each line of its input, and answers each with one line. It imports nothing
of ours, so that it starts quickly.
"""

import json
import signal
import sys
from typing import Any

LONGEST_SECONDS = 600
LONGEST_SIDE = 65_500
QUALITY = 82


def tiled(path: str, kind: str, folder: str, tile: int, most_pixels: int) -> dict[str, Any]:
    """With no folder, it only makes sure that the whole image can be read."""
    import pyvips

    # The loader is named, so that libvips tries none of its others, such as that for SVG.
    load = getattr(pyvips.Image, f"{kind}load")
    image = load(path, access="sequential", fail_on="error")
    if image.width * image.height > most_pixels:
        return {"fault": "pixels"}
    if max(image.width, image.height) > LONGEST_SIDE:
        return {"fault": "side"}
    if image.get_typeof("orientation") and image.get("orientation") > 1:
        image = load(path, fail_on="error").autorot()
    image = _in_srgb(image)
    if folder:
        image.dzsave(
            f"{folder}/image",
            tile_size=tile,
            overlap=0,
            depth="onetile",
            suffix=f".jpg[Q={QUALITY},keep=none]",
            keep="none",
        )
    else:
        image.avg()
    return {"width": image.width, "height": image.height}


def _in_srgb(image: Any) -> Any:
    """Tiles carry no metadata, and so no colour profile."""
    if image.get_typeof("icc-profile-data"):
        image = image.icc_transform("srgb", embedded=True, intent="perceptual", depth=8)
    if image.interpretation != "srgb":
        image = image.colourspace("srgb")
    if image.hasalpha():
        image = image.flatten(background=255)
    return image if (image.bands, image.format) == (3, "uchar") else image[:3].cast("uchar")


def main() -> None:
    import pyvips

    pyvips.cache_set_max(0)
    for line in sys.stdin:
        signal.alarm(LONGEST_SECONDS)
        try:
            answer = tiled(**json.loads(line))
        except pyvips.Error as error:
            answer = {"fault": "damage", "detail": str(error)}
        signal.alarm(0)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
