"""Cadmus JSON: a list of items with their parts. It holds everything that we do."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import orjson

from curation.ground.database import sql
from curation.ground.text import quoted
from curation.ground.wording import say, sentences, series
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, shape_of
from curation.services.exchange.formats import Export, JsonFormat, Reading
from curation.services.files import JsonFile
from curation.services.images.models import Image
from curation.services.publishing.collections import collection_chunks
from curation.services.publishing.publishers import publisher
from graffiti.completeness import gaps
from graffiti.linked.citations import cite_row
from graffiti.linked.members import PLACE_MEMBERS, RESTRICTED_FLAG, WITHHOLDING_FLAGS
from graffiti.linked.people import person_row
from graffiti.linked.photographs import photograph_row, with_file_names
from graffiti.linked.reading import ItemReader
from graffiti.linked.writing import Json, whole_item
from graffiti.models import Graffito
from graffiti.text.layers import LAYERS, is_lost
from places.links import PlaceLinks
from places.records import FIRST_OWN_ID

_COLUMNS = {"id": "title", "group_id": "groupId", "place": "placeId", "sheet_cells": "sheetCells"}


@dataclass(frozen=True)
class WholeItem:
    """An item takes the place of its base: a part that it lacks has been removed."""

    values: Document
    is_public: bool
    """It came from the API, which leaves out what editors alone may see."""
    is_withheld: bool = False
    """It is our own export, and only its flags keep it from being published."""

    def __call__(self, base: Document) -> Document:
        values = dict(self.values)
        for name in {"extras", "sheet_cells"}.intersection(values):
            values[name] = dict.fromkeys(base[name]) | values[name]
        # An editor has published it with these very flags, and an export must change nothing.
        is_decided = self.is_withheld and not values["flags"] & ~base["flags"] & WITHHOLDING_FLAGS
        if base["status"] == Status.WITHDRAWN or is_decided:
            del values["status"]
        if self.is_public:
            values["extras"] = self.values["extras"]
            for layer in LAYERS:
                values[layer] = [*values[layer], *filter(is_lost, base[layer])]
            # The API leaves out the people and the works that are drafts.
            for name, member in (("people", "person"), ("cites", "work")):
                if name in values:
                    given = [row[member] for row in values[name]]
                    values[name] = [
                        *values[name],
                        *(r for r in base[name] if r[member] not in given),
                    ]
            if "photographs" in values:
                values["photographs"] = with_file_names(values["photographs"], base)
        return values


class Cadmus(JsonFormat):
    name = "cadmus"
    label = "Cadmus JSON"
    kind = "graffito"
    is_archive = True
    expected_keys = say('"title" and "parts"')

    def likeness(self, source: JsonFile) -> int:
        first = source.first()
        return 10 if isinstance(first, dict) and ("parts" in first or "facetId" in first) else 0

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        places = PlaceLinks(reading.changes_so_far("place"))
        own_lists: dict[str, Callable[[Json], Document]] = {
            "people": partial(person_row, known=_known("person", reading)),
            "cites": partial(cite_row, known=_known("work", reading)),
            "photographs": partial(
                photograph_row, stored={*Image.objects.values_list("pk", flat=True)}
            ),
        }
        for source in sources:
            for batch in sql.batches(source.items()):
                items = (item for _, item in batch if isinstance(item, dict))
                places.look_up(filter(None, map(_place_link, items)))
                for number, item in batch:
                    where = Where(source.file, number, _COLUMNS)
                    if change := self._change(item, where, places, own_lists, reading):
                        yield change
                    else:
                        reading.skip()

    def write(self, export: Export) -> Iterable[bytes]:
        records = (found for batch in export.batches(self.kind) for found in batch)
        items = (whole_item(found.key, found.version, found.document) for found in records)
        return collection_chunks({}, None, map(orjson.dumps, items))

    def _change(
        self,
        item: Any,
        where: Where,
        places: PlaceLinks,
        own_lists: Mapping[str, Callable[[Json], Document]],
        reading: Reading,
    ) -> Change | None:
        if not isinstance(item, dict):
            reading.error(
                where,
                None,
                say(
                    "{item} is not an item with {expected_keys}.",
                    item=quoted(item),
                    expected_keys=self.expected_keys,
                ),
            )
            return None
        read = ItemReader(_with_whole_numbers(item), reading)
        for name, row_of in own_lists.items():
            read.read_own_list(name, row_of)
        for path, message in read.faults:
            reading.error(where, where.column(path), message)
        if read.faults:
            return None
        for path, message in read.warnings:
            reading.warn(where, where.column(path), message)
        values = read.values
        link = _place_link(item)
        if (place := places.place([link])) or (not link and "placeId" in item):
            values["place"] = place
        elif link:
            values["extras"] |= {name: item[name] for name in PLACE_MEMBERS if item.get(name)}
            message = say(
                "There is no place {link}. Import it, then this file again.", link=quoted(link, 200)
            )
            reading.warn(
                where,
                "placeId",
                say("{doubt} The link is kept.", doubt=places.doubt([link]) or message),
            )
        shape = shape_of(Graffito)
        lacking = [] if read.is_draft else gaps(shape.updated(shape.blank, values))
        if lacking:
            reading.warn(
                where,
                "parts",
                say("This is a draft until it has: {lacking}.", lacking=series("; ", lacking)),
            )
        is_withheld = bool(values["flags"] & WITHHOLDING_FLAGS) and not (read.is_draft or lacking)
        if values["flags"] & WITHHOLDING_FLAGS:
            reading.warn(where, "flags", _explain_flags(values["flags"] & WITHHOLDING_FLAGS))
        is_draft = read.is_draft or lacking or is_withheld
        status = (Status.DRAFT if is_draft else Status.PUBLISHED).value
        return Change(
            self.kind,
            read.key,
            {},
            base_version=read.version,
            expect=Expect.EITHER,
            origin=Origin(reading.options.source, read.key),
            where=where,
            edit=WholeItem(
                values | {"status": status}, "uri" in item, is_withheld and read.version is not None
            ),
            defaults={"status": status},
        )


def _known(kind: str, reading: Reading) -> set[str]:
    stored = record_type(kind).model._default_manager.values_list("pk", flat=True)
    return {*stored, *(change.key for change in reading.changes_so_far(kind))}


def _explain_flags(flags: int) -> str:
    unknown = [str(2**bit) for bit in range(31) if flags & ~RESTRICTED_FLAG & 2**bit]
    reasons = [
        say("Flag {restricted_flag} means restricted access.", restricted_flag=RESTRICTED_FLAG)
    ] * bool(flags & RESTRICTED_FLAG)
    reasons += [
        say("The meaning of flag {unknown} is not known.", unknown=", ".join(unknown))
    ] * bool(unknown)
    return say(
        "{reasons} So it arrives as a draft, which only an editor can publish.",
        reasons=sentences(*reasons),
    )


def _place_link(item: Json) -> str:
    """An id that a site gave means nothing at another, so there the place's URI decides."""
    key, place = item.get("placeId"), item.get("place")
    uri = place.get("uri") if isinstance(place, dict) else None
    uri = uri if isinstance(uri, str) else ""
    if "placeId" not in item:
        return uri
    if not isinstance(key, str) or not (key := key.strip()):
        return ""
    is_local = len(key) == len(str(FIRST_OWN_ID))
    return uri if is_local and uri.endswith(f"/{key}") else publisher("place").uri(key)


def _with_whole_numbers(value: Any) -> Any:
    """JSON does not tell 2 from 2.0, and some programs write every number with a point."""
    if isinstance(value, dict):
        return {name: _with_whole_numbers(member) for name, member in value.items()}
    if isinstance(value, list):
        return [_with_whole_numbers(item) for item in value]
    return (
        int(value)
        if isinstance(value, float) and value.is_integer() and abs(value) < 2**53
        else value
    )
