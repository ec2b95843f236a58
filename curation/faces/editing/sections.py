"""The sections of the editor, each bound to its share of the documents and of what was posted."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from django.http import QueryDict

from curation.faces.editing.forms import DocumentForm
from curation.ground.wording import capitalised, named, series
from curation.records.documents import store
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document, Path, Snapshot
from curation.services.describing import Describer

NEW = "new"
# Stands for the number of a new item in the blank form that the page copies.
PLACEHOLDER = "__prefix__"
# With more owned records than this, each one's form is fetched when it is opened.
MOST_FORMS = 6
_REMARK = re.compile(r" \([^()]*\)$")


class Source(Protocol):
    """Where the editor reads: the store, or a proposal laid over it."""

    def owned_by(self, own: RecordType, owners: Sequence[str], /) -> dict[str, list[Snapshot]]: ...

    def revisions(
        self, own: RecordType, wanted: Iterable[tuple[str, int]], /
    ) -> dict[tuple[str, int], Document]: ...


class StaleForm(Exception):
    """What was posted names a version or an item that we never gave out."""


@dataclass
class Item:
    """One row, part or owned record."""

    token: str
    form: DocumentForm | None
    summary: list[str]
    record: Snapshot | None = None
    """For an owned record: the version that the form was opened at."""
    removed: bool = False
    is_new: bool = False

    @property
    def is_open(self) -> bool:
        form = self.form
        return self.is_new or bool(form and (form.errors or form.changed_in_post))

    @property
    def counts(self) -> bool:
        """Whether it was posted and is to be kept. A new one that was left blank is not."""
        if self.form is None or self.removed:
            return False
        return not self.is_new or self.form.has_changed()


class BoundSection:
    """A section of the record's own fields, and the base of the other kinds."""

    kind = "fields"

    def __init__(
        self,
        form_class: type[DocumentForm],
        base: Document,
        data: QueryDict | None,
        describer: Describer,
    ) -> None:
        self.form_class, self.base, self.data, self.describer = form_class, base, data, describer
        self.layout, self.shape = form_class.section, form_class.shape
        self.name, self.meta = self.layout.of, self.shape.model._meta
        self.items = list(self.make_items())
        for item in self.items:
            if item.form and data is not None and not item.counts:
                item.form.require_nothing()

    @property
    def title(self) -> str:
        return self.layout.title

    @property
    def count(self) -> int:
        """How many items it holds, for its tab to show."""
        return 0

    @property
    def forms(self) -> list[DocumentForm]:
        """Those that must be valid."""
        return [item.form for item in self.items if item.form and item.counts]

    @property
    def has_errors(self) -> bool:
        return self.data is not None and any(form.errors for form in self.forms)

    def make_items(self) -> Iterator[Item]:
        yield Item("", self.form_class(self.data, None, self.base, self.describer), [])

    def values(self) -> Document:
        """What it changes in the record's document."""
        return self.forms[0].values()

    def form_at(self, path: Path) -> DocumentForm | None:
        """The form that gave the value at this path of the document, if it is one of its own."""
        if self.kind == "fields":
            return self.forms[0] if path[0] in self.forms[0].fields else None
        if self.name != path[0] or self.kind == "owned":
            return None
        kept = [item.form for item in self.items if item.counts]
        index = int(path[1]) if self.kind == "rows" and path[1:2] and path[1].isdecimal() else 0
        form = kept[index] if index < len(kept) else None
        return form if form and form.is_bound else None

    def item(self, token: str, base: Document | None, *, bound: bool = True) -> Item:
        prefix, data = "-".join(filter(None, [self.name, token])), self.data if bound else None
        form = self.form_class(data, prefix, base or self.blank(), self.describer)
        removed = data is not None and f"{prefix}-remove" in data
        return Item(token, form, self.summary(base), removed=removed, is_new=base is None)

    def blank(self) -> Document:
        return self.shape.blank

    def summary(self, document: Document | None) -> list[str]:
        names = self.layout.summary if document else ()
        texts = (self.describer.items(self.shape, (n,), (document or {})[n]) for n in names)
        brief = ([_REMARK.sub("", t) for t in items] if items[1:] else items for items in texts)
        return list(dict.fromkeys(series("; ", items) for items in brief if items))


class PartSection(BoundSection):
    kind = "part"

    @property
    def title(self) -> str:
        return self.layout.title or capitalised(named(self.meta.verbose_name))

    @property
    def count(self) -> int:
        return int(self.base[self.name] is not None)

    def make_items(self) -> Iterator[Item]:
        item = self.item("", self.base[self.name])
        if item.form and self.data is not None and item.form.has_changed():
            item.removed |= _is_emptied(item.form)
        yield item

    def values(self) -> Document:
        if self.items[0].removed:
            return {self.name: None}
        values = self.forms[0].values() if self.forms else {}
        return {self.name: values} if values else {}


class RowsSection(BoundSection):
    kind = "rows"

    @property
    def title(self) -> str:
        return self.layout.title or capitalised(named(self.meta.verbose_name_plural))

    @property
    def count(self) -> int:
        return len(self.items)

    @cached_property
    def blank_item(self) -> Item:
        return self.item(NEW + PLACEHOLDER, None, bound=False)

    def make_items(self) -> Iterator[Item]:
        rows = {str(index): row for index, row in enumerate(self.base[self.name])}
        posted = self.posted_tokens()
        if not rows.keys() >= {token for token in posted if not token.startswith(NEW)}:
            raise StaleForm
        for token in posted:
            yield self.item(token, rows.pop(token, None))
        yield from (self.item(token, row, bound=False) for token, row in rows.items())

    @property
    def forms(self) -> list[DocumentForm]:
        return [form for form in super().forms if form.is_bound]

    def values(self) -> Document:
        kept = [item.form for item in self.items if item.form and item.counts]
        rows = [form.base | (form.values() if form.is_bound else {}) for form in kept]
        return {self.name: rows} if rows != self.base[self.name] else {}

    def posted_tokens(self) -> list[str]:
        tokens = self.data.getlist(f"{self.name}-items") if self.data else []
        return [token for token in dict.fromkeys(tokens) if token.isascii() and token.isalnum()]


class OwnedSection(RowsSection):
    """Records of their own, each with the version that its form was opened at."""

    kind = "owned"

    def __init__(
        self,
        form_class: type[DocumentForm],
        record_type: RecordType,
        records: Sequence[Snapshot],
        data: QueryDict | None,
        describer: Describer,
        source: Source = store,
    ) -> None:
        self.record_type, self.source = record_type, source
        self.records = sorted(records, key=lambda r: (r.document.get("position", 0), r.key))
        super().__init__(form_class, {}, data, describer)

    def blank(self) -> Document:
        return self.shape.blank | {"status": "published"}

    def make_items(self) -> Iterator[Item]:
        tokens, bases = self.posted_tokens(), self._posted_bases()
        for record in self.records:
            token = token_of(record)
            if token in tokens:
                yield self._stored(bases[record.key], bound=True)
            elif len(self.records) <= MOST_FORMS:
                yield self._stored(record, bound=False)
            else:
                yield Item(token, None, self.summary(record.document), record)
        yield from (self.item(token, None) for token in tokens if token.startswith(NEW))

    def opened(self, token: str) -> Item | None:
        found = [record for record in self.records if token_of(record) == token]
        return self._stored(found[0], bound=False) if found else None

    def values(self) -> Document:
        return {}

    def _stored(self, record: Snapshot, *, bound: bool) -> Item:
        item = self.item(token_of(record), record.document, bound=bound)
        item.record = record
        return item

    def _posted_bases(self) -> dict[str, Snapshot]:
        tokens, data = self.posted_tokens(), self.data or QueryDict()
        wanted = [
            (record.key, posted_version(data, f"{self.name}-{token_of(record)}-version"))
            for record in self.records
            if token_of(record) in tokens
        ]
        found = self.source.revisions(self.record_type, wanted)
        if len(found) < len(wanted):
            raise StaleForm
        return {key: Snapshot(key, version, document) for (key, version), document in found.items()}


def token_of(record: Snapshot) -> str:
    """Names a record in a form whatever its id holds, and whatever was added beside it since."""
    return hashlib.blake2b(record.key.encode(), digest_size=6).hexdigest()


def posted_version(data: QueryDict, name: str) -> int:
    text = str(data.get(name, ""))
    if not (text.isascii() and text.isdecimal() and len(text) < 11):
        raise StaleForm
    return int(text)


def _is_emptied(form: DocumentForm) -> bool:
    """Whether an editor has cleared every field of a part, which removes it."""
    hidden = (value for name, value in form.base.items() if name not in form.fields)
    blank = form.shape.blank
    return not any(hidden) and not any(
        field.field.has_changed(blank[field.name], field.data) for field in form
    )
