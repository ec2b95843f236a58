"""A Cadmus item as the values of a document."""

import re
from collections.abc import Callable
from typing import Any

from django.db import models

from curation.ground.dates import DateError
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Fault
from curation.records.documents.shapes import Document, Path, shape_of
from curation.records.vocabularies.fields import TermField, TermListField
from curation.services.exchange.formats import Reading
from graffiti.dates import CadmusDate
from graffiti.linked.leftovers import leftovers
from graffiti.linked.members import (
    DRAFT_FLAG,
    FACET,
    LISTS_SCRIPTS,
    OWN_LISTS,
    PLACE_PIECES,
    awaited,
    guid,
    members_of,
)
from graffiti.linked.writing import Json, part_members
from graffiti.models import Graffito
from graffiti.models.fields import HistoricalDateField
from graffiti.nested import NestedListField, pruned
from graffiti.slots import SLOTS, Slot

NO_VALUE = "-"
MAX_LINES = 10_000

_SLOTS = {(slot.type_id, slot.role_id): slot for slot in SLOTS}
_SLOTS["it.vedph.token-text", None] = _SLOTS["it.vedph.token-text", "base-text"]
_ITEM_MEMBERS = (
    *("id", "title", "description", "facetId", "groupId", "sortKey", "flags", "parts"),
    *("version", "placeId", "sheetCells", "uri", "place", *OWN_LISTS),
)
_PART_MEMBERS = ("id", "itemId", "typeId", "roleId")
_KINDS = {
    str: "text",
    int: say("a whole number"),
    bool: say("true or false"),
    list: "a list",
    dict: say("an object"),
}


class ItemReader:
    """Reads one item. A member of the wrong JSON type is a fault here; the plan checks the rest."""

    def __init__(self, item: Json, reading: Reading) -> None:
        self.item, self.reading = item, reading
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self.key: str = self._typed(("title",), item.get("title"), str) or ""
        if not self.key and not self.faults:
            self.faults.append(Fault(("title",), say('An item needs its VeLA id as its "title".')))
        self.version: int | None = self._typed(("version",), item.get("version"), int)
        self._typed(("placeId",), item.get("placeId"), str)
        flags = self._typed(("flags",), item.get("flags"), int) or 0
        self.is_draft = bool(flags & DRAFT_FLAG)
        self.values: Document = {
            "description": self._typed(("description",), item.get("description"), str) or "",
            "group_id": self._typed(("groupId",), item.get("groupId"), str) or "",
            "flags": flags & ~DRAFT_FLAG,
            "extras": {},
            **{slot.name: [] if slot.list_name else None for slot in SLOTS},
        }
        if cells := self._typed(("sheetCells",), item.get("sheetCells"), dict):
            texts = {name: self._typed(("sheetCells", name), v, str) for name, v in cells.items()}
            self.values["sheet_cells"] = {name: text for name, text in texts.items() if text}
        self._keep_guid("item", item, guid(self.key))
        self._keep("item", leftovers(_without(item, _ITEM_MEMBERS), {}))
        if item.get("facetId") != FACET:
            self._keep("facetId", item.get("facetId"))
        self._read_parts(self._objects(("parts",), item.get("parts")))

    def read_own_list(self, name: str, row_of: Callable[[Json], Document]) -> None:
        """An item without the member leaves the list alone: Cadmus itself would drop it."""
        if self.item.get(name) is None:
            return
        self.values[name], waiting = [], []
        for given in self._objects((name,), self.item[name]):
            try:
                self.values[name].append(row_of(given))
            except LookupError as absence:
                self.warnings.append(
                    Fault((name,), say("{absence} The link is kept.", absence=absence))
                )
                waiting.append(given)
        self._keep(awaited(name), waiting)

    def _read_parts(self, parts: list[Json]) -> None:
        read, unknown = set(), []
        for part in parts:
            type_id = self._typed(("parts", "typeId"), part.get("typeId"), str)
            role_id = self._typed(("parts", "roleId"), part.get("roleId"), str) or None
            slot = _SLOTS.get((type_id, role_id))
            if slot is None or slot in read:
                role = say(" with role {role_id}", role_id=quoted(role_id)) if role_id else ""
                reason = say("comes twice") if slot else say("is not one of VeLA's")
                message = say(
                    "Part {type_id}{role} {reason}. It is kept, and written back.",
                    type_id=quoted(type_id),
                    role=role,
                    reason=reason,
                )
                self.warnings.append(Fault(("parts",), message))
                unknown.append(part)
            else:
                read.add(slot)
                self._read_part(slot, part)
        self._keep("parts", unknown)

    def _read_part(self, slot: Slot, part: Json) -> None:
        blank = shape_of(Graffito).children[slot.name].blank
        value: Any
        if slot.list_name:
            rows = enumerate(self._objects((slot.name,), part.get(slot.list_name)))
            value = [self._fields((slot.name, str(index)), row) for index, row in rows]
            value = [row for row in value if row != blank]
        elif (value := self._fields((slot.name,), part)) == blank:
            value = None
        self.values[slot.name] = value
        if value and not self.faults:
            self._keep_guid(slot.name, part, guid(self.key, slot.name))
            self._keep(
                slot.name, leftovers(_without(part, _PART_MEMBERS), part_members(slot, self.values))
            )

    def _fields(self, path: Path, members: Json) -> Document:
        values = dict(shape_of(Graffito).children[path[0]].blank)
        for name, field, steps in members_of(path[0]):
            given: Any = members
            for step in steps:
                given = (self._typed((*path, name), given, dict) or {}).get(step)
            if (
                given is not None
                and (value := self._value((*path, name), field, given)) is not None
            ):
                values[name] = value
        if path[0] == "writing" and members.get("scripts") is not None:
            self._take_scripts(values, members)
        if path[0] == "localization":
            self._take_out_pieces(values)
        for name, field, _ in members_of(path[0]):
            if isinstance(field, NestedListField) and values[name]:
                values[name] = field.with_keys(values[name], self._term)
        return values

    def _value(self, path: Path, field: models.Field, given: Any) -> Any:
        if field.name == "lines":
            return self._lines(path, given)
        if isinstance(field, HistoricalDateField):
            return self._date(path, given)
        if isinstance(field, NestedListField):
            return pruned(field.structure, self._objects(path, given))
        if isinstance(field, TermListField):
            texts = (self._typed(path, text, str) for text in self._typed(path, given, list) or ())
            return list(
                dict.fromkeys(filter(None, (self._term(field.vocabulary, t) for t in texts)))
            )
        if isinstance(field, TermField):
            return self._term(field.vocabulary, self._typed(path, given, str))
        if isinstance(field, models.BooleanField):
            return self._typed(path, given, bool)
        if isinstance(field, models.IntegerField):
            return self._typed(path, given, int)
        if isinstance(field, models.FloatField):
            if type(given) not in (int, float):
                self.faults.append(
                    Fault(path, say("{given} is not a number.", given=quoted(given)))
                )
                return None
            return given
        text = self._typed(path, given, str)
        if isinstance(field, models.DateField):
            # Cadmus stores a day as its midnight.
            return re.sub(r"T.*", "", text) if text else None
        return text

    def _lines(self, path: Path, given: Any) -> str:
        lines: dict[int, str] = {}
        for number, line in enumerate(self._objects(path, given), 1):
            y = self._typed(path, line.get("y"), int) or number
            if y in lines or not 0 < y <= MAX_LINES:
                self.faults.append(
                    Fault(path, say('Number the lines from 1: "y" cannot be {y} here.', y=y))
                )
            else:
                lines[y] = (self._typed(path, line.get("text"), str) or "").replace("\n", " ")
        return "\n".join(lines.get(y, "") for y in range(1, max(lines, default=0) + 1)).rstrip()

    def _date(self, path: Path, given: Any) -> str:
        if isinstance(given, dict) and not any(map(_has_value, given.values())):
            return ""
        try:
            is_text = isinstance(given, str)
            return str(CadmusDate.parse(given) if is_text else CadmusDate.from_json(given))
        except DateError as error:
            self.faults.append(Fault(path, str(error)))
            return ""

    def _take_scripts(self, values: Document, members: Json) -> None:
        field = shape_of(Graffito).parts["writing"].fields["further_scripts"]
        listed = self._value(("writing", "further_scripts"), field, members["scripts"])
        scripts = list(dict.fromkeys(filter(None, [values["script"], *listed])))
        values["script"], values["further_scripts"] = next(iter(scripts), ""), scripts[1:]
        self._keep(LISTS_SCRIPTS, "script" not in members)

    def _take_out_pieces(self, values: Document) -> None:
        further = []
        for piece in values["further_pieces"]:
            kind, text = str(piece.get("type")), piece.get("value")
            if kind not in PLACE_PIECES:
                kind = self.reading.thesaurus.find("grf-place-piece-types", kind) or kind
            name = PLACE_PIECES.get(kind)
            if name and isinstance(text, str) and not values[name]:
                values[name] = self._term("grf-sestieri", text) if name == "sestiere" else text
            else:
                further.append(piece)
        values["further_pieces"] = further

    def _term(self, vocabulary: str, text: str | None) -> str:
        return self.reading.term(vocabulary, text) if text and text != NO_VALUE else ""

    def _objects(self, path: Path, given: Any) -> list[Json]:
        items = (self._typed(path, item, dict) for item in self._typed(path, given, list) or ())
        return [item for item in items if item is not None]

    def _typed(self, path: Path, given: Any, kind: type) -> Any:
        if given is not None and type(given) is not kind:
            self.faults.append(
                Fault(path, say("{given} is not {kinds}.", given=quoted(given), kinds=_KINDS[kind]))
            )
            return None
        return given.strip() if isinstance(given, str) else given

    def _keep(self, name: str, value: Any) -> None:
        if value:
            self.values["extras"][name] = value

    def _keep_guid(self, name: str, members: Json, ours: str) -> None:
        if members.get("id") and members["id"] != ours:
            self.values["extras"].setdefault("guids", {})[name] = members["id"]


def _without(members: Json, names: tuple[str, ...]) -> Json:
    return {name: value for name, value in members.items() if name not in names}


def _has_value(end: Any) -> bool:
    return bool(end.get("value") if isinstance(end, dict) else end)
