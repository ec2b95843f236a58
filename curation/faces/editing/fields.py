"""Form fields whose initial and cleaned values are those of a document."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import Any, cast

import orjson
from django import forms
from django.contrib.admin.widgets import AutocompleteSelect
from django.db import models
from django.urls import reverse

from curation.ground.dates import DateError
from curation.ground.dates.notations import NOTATIONS
from curation.ground.fields import GeometryField, ListField
from curation.ground.positions import parse_shape
from curation.ground.wording import capitalised, say
from curation.records.documents.record_types import type_of
from curation.records.vocabularies.fields import TermListField, UsesVocabulary
from curation.services.describing import Describer
from curation.services.files import clean_text


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean_text(super().to_python(value) or "")


class ParsedField(forms.CharField):
    """A value that is typed as text. A subclass supplies `parse` and `spell`."""

    def parse(self, text: str) -> Any:
        """Raises ValueError with a message for editors."""
        raise NotImplementedError

    def spell(self, value: Any) -> str:
        raise NotImplementedError

    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str) else self.spell(value) if value else ""

    def clean(self, value: Any) -> Any:
        try:
            return self.parse(clean_text(super().clean(value)))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return clean_text(self.prepare_value(initial)) != clean_text(data or "")


class CommaListField(ParsedField):
    def parse(self, text: str) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))

    def spell(self, value: list[str]) -> str:
        return ", ".join(value)


class DayField(ParsedField):
    widget = forms.DateInput(attrs={"type": "date"})

    def parse(self, text: str) -> str | None:
        return date.fromisoformat(text).isoformat() if text else None


class HistoricalDateInput(forms.TextInput):
    """Says beneath it how its text is read."""

    template_name = "editing/date_widget.html"

    class Media:
        js = (forms.widgets.Script("curation/date-echo.js", type="module"),)

    def __init__(self, notation: str = "date") -> None:
        super().__init__()
        self.notation = notation

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        context["widget"]["notation"] = self.notation
        with suppress(DateError):  # The field's own error says why.
            context["widget"]["reading"] = NOTATIONS[self.notation](value).reading if value else ""
        return context


class MapWidget(forms.Textarea):
    template_name = "editing/map_widget.html"

    class Media:
        css = {"all": ("leaflet/draw/leaflet.draw.css",)}
        js = (
            "leaflet/draw/leaflet.draw.js",
            "editing/drawing-words.js",
            "editing/surroundings.js",
            "editing/geometry.js",
        )


class GeometryFormField(ParsedField):
    widget = MapWidget(attrs={"rows": 2, "spellcheck": "false"})

    def parse(self, text: str) -> Any:
        return parse_shape(text)

    def spell(self, value: Any) -> str:
        return orjson.dumps({"type": value["type"], **value}).decode()


class Autocomplete(forms.Select):
    """Draws only what is chosen; the admin's Select2 fetches the rest as one types."""

    label_of: Callable[[str], str] = str

    def __init__(self, url: str, multiple: bool) -> None:
        super().__init__(
            {
                "class": "admin-autocomplete",
                "data-ajax--url": url,
                "data-ajax--delay": 150,
                "data-theme": "admin-autocomplete",
                "data-allow-clear": "false" if multiple else "true",
                "data-placeholder": say("Choose…"),
                "data-width": "100%",
            }
        )
        self.allow_multiple_selected = multiple

    @property
    def media(self) -> forms.Media:
        return AutocompleteSelect(None, None).media  # type: ignore[arg-type]

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> Any:
        blank = [] if self.allow_multiple_selected else [("", "")]
        self.choices = blank + [(key, self.label_of(key)) for key in value if key]
        return super().optgroups(name, value, attrs)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        keys = [clean_text(key) for key in data.getlist(name) if key]
        return list(dict.fromkeys(keys)) if self.allow_multiple_selected else next(iter(keys), "")


class LabelledField(forms.Field):
    """It holds keys, and shows what they stand for."""

    def label_with(self, describer: Describer) -> None:
        raise NotImplementedError


class ChosenField(LabelledField):
    """Terms or a record. The plan checks that they exist."""

    def __init__(self, model_field: models.Field, **kwargs: Any) -> None:
        self.model_field = model_field
        self.target = cast(type[models.Model], model_field.related_model)
        if isinstance(model_field, UsesVocabulary):
            url = reverse("editing-terms", args=[model_field.vocabulary])
        else:
            url = reverse("editing-records", args=[type_of(self.target).kind])
        super().__init__(widget=Autocomplete(url, isinstance(model_field, TermListField)), **kwargs)

    def label_with(self, describer: Describer) -> None:
        field = self.model_field
        if isinstance(field, UsesVocabulary):
            self.widget.label_of = lambda key: describer.term(field.vocabulary, key)
        else:
            self.widget.label_of = lambda key: describer.record(self.target, key)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (initial or None) != (data or None)


def form_field_for(
    field: models.Field, form_class: Callable[..., forms.Field] | None
) -> forms.Field:
    """With the model field's label and help. A JSON field needs a `form_class` of its own."""
    common: dict[str, Any] = {
        "label": capitalised(field.verbose_name),
        "help_text": field.help_text,
        "required": not field.blank,
    }
    if form_class:
        return form_class(**common)
    if isinstance(field, UsesVocabulary) or field.is_relation:
        return ChosenField(field, **common)
    for model_class, own_class in _OWN_CLASSES:
        if isinstance(field, model_class):
            return own_class(**common)
    if isinstance(field, models.JSONField):
        raise TypeError(f"Nobody edits raw JSON: give {field} a form field in `form_fields`.")
    if isinstance(field, models.CharField | models.TextField) and not field.choices:
        is_long = isinstance(field, models.TextField)
        widget = (
            forms.Textarea({"rows": 3, "dir": "auto"})
            if is_long
            else forms.TextInput({"dir": "auto"})
        )
        return TextField(widget=widget, max_length=field.max_length, **common)
    made = field.formfield(**common)
    if made is None:
        raise TypeError(f"{field} has no form field.")
    return made


_OWN_CLASSES: list[tuple[type[models.Field], type[forms.Field]]] = [
    (ListField, CommaListField),
    (GeometryField, GeometryFormField),
    (models.DateField, DayField),
]
