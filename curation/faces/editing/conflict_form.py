"""The form that settles conflicts: keep what is stored, take what is proposed, or type another."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import orjson
from django import forms
from django.contrib import admin
from django.db import models
from django.http import QueryDict

from curation.faces.editing.differences import Piece, shown
from curation.faces.editing.fields import LabelledField, TextField, form_field_for
from curation.faces.editing.forms import maker_of
from curation.ground.fields import GeometryField
from curation.ground.wording import say
from curation.records.documents.diff import Difference
from curation.records.documents.record_types import record_type
from curation.records.writing.conflict_answers import Answer
from curation.records.writing.report import Conflict
from curation.services.describing import Describer, holder_of

MOST_SHOWN = 100
_SIDES = ("current", "proposed")


class Side(NamedTuple):
    name: str
    pieces: list[Piece]
    """Its value, with what is new since the base marked."""
    is_list: bool


class Question(NamedTuple):
    conflict: Conflict
    record: str
    label: str
    base: str
    sides: list[Side]
    shapes: str
    choice: forms.BoundField
    other: forms.BoundField | None


class ConflictForm(forms.Form):
    """An answer holds only for the values that were shown: it lapses if one of them changes."""

    def __init__(self, conflicts: Sequence[Conflict], data: QueryDict | None = None) -> None:
        super().__init__(data, use_required_attribute=False)
        self.conflicts = [found._replace(path=tuple(found.path)) for found in conflicts]
        self.describer = Describer()
        self._names = [f"conflict-{_digest(found)}" for found in self.conflicts]
        self._for_all = f"conflicts-{_digest(self._names)}"
        self.fields[self._for_all] = _choice_of(*_SIDES)
        for name, conflict in self._listed:
            if other := self._field_for_typing(conflict):
                self.fields[f"{name}-other"] = other
            self.fields[name] = _choice_of(*_SIDES, *(["other"] if other else []))

    @property
    def media(self) -> forms.Media:
        own = forms.Media(css={"all": ["desk/desk.css"]}, js=["desk/conflicts.js"])
        distinct = {type(field.widget): field.widget for field in self.fields.values()}
        return sum((widget.media for widget in distinct.values()), own)

    @property
    def for_all(self) -> forms.BoundField:
        return self[self._for_all]

    @property
    def unlisted(self) -> int:
        return len(self.conflicts[MOST_SHOWN:])

    @property
    def is_complete(self) -> bool:
        return len(self.answers()) == len(self.conflicts)

    @cached_property
    def questions(self) -> list[Question]:
        return [self._question(name, conflict) for name, conflict in self._listed]

    def clean(self) -> None:
        for name, _ in self._listed:
            if self.cleaned_data.get(name) != "other":
                self.errors.pop(f"{name}-other", None)

    def answers(self) -> list[Answer]:
        """Those that were given. One for a single conflict goes before the one for all."""
        if not self.is_bound or not self.is_valid():
            return []
        given, found = self.cleaned_data, []
        for name, conflict in zip(self._names, self.conflicts, strict=True):
            choice = given.get(name) or given[self._for_all]
            if choice == "other":
                found.append(Answer.to(conflict, _typed(conflict, given[f"{name}-other"])))
            elif choice:
                found.append(Answer.to(conflict, getattr(conflict, choice)))
        return found

    @property
    def _listed(self) -> list[tuple[str, Conflict]]:
        return list(zip(self._names[:MOST_SHOWN], self.conflicts, strict=False))

    def _field_for_typing(self, conflict: Conflict) -> forms.Field | None:
        """None for a whole list of rows, which is better mended on its record's page afterwards."""
        holder = _holder(conflict)
        field: forms.Field | None = None
        values = (conflict.base, conflict.current, conflict.proposed)
        if holder is None and all(isinstance(value, str | None) for value in values):
            field = TextField()
        elif isinstance(holder, GeometryField):
            field = form_field_for(holder, None)
            field.widget = forms.Textarea({"rows": 2, "placeholder": "GeoJSON or WKT"})
        elif isinstance(holder, models.Field) and holder.editable:
            maker = _edit_page_field(conflict, holder)
            if maker or not isinstance(holder, models.JSONField):
                field = form_field_for(holder, maker)
            if type(field) is TextField:
                # The edit page's own widget may need the rest of that page.
                field = form_field_for(holder, None)
        if isinstance(field, LabelledField):
            field.label_with(self.describer)
        if field:
            field.required, field.initial, field.help_text = False, conflict.proposed, ""
            field.widget.attrs["aria-label"] = say("Another value")
        return field

    def _question(self, name: str, conflict: Conflict) -> Question:
        own, path = record_type(conflict.kind), conflict.path
        record = self.describer.record(own.root.model, own.root_key(conflict.key))
        if own.owner_field:
            record += f", {own.kind} {own.local_id(conflict.key)}"
        since_base = [Difference(path, conflict.base, getattr(conflict, s)) for s in _SIDES]
        sides = [
            Side(side, [piece for piece in found.pieces if piece.tag != "del"], found.is_list)
            for side, found in zip(
                _SIDES, shown(own.shape, since_base, self.describer), strict=True
            )
        ]
        is_geometry = isinstance(_holder(conflict), GeometryField)
        return Question(
            conflict,
            record,
            own.shape.label(path),
            self.describer.text(own.shape, path, conflict.base),
            sides,
            orjson.dumps([conflict.current, conflict.proposed]).decode() if is_geometry else "",
            self[name],
            self._box(f"{name}-other", typed_before=name in self.data),
        )

    def _box(self, name: str, *, typed_before: bool) -> forms.BoundField | None:
        if name not in self.fields:
            return None
        # A conflict that is new to this page has no posted value, and starts from the proposed one.
        return (self if typed_before else self._unbound)[name]

    @cached_property
    def _unbound(self) -> forms.Form:
        form = forms.Form(use_required_attribute=False)
        form.fields = self.fields
        return form


def _choice_of(*names: str) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[(name, name) for name in names], required=False)


def _holder(conflict: Conflict) -> Any:
    return holder_of(record_type(conflict.kind).shape, conflict.path)


def _edit_page_field(conflict: Conflict, holder: models.Field) -> Callable[..., forms.Field] | None:
    own = record_type(conflict.kind)
    record_admin: Any = admin.site.get_model_admin(own.root.model)
    child = conflict.path[0] if len(conflict.path) > 1 else ""
    section = own.kind if own.owner_field else child
    return maker_of(record_admin.form_fields, section, holder)


def _typed(conflict: Conflict, value: Any) -> Any:
    holder = _holder(conflict)
    if value not in (None, ""):
        return value
    return None if holder is None or holder.null else ""


def _digest(facts: Sequence[Any]) -> str:
    text = orjson.dumps(list(facts), option=orjson.OPT_SORT_KEYS)
    return hashlib.blake2b(text, digest_size=8).hexdigest()
