"""The form for a few fields of one document, row or part."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django import forms
from django.db import models
from django.http import QueryDict
from django.utils.functional import cached_property

from curation.faces.editing.fields import LabelledField, form_field_for
from curation.faces.editing.item_lists import ItemListField
from curation.faces.editing.layout import Section
from curation.ground.wording import uncapitalised
from curation.records.documents.changes import Change
from curation.records.documents.shapes import Document, Shape
from curation.services.describing import Describer

FormFields = Mapping[str | type, Callable[..., forms.Field]]
"""What makes a form field, by "section.field", "field" (the record's own) or model field class."""
_shared_makers: dict[type, Callable[..., forms.Field]] = {}


class DocumentForm(forms.Form):
    """Its initial values are the base, so that only what was really changed is passed on."""

    shape: Shape
    section: Section

    def __init__(
        self, data: QueryDict | None, prefix: str | None, base: Document, describer: Describer
    ) -> None:
        super().__init__(data, prefix=prefix, initial=base, use_required_attribute=False)
        self.base = base
        for name, field in list(self.fields.items()):
            if isinstance(field, ItemListField) and field.is_only_mended and not base.get(name):
                del self.fields[name]
            elif isinstance(field, LabelledField):
                field.label_with(describer)
            elif type(field.widget) is forms.TextInput and "\n" in str(base.get(name)):
                # A browser would drop the line breaks that a file gave us, and so edit the value.
                field.widget = forms.Textarea({"rows": 2, "dir": "auto"})

    def require_nothing(self) -> None:
        for field in self.fields.values():
            field.required = False

    def values(self) -> Document:
        """The changed fields. Call it on a valid form."""
        blank, cleaned = self.shape.blank, self.cleaned_data
        return {
            name: self._blank(name) if cleaned[name] in (None, "") else cleaned[name]
            for name in self.changed_data
            if name in blank
        }

    def further_changes(self) -> list[Change]:
        lists = (field for field in self.fields.values() if isinstance(field, ItemListField))
        return [change for field in lists for change in field.further_changes()]

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.section.more]

    @cached_property
    def more_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.section.more]

    @property
    def has_more(self) -> bool:
        """Whether the folded fields need to be seen."""
        return any(f.errors or f.name in self.changed_in_post for f in self.more_fields)

    @property
    def filled_more(self) -> list[str]:
        return [
            uncapitalised(field.label) for field in self.more_fields if self.base.get(field.name)
        ]

    @cached_property
    def changed_in_post(self) -> list[str]:
        return self.changed_data if self.is_bound else []

    def _blank(self, name: str) -> Any:
        return None if self.shape.fields[name].null else self.shape.blank[name]


def maker_of(
    makers: FormFields, section: str, field: models.Field
) -> Callable[..., forms.Field] | None:
    name = f"{section}.{field.name}" if section else field.name
    return makers.get(name) or makers.get(type(field)) or _shared_makers.get(type(field))


def register_form_field(model_field: type[models.Field], maker: Callable[..., forms.Field]) -> None:
    """For a field that several types of record have."""
    _shared_makers[model_field] = maker


def form_class_for(
    shape: Shape, section: Section, makers: FormFields, id_field: forms.Field | None = None
) -> type[DocumentForm]:
    fields: dict[str, forms.Field] = {}
    for name in _names(shape, section):
        if name != "id":
            field = shape.fields[name]
            fields[name] = form_field_for(field, maker_of(makers, section.of, field))
        elif id_field:
            fields[name] = id_field
    form_class: type[DocumentForm] = type("SectionForm", (DocumentForm,), {})
    form_class.shape, form_class.section, form_class.base_fields = shape, section, fields
    return form_class


def _names(shape: Shape, section: Section) -> Sequence[str]:
    others = [n for n, field in shape.fields.items() if field.editable and n not in section.more]
    return [*(section.fields or others), *section.more]
