"""The form fields that graffiti need beyond the shared editor's own."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.db import models

from curation.faces.editing.fields import TextField, form_field_for
from curation.faces.photographs.editor_tab import PHOTOGRAPH_FIELDS
from curation.ground.wording import say, sentences
from curation.records.documents.shapes import shape_of
from graffiti.forms.dates import HistoricalDateFormField
from graffiti.forms.nested_lists import NestedListFormField
from graffiti.forms.text import AnnotatedText, LocationInput
from graffiti.models import Graffito
from graffiti.models.fields import HistoricalDateField
from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.nested import NestedListField
from graffiti.text.layers import LAYERS

FieldMaker = Callable[..., forms.Field]

# Cadmus' first flag says "draft", which here is the status.
FLAG_BITS = [1 << place for place in range(1, 31)]
NAMED_FLAGS = {2: say("Complete (completo)"), 4: say("Revised (revisionato)")}


class FlagBoxes(forms.CheckboxSelectMultiple):
    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> Any:
        """Later flags changed their meaning from year to year, so they show only by number."""
        shown = (bit for bit in FLAG_BITS if bit in NAMED_FLAGS or str(bit) in value)
        self.choices = [(bit, NAMED_FLAGS.get(bit, say("Flag {bit}", bit=bit))) for bit in shown]
        return super().optgroups(name, value, attrs)


class FlagsField(forms.MultipleChoiceField):
    """A bit mask as check boxes."""

    widget = FlagBoxes

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(choices=[(bit, bit) for bit in FLAG_BITS], **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return [str(bit) for bit in FLAG_BITS if value & bit] if isinstance(value, int) else value

    def clean(self, value: Any) -> int:
        return sum(set(map(int, super().clean(value))))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


def form_fields() -> dict[str | type, FieldMaker]:
    text = AnnotatedText({"rows": 4, "dir": "auto", "spellcheck": "false"})
    words = forms.TextInput({"readonly": True, "dir": "auto"})
    own: dict[str, FieldMaker] = {
        "text.lines": partial(TextField, widget=text, max_length=MAX_TEXT_LENGTH),
        **{f"{layer}.location": partial(TextField, widget=LocationInput) for layer in LAYERS},
        **{f"{layer}.words": partial(TextField, widget=words) for layer in LAYERS},
    }
    makers: dict[str | type, FieldMaker] = {"flags": FlagsField}
    for part, shape in shape_of(Graffito).children.items():
        for name, field in shape.fields.items():
            path, is_starred = f"{part}.{name}", name in getattr(shape.model, "starred", ())
            makers[path] = partial(_made, field, own.get(path) or _maker_for(field), is_starred)
    return {**makers, **PHOTOGRAPH_FIELDS}


def _maker_for(field: models.Field) -> FieldMaker | None:
    if isinstance(field, NestedListField):
        return partial(NestedListFormField, field.structure)
    return HistoricalDateFormField if isinstance(field, HistoricalDateField) else None


def _made(field: models.Field, maker: FieldMaker | None, is_starred: bool, **_: Any) -> forms.Field:
    made = form_field_for(field, maker)
    made.label = sentences(made.label, "*") if is_starred else made.label
    return made
