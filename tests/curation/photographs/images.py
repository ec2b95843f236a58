"""Invented images: dark, with a red top left corner that shows which way up they are."""

import hashlib
import zlib

import pyvips

GPS = "45/1 26/1 1234/100"
_RED = [255, 0, 0]


def invented(path, width=120, height=80, *, orientation=0, **options):
    """No two names give the same image. Gives its digest."""
    shade = [byte // 4 for byte in zlib.crc32(path.name.encode()).to_bytes(4)[:3]]
    corner = pyvips.Image.black(width // 4, height // 4) + _RED
    image = (pyvips.Image.black(width, height) + shade).insert(corner, 0, 0)
    image = image.cast("uchar").copy(interpretation="srgb")
    image.set_type(pyvips.GValue.gstr_type, "exif-ifd3-GPSLatitude", GPS)
    image.set_type(pyvips.GValue.gstr_type, "exif-ifd0-Artist", f"Unveiled {path.name}")
    if orientation:
        image.set_type(pyvips.GValue.gint_type, "orientation", orientation)
    image.write_to_file(str(path), **options)
    return digest_of(path.read_bytes())


def digest_of(content):
    return hashlib.sha256(content).hexdigest()


def decoded(response):
    assert response.status_code == 200, response.content
    return pyvips.Image.new_from_buffer(response.content, "")


def red_corners(image):
    right, bottom = image.width - 2, image.height - 2
    corners = {"nw": (1, 1), "ne": (right, 1), "sw": (1, bottom), "se": (right, bottom)}
    return [name for name, at in corners.items() if image(*at)[0] - image(*at)[1] > 150]
