"""A document as a Cadmus item with its parts."""

import re
from typing import Any

from anyascii import anyascii

from curation.records.documents.models import Status
from curation.records.documents.shapes import Document
from curation.services.publishing.publishers import publisher
from graffiti.dates import CadmusDate
from graffiti.linked.citations import whole_cites
from graffiti.linked.leftovers import with_leftovers
from graffiti.linked.members import (
    DRAFT_FLAG,
    FACET,
    LISTS_SCRIPTS,
    OWN_LISTS,
    PLACE_MEMBERS,
    PLACE_PIECES,
    awaited,
    guid,
    members_of,
)
from graffiti.linked.people import whole_people
from graffiti.linked.photographs import whole_photographs
from graffiti.models.fields import HistoricalDateField
from graffiti.slots import SLOTS, Slot
from graffiti.text.layers import LAYERS, is_lost

Json = dict[str, Any]


def whole_item(key: str, version: int, document: Document) -> Json:
    """All that we hold, for a file: Cadmus' members, those we kept from it, and our own."""
    extras = document["extras"]
    item = _item(key, version, document)
    parts = [
        with_leftovers(_part(key, item["id"], slot, document), extras.get(slot.name, {}))
        for slot in SLOTS
        if document[slot.name]
    ]
    if place := document["place"]:
        item |= {"placeId": place, "place": {"uri": publisher("place").uri(place)}}
    else:
        item |= {name: extras[name] for name in PLACE_MEMBERS if name in extras}
    own_lists = (whole_people(document), whole_photographs(document), whole_cites(document))
    for name, own in zip(OWN_LISTS, own_lists, strict=True):
        if rows := own + extras.get(awaited(name), []):
            item[name] = rows
    if document["sheet_cells"]:
        item["sheetCells"] = dict(sorted(document["sheet_cells"].items()))
    return with_leftovers(item, extras.get("item", {})) | {"parts": parts + extras.get("parts", [])}


def public_item(key: str, version: int, document: Document) -> Json:
    """Without what is for editors alone: raw cells, unknown members and flagged fragments."""
    item = _item(key, version, document)
    shown = document | {layer: [f for f in document[layer] if not is_lost(f)] for layer in LAYERS}
    return item | {"parts": [_part(key, item["id"], s, shown) for s in SLOTS if shown[s.name]]}


def part_members(slot: Slot, document: Document) -> Json:
    value = document[slot.name]
    if slot.list_name:
        return {slot.list_name: [_members(slot.name, row) for row in value]}
    members = _members(slot.name, value)
    if slot.name == "writing":
        is_listed = LISTS_SCRIPTS in document["extras"]
        if is_listed or value["further_scripts"]:
            members["scripts"] = list(filter(None, [value["script"], *value["further_scripts"]]))
        if is_listed:
            members.pop("script", None)
    return members


def sort_key(title: str) -> str:
    return " ".join(re.sub(r"[^a-z0-9' ]", "", anyascii(title).lower()).split())


def _item(key: str, version: int, document: Document) -> Json:
    is_draft = document["status"] != Status.PUBLISHED
    return {
        "id": document["extras"].get("guids", {}).get("item") or guid(key),
        "title": key,
        "description": document["description"],
        "facetId": document["extras"].get("facetId", FACET),
        "groupId": document["group_id"] or None,
        "sortKey": sort_key(key),
        "flags": document["flags"] | (DRAFT_FLAG if is_draft else 0),
        "version": version,
    }


def _part(key: str, item_id: str, slot: Slot, document: Document) -> Json:
    return {
        "id": document["extras"].get("guids", {}).get(slot.name) or guid(key, slot.name),
        "itemId": item_id,
        "typeId": slot.type_id,
        "roleId": slot.role_id,
        **part_members(slot, document),
    }


def _members(part: str, values: Document) -> Json:
    members: Json = {}
    for name, field, path in members_of(part):
        value = values[name]
        if name == "further_pieces":
            pieces = ((kind, values[piece]) for kind, piece in PLACE_PIECES.items())
            value = [{"type": kind, "value": text} for kind, text in pieces if text] + value
        elif name == "lines":
            value = [{"y": y, "text": line} for y, line in enumerate(value.split("\n"), 1) if value]
        elif name == "words" and not is_lost(values):
            continue
        elif value and isinstance(field, HistoricalDateField):
            value = CadmusDate.parse(value).to_json()
        if value is None or value == "" or (value == [] and (path[1:] or name == "links")):
            continue
        holder = members
        for step in path[:-1]:
            holder = holder.setdefault(step, {})
        holder[path[-1]] = value
    return members
