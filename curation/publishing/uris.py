"""The URIs of records. Stored JSON holds a mark in place of the base URL, which may change."""

from urllib.parse import quote

from django.conf import settings

BASE = "\ufdd0"
"""Stands for the base URL. It is a Unicode noncharacter, set aside for such private use."""

_MARKED = f'"{BASE}/'.encode()


def with_base_url(json: bytes) -> bytes:
    return json.replace(_MARKED, f'"{settings.CURATION_BASE_URL}/'.encode())


def absolute(uri: str) -> str:
    """A path, or a URI that begins with the mark, under today's base URL."""
    return settings.CURATION_BASE_URL + uri.removeprefix(BASE)


def path_segment(key: str) -> str:
    return key if key.isascii() and key.isalnum() else quote(key, safe="")


def term_uri(vocabulary: str, key: str) -> str:
    return f"{BASE}/api/vocabularies/{vocabulary}/{path_segment(key)}/"
