"""One page's worth of forms: a record, its rows and parts, and the records that it owns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django import forms
from django.http import QueryDict
from django.utils.text import slugify

from curation.faces.editing.forms import DocumentForm, form_class_for
from curation.faces.editing.layout import Section
from curation.faces.editing.sections import (
    BoundSection,
    OwnedSection,
    PartSection,
    RowsSection,
    Source,
    StaleForm,
    posted_version,
)
from curation.ground.wording import series
from curation.records.documents import store
from curation.records.documents.changes import Change, Expect, Where, provisional
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Path, Snapshot
from curation.records.writing.report import Note
from curation.services.describing import Describer

if TYPE_CHECKING:
    from curation.faces.editing.record_admin import RecordAdmin


@dataclass
class BoundTab:
    title: str
    sections: list[BoundSection]

    @property
    def slug(self) -> str:
        return slugify(self.title)

    @property
    def has_errors(self) -> bool:
        return any(section.has_errors for section in self.sections)

    @property
    def count(self) -> int:
        return sum(section.count for section in self.sections)


class Editor:
    """Raises StaleForm if the posted data cannot have come from one of our pages."""

    def __init__(
        self,
        admin: "RecordAdmin",
        stored: Snapshot | None,
        data: QueryDict | None,
        source: Source = store,
        describer: Describer | None = None,
    ) -> None:
        self.admin, self.type, self.data = admin, admin.record_type, data
        self.stored, self.source, self.describer = stored, source, describer or Describer()
        self.base = self._posted_base(stored, data) if stored and data is not None else stored
        self.document = self.base.document if self.base else self.type.shape.blank | admin.initial
        self.describer.expect(self.type.shape, [self.document])
        self.tabs = [BoundTab(t.title, list(map(self._bind, t.sections))) for t in admin.tabs]
        self.sections = [section for tab in self.tabs for section in tab.sections]
        self.errors: list[str] = []
        """Those of the plan. Each also stands at its field, if that is on the page."""
        self._owned_forms: dict[int | None, DocumentForm] = {}
        for name, words in admin.derived_values(stored).items() if stored else ():
            if form := self._form_at((name,)):
                form.fields[name].widget.attrs["placeholder"] = words

    @property
    def media(self) -> forms.Media:
        fields = (f for section in self.sections for f in section.form_class.base_fields.values())
        distinct = {type(field.widget): field.widget for field in fields}
        return sum((widget.media for widget in distinct.values()), forms.Media())

    @property
    def has_errors(self) -> bool:
        return bool(self.errors) or any(tab.has_errors for tab in self.tabs)

    def changes(self, credits: Document) -> list[Change]:
        """Call it when no form has errors. A change's `where.row` leads back to its form."""
        values = {name: v for section in self.sections for name, v in section.values().items()}
        if self.base:
            main = Change(self.type.kind, self.base.key, values, self.base.version)
        else:
            main = self._creation(self.admin.initial | values)
        changes = [main]
        for section in self.sections:
            if isinstance(section, OwnedSection):
                for change, form in self._owned_changes(section, main.key):
                    changes.append(change)
                    self._owned_forms[len(changes)] = form
        for number, change in enumerate(changes, 1):
            change.where, change.credits = Where(None, number), credits
        bound = (form for section in self.sections for form in section.forms)
        further = {change.key: change for form in bound for change in form.further_changes()}
        return [*changes, *further.values()]

    def show_errors(self, notes: Sequence[Note]) -> None:
        for note in notes:
            if note.file:  # It is about another record of the proposal that is being amended.
                self.errors.append(series(": ", [note.file, note.column, note.message]))
                continue
            owned = self._owned_forms.get(note.row)
            form = owned or self._form_at(note.path)
            shape = owned.shape if owned else self.type.shape
            known = note.path and note.path[0] in shape.blank
            self.errors.append(
                series(": ", [shape.label(note.path) if known else "", note.message])
            )
            if form and note.path:
                form.add_error(
                    note.path[-1] if note.path[-1] in form.fields else None, note.message
                )

    def _creation(self, values: Document) -> Change:
        form = self._form_at(("id",))
        given = form.cleaned_data["id"] if form else ""
        values = self.admin.new_values(self.type.kind, values)
        if given:
            return Change(self.type.kind, given, values, expect=Expect.NEW)
        return Change(self.type.kind, provisional("form"), values)

    def _owned_changes(
        self, section: OwnedSection, owner: str
    ) -> Iterator[tuple[Change, DocumentForm]]:
        owned = section.record_type
        last = max((record.document.get("position", 0) for record in section.records), default=-1)
        for position, item in enumerate(section.items, last + 1):
            form = item.form
            if form is None or form not in section.forms or not form.has_changed():
                continue
            if item.record:
                yield Change(owned.kind, item.record.key, form.values(), item.record.version), form
                continue
            values = {"status": form.base["status"], str(owned.owner_field): owner, **form.values()}
            values |= {"position": position} if "position" in owned.shape.fields else {}
            values = self.admin.new_values(owned.kind, values)
            yield Change(owned.kind, provisional("form", item.token), values), form

    def _form_at(self, path: Path) -> DocumentForm | None:
        found = (section.form_at(path) for section in self.sections if path)
        return next((form for form in found if form is not None), None)

    def _bind(self, layout: Section) -> BoundSection:
        shape, own = self.type.shape, self.admin.form_fields
        if layout.of and layout.of not in shape.children:
            owned = record_type(layout.of)
            key = self.stored.key if self.stored else ""
            records = self.source.owned_by(owned, [key] if key else []).get(key, [])
            form_class = form_class_for(owned.shape, layout, own)
            return OwnedSection(form_class, owned, records, self.data, self.describer, self.source)
        id_field = None if self.stored else self.admin.id_field
        form_class = form_class_for(shape.children.get(layout.of, shape), layout, own, id_field)
        section_class = (
            RowsSection if layout.of in shape.rows else PartSection if layout.of else BoundSection
        )
        return (layout.bound_by or section_class)(
            form_class, self.document, self.data, self.describer
        )

    def _posted_base(self, stored: Snapshot, data: QueryDict) -> Snapshot:
        wanted = (stored.key, posted_version(data, "version"))
        document = self.source.revisions(self.type, [wanted]).get(wanted)
        if document is None:
            raise StaleForm
        return Snapshot(*wanted, document)
