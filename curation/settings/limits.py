"""Bounds on what one file or request may ask of the site."""

import os

from django.core.exceptions import ImproperlyConfigured

_MIB = 2**20
_GIB = 2**30


def _limit(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    digits = value.replace("_", "").replace(",", "")
    if not digits.isdecimal() or int(digits) < 1:
        raise ImproperlyConfigured(f'{name} must be a whole number above zero, not "{value}".')
    return int(digits)


CURATION_MAX_UPLOAD_BYTES = _limit("CURATION_MAX_UPLOAD_BYTES", 1 * _GIB)
CURATION_MAX_UNPACKED_BYTES = _limit("CURATION_MAX_UNPACKED_BYTES", 4 * _GIB)
CURATION_MAX_UNPACKED_FILES = _limit("CURATION_MAX_UNPACKED_FILES", 200_000)
CURATION_MAX_UNPACKED_RATIO = _limit("CURATION_MAX_UNPACKED_RATIO", 200)
CURATION_MAX_WORKBOOK_MEMORY_BYTES = _limit("CURATION_MAX_WORKBOOK_MEMORY_BYTES", 2 * _GIB)
CURATION_MAX_ROWS = _limit("CURATION_MAX_ROWS", 20_000_000)
# A spreadsheet may pad its rows to its full width of 16,384.
CURATION_MAX_COLUMNS = _limit("CURATION_MAX_COLUMNS", 20_000)
CURATION_MAX_CELL_LENGTH = _limit("CURATION_MAX_CELL_LENGTH", 32 * _MIB)
CURATION_MAX_JSON_DEPTH = _limit("CURATION_MAX_JSON_DEPTH", 64)
CURATION_MAX_JSON_VALUES = _limit("CURATION_MAX_JSON_VALUES", 5_000_000)
CURATION_MAX_VERTICES = _limit("CURATION_MAX_VERTICES", 1_000_000)
CURATION_MAX_PAGE_SIZE = _limit("CURATION_MAX_PAGE_SIZE", 1_000)
CURATION_MAX_QUERY_BATCH = _limit("CURATION_MAX_QUERY_BATCH", 500)
