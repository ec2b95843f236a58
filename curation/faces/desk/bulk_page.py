"""The page on which an editor says what to do to the records chosen in a list."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db import models
from django.db.models import QuerySet
from django.forms import Textarea
from django.http import HttpRequest, HttpResponse

from curation.faces.desk.selection import SelectionPage
from curation.faces.editing.fields import TextField
from curation.faces.editing.forms import DocumentForm, form_class_for, maker_of
from curation.faces.editing.layout import Section
from curation.ground.fields import LinkingItemsField, ListField
from curation.ground.wording import capitalised, say, series, uncapitalised
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.shapes import Shape
from curation.records.writing.permissions import Right
from curation.services.describing import Describer
from curation.services.desk.bulk import BulkEdit, Verb

_GROUPS = {Verb.ADD: say("Add to"), Verb.REMOVE: say("Remove from"), Verb.SET: say("Set")}


class Option(NamedTuple):
    group: str
    label: str
    edit: BulkEdit

    @property
    def name(self) -> str:
        edit = self.edit
        return ":".join(filter(None, [edit.verb, edit.owned, edit.part, edit.field]))


class BulkPage(SelectionPage):
    def __init__(self, admin: Any, request: HttpRequest, records: QuerySet) -> None:
        super().__init__(admin, request, records)
        self.options = list(self._options())
        wanted = request.POST.get("_edit")
        self.chosen = next((option for option in self.options if option.name == wanted), None)

    def respond(self) -> HttpResponse:
        # The value box belongs to the option that the page was drawn for.
        posted = self.request.POST
        is_ready = "_preview" in posted and posted.get("_drawn_for") == posted.get("_edit")
        form = self._value_form(is_ready)
        if self.chosen and is_ready and (form is None or form.is_valid()):
            title = series(": ", [self.chosen.label, self.counted])
            return self.start("bulk-edit", title, self._edit(self.chosen.edit, form))
        return self.render(
            "desk/bulk_edit.html",
            title=say("Edit {records}", records=self.counted),
            options=self.options,
            chosen=self.chosen,
            form=form,
            media=self.admin.media + form.media if form else "",
            only_empty="_only_empty" in posted,
        )

    def _edit(self, edit: BulkEdit, form: DocumentForm | None) -> BulkEdit:
        if not form:
            return edit
        # The form's base is blank, so a box that is left empty empties the field.
        value = (form.base | form.values())[edit.field]
        if edit.verb == Verb.SET and "_only_empty" in self.request.POST:
            return edit._replace(verb=Verb.FILL.value, value={edit.field: value})
        return edit._replace(value=value)

    def _value_form(self, is_bound: bool) -> DocumentForm | None:
        if not self.chosen or not self.chosen.edit.field:
            return None
        verb, part, name, _, owned = self.chosen.edit
        own = record_type(owned) if owned else self.type
        shape = own.shape.parts.get(part, own.shape)
        form_class = form_class_for(shape, Section(owned or part, [name]), self.admin.form_fields)
        form = form_class(
            self.request.POST if is_bound else None, "value", shape.blank, Describer()
        )
        field = form.fields[name]
        field.required |= verb != Verb.SET
        if isinstance(field.widget, Textarea) and isinstance(field, TextField):
            # Its own widget may need the rest of a record's page.
            field.widget = Textarea({"rows": 3, "dir": "auto"})
        return form

    def _options(self) -> Iterator[Option]:
        if self.request.user.has_perm(Right.PUBLISH) or self.admin.only_proposes(self.request):
            yield Option(say("Status"), say("Publish the drafts"), BulkEdit(Verb.PUBLISH))
            yield Option(say("Status"), say("Make them drafts"), BulkEdit(Verb.UNPUBLISH))
            yield Option(say("Status"), say("Withdraw"), BulkEdit(Verb.WITHDRAW))
        for own in (self.type, *self.type.owned):
            yield from self._field_options(own)

    def _field_options(self, own: RecordType) -> Iterator[Option]:
        shape, owned = own.shape, own.kind if own.owner_field else ""
        plural = own.model._meta.verbose_name_plural
        for verb, words in _GROUPS.items():
            for part, holder in [("", shape), *shape.parts.items()]:
                for name in self._fields(own, owned or part, holder):
                    if verb == Verb.SET or isinstance(
                        holder.fields[name], ListField | LinkingItemsField
                    ):
                        field = uncapitalised(shape.label((part, name) if part else (name,)))
                        group, label = words, series(" ", [words, field])
                        if owned:
                            group = capitalised(plural)
                            label = series(": ", [group, uncapitalised(label)])
                        yield Option(group, label, BulkEdit(verb.value, part, name, None, owned))

    def _fields(self, own: RecordType, section: str, shape: Shape) -> Iterator[str]:
        """Those that the edit page has a form field for."""
        not_offered = ("status", "position", own.owner_field) if shape is own.shape else ()
        for name, field in shape.fields.items():
            maker = maker_of(self.admin.form_fields, section, field)
            has_form = maker and not getattr(maker, "is_only_mended", False)
            is_plain = not isinstance(field, models.JSONField)
            if field.editable and name not in not_offered and (is_plain or has_form):
                yield name
