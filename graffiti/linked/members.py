"""Where each of our fields stands in Cadmus' JSON: under its camelCase name, but for these."""

import uuid
from functools import cache

from django.db import models

from curation.records.documents.shapes import shape_of
from graffiti.models import Graffito

DRAFT_FLAG, RESTRICTED_FLAG = 1, 8
# Of the other flags, Cadmus' profile defines those up to 512, and none of them restricts access.
WITHHOLDING_FLAGS = (2**31 - 1024) | RESTRICTED_FLAG
LISTS_SCRIPTS = "lists scripts"
"""Among the extras of an item that came with `scripts`, and no `script`."""
FACET = "graffiti"
# The pieces of a place's name that have fields of their own, in the thesaurus' order.
PLACE_PIECES = {"a": "area", "s": "sestiere", "l": "location"}
PLACE_MEMBERS = ("placeId", "place")
"""Ours: the id and the URI of the place in the gazetteer."""

OWN_LISTS = ("people", "photographs", "cites")
"""Ours too: members of an item that are lists of its document."""

_MEMBERS = {
    "localization": {
        **dict.fromkeys(PLACE_PIECES.values(), ""),
        "further_pieces": "place.pieces",
        "place_language": "place.language",
        "place_tag": "place.tag",
    },
    "writing": {"further_scripts": ""},
    "frame": {
        **{
            f"{dimension}{suffix}": f"size.{dimension[0]}.{member}"
            for dimension in ("width", "height", "depth")
            for suffix, member in (("", "value"), ("_unit", "unit"), ("_tag", "tag"))
        },
        "size_tag": "size.tag",
        "size_note": "size.note",
    },
    "external_ids": {
        f"assertion_{member}": f"assertion.{member}"
        for member in ("tag", "rank", "note", "references")
    },
}
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "it.vedph.graffiti")


@cache
def members_of(part: str) -> list[tuple[str, models.Field, list[str]]]:
    """Each field's name, the field, and the path to its member."""
    found = []
    for name, field in shape_of(Graffito).children[part].fields.items():
        first, *others = name.split("_")
        member = _MEMBERS.get(part, {}).get(name, first + "".join(map(str.title, others)))
        if member:
            found.append((name, field, member.split(".")))
    return found


def awaited(name: str) -> str:
    """Among the extras: the items of this list that point to what the site does not have yet."""
    return f"awaited {name}"


def guid(*names: str) -> str:
    """Cadmus knows items and parts by GUIDs. Ours follow from the VeLA id, so they never vary."""
    return str(uuid.uuid5(_NAMESPACE, "/".join(names)))
