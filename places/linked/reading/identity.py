"""Whose record an id names."""

import re
from typing import NamedTuple

from django.conf import settings

from curation.ground.links import canonical_link, expanded_link
from curation.ground.validators import is_uri
from curation.records.documents.changes import Origin

URI_SOURCE = "Linked Places URIs"
"""A full URI is the same record from any source, so all such share one."""

_PLACE_PATH = re.compile(r"(?:/api)?/places/(\d+)/?", re.ASCII)


class Identity(NamedTuple):
    given: str = ""
    """As the file spells it. Empty if the file gives none."""
    own: str = ""
    """The key, if it is a place of ours."""
    origin: Origin | None = None


def identify(given: str, source: str) -> Identity:
    if not given:
        return Identity()
    if key := own_place(given):
        return Identity(given, key)
    full = expanded_link(given)
    if is_uri(full) and ("://" in full or full.lower().startswith(("urn:", "ark:", "doi:"))):
        return Identity(given, origin=Origin(URI_SOURCE, canonical_link(full)))
    return Identity(given, origin=Origin(source, given))


def own_path(uri: str) -> str:
    """The path of a URI of ours, or "" for any other."""
    base = settings.CURATION_BASE_URL
    return uri[len(base) :] if uri.startswith(f"{base}/") else ""


def own_place(uri: str) -> str:
    match = _PLACE_PATH.fullmatch(own_path(uri))
    return match[1] if match else ""
