"""Where photographs are kept, and how large they may be."""

import json
import re
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from .environment import GIB, MIB, number, text


def _storage(given: str) -> dict[str, Any]:
    try:
        storage = json.loads(given)
    except ValueError:
        storage = None
    if not isinstance(storage, dict) or (storage and "BACKEND" not in storage):
        # The value is left out, since it may hold a key.
        raise ImproperlyConfigured(
            'CURATION_PHOTO_STORAGE must be JSON like {"BACKEND": "…", "OPTIONS": {…}}.'
        )
    return storage


def _patterns(given: str) -> dict[str, str]:
    pairs = [pair.partition("=")[::2] for pair in given.split()]
    for kind, url in pairs:
        if kind not in ("place", "person", "graffito") or not re.fullmatch(
            r"https?://[^/{}]+/[^{}]*(\{id(_lower)?\}[^{}]*)+", url
        ):
            raise ImproperlyConfigured(
                "CURATION_PHOTO_URLS must look like graffito=https://images.example/{id}.jpg, "
                f'for a place, a person or a graffito, not "{kind}={url}".'
            )
    return dict(pairs)


CURATION_PHOTO_DIR = text("CURATION_PHOTO_DIR")
CURATION_PHOTO_STORAGE = _storage(text("CURATION_PHOTO_STORAGE", "{}"))
CURATION_PHOTO_URLS = _patterns(text("CURATION_PHOTO_URLS"))

CURATION_MAX_IMAGE_BYTES = number("CURATION_MAX_IMAGE_BYTES", 512 * MIB)
CURATION_MAX_IMAGE_PIXELS = number("CURATION_MAX_IMAGE_PIXELS", 250_000_000)
CURATION_MAX_IMAGE_MEMORY_BYTES = number("CURATION_MAX_IMAGE_MEMORY_BYTES", 1 * GIB)
# Each is an open file while the request lasts.
CURATION_MAX_UPLOAD_FILES = number("CURATION_MAX_UPLOAD_FILES", 500)
DATA_UPLOAD_MAX_NUMBER_FILES = CURATION_MAX_UPLOAD_FILES
