"""The URIs of records. Stored JSON holds a mark in place of the base URL, which may change."""

import re
from urllib.parse import quote

from django.conf import settings

BASE = "\ufdd0"
"""Stands for the base URL. It is a Unicode noncharacter, set aside for such private use."""

# At the start of a JSON string. With its rare bytes first, this is quicker than `bytes.replace`.
_MARK = re.compile(f'{BASE}/(?<="{BASE}/)'.encode())


def with_base_url(json: bytes, base_url: str = "") -> bytes:
    return _MARK.sub(f"{base_url or settings.CURATION_BASE_URL}/".encode(), json)


def absolute(uri: str) -> str:
    """A path, or a URI that begins with the mark, under today's base URL."""
    return settings.CURATION_BASE_URL + uri.removeprefix(BASE)


def path_segment(key: str) -> str:
    return key if key.isascii() and key.isalnum() else quote(key, safe="")


def term_uri(vocabulary: str, key: str) -> str:
    return f"{BASE}/api/vocabularies/{vocabulary}/{path_segment(key)}/"
