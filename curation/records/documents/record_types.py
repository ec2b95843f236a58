"""What an app tells the shared machinery about each kind of record."""

from collections.abc import Container, Iterable, Sequence
from functools import cached_property
from typing import ClassVar, Protocol

from django.db import models

from curation.ground.database import sql
from curation.ground.finding import Pattern
from curation.ground.text import short_name
from curation.ground.wording import capitalised, named
from curation.records.documents.changes import Change, Fault, Step, Where
from curation.records.documents.models import Record
from curation.records.documents.shapes import Document, Shape, shape_of
from curation.records.vocabularies.thesaurus import Thesaurus


class Inspector(Protocol):
    """Sees every batch of one plan, of every type, and then says what looks wrong across them."""

    def planned(self, record_type: "RecordType", steps: Sequence[Step]) -> None: ...

    def warnings(self) -> Iterable[tuple[Where, Fault]]: ...


class RecordType:
    kind: ClassVar[str]
    model: ClassVar[type[Record]]
    owner_field: ClassVar[str | None] = None
    """For a record that belongs to another, as a name does to a place. Its key is "owner/id"."""

    shown_elsewhere: ClassVar[tuple[str, ...]] = ("status",)
    """The fields, besides its label, on which the JSON of records that point to it depends."""

    shows_referrers: ClassVar[bool] = True
    """Whether its own JSON, and each one's role on its page, depend on those that point to it."""
    jointly_checked: ClassVar[tuple[str, ...]] = ()
    """A record that gives one of these fields a new value goes to `joint_faults`."""
    not_prose: ClassVar[tuple[str, ...]] = (
        "image",
        "region",
        "id",
        "key",
        "language",
        "tag",
        "type",
    )
    """Fields that find and replace is not offered: each a name, its last word, or `list.name`."""

    @cached_property
    def shape(self) -> Shape:
        return shape_of(self.model)

    @cached_property
    def root(self) -> "RecordType":
        """The type of the owner, or this type if its records stand alone."""
        return type_of(self.shape.links[self.owner_field]) if self.owner_field else self

    @property
    def owned(self) -> list["RecordType"]:
        return [other for other in record_types() if other.owner_field and other.root is self]

    def root_key(self, key: str) -> str:
        return key.partition("/")[0] if self.owner_field else key

    def local_id(self, key: str) -> str:
        """The id as spreadsheets and reports spell it."""
        return key.partition("/")[2] if self.owner_field else key

    def label(self, key: str, document: Document) -> str:
        return str(document.get("title") or key)

    def roles(self, document: Document, through: str, key: str, thesaurus: Thesaurus) -> list[str]:
        """What this record is to the one that it points to, as a heading on that one's page."""
        return [self.heading_for(self)]

    def heading_for(self, source: "RecordType") -> str:
        """Over the records that point to one of this type, if they are not shown by role."""
        return capitalised(named(source.model._meta.verbose_name_plural))

    def new_keys(self, changes: Sequence[Change], taken: Container[str]) -> list[str]:
        """Keys for new records, none of them stored or `taken`: by default, from their titles."""
        wanted = [self._wanted_key(change) for change in changes]
        # "." follows "-", so this range holds a key and all its numbered forms.
        stored = sql.fetch(
            f"SELECT id FROM unnest(%s::text[]) wanted JOIN {sql.quote(self.model._meta.db_table)}"
            " ON id >= wanted AND id < wanted || '.'",
            [sql.text_array(set(wanted))],
        )
        used, last_number, keys = {key for (key,) in stored}, dict.fromkeys(wanted, 0), []
        for stem in wanted:
            key = stem
            while key in used or key in taken:
                last_number[stem] += 1
                key = f"{stem}-{last_number[stem]}"
            used.add(key)
            keys.append(key)
        return keys

    def aligned(
        self, base: Document, current: Document, proposed: Document, change: Change
    ) -> tuple[Document, Document, Document]:
        """The three sides of a merge, adjusted so that their items can be compared."""
        return base, current, proposed

    def settled(self, document: Document, before: Document | None, change: Change) -> Document:
        """A last adjustment of a merged document, for what must follow from what changed."""
        return document

    def respelt(self, before: Document, after: Document, pattern: Pattern) -> Document:
        """After a find and replace, for what must stay on the words that were replaced."""
        return after

    def faults(self, key: str, document: Document) -> Iterable[Fault]:
        """Breaches of the rules that span fields. Each field is already known to be valid."""
        return ()

    def warnings(self, steps: Sequence[Step]) -> Iterable[tuple[Step, Fault]]:
        """What is allowed but looks wrong, in a batch of valid steps."""
        return ()

    def inspectors(self) -> list[Inspector]:
        """New ones for each plan, for warnings that need more than one batch shows."""
        return []

    def gaps(self, document: Document) -> list[str]:
        """What the record still needs before it can be published."""
        return []

    def embargo(self, document: Document) -> str:
        """Why only an editor who has opened it should publish it, though it lacks nothing."""
        return ""

    def joint_faults(self, steps: Sequence[Step]) -> Iterable[tuple[Step, Fault]]:
        """Breaches of the rules that span records, were all these steps taken."""
        return ()

    def _wanted_key(self, change: Change) -> str:
        name = change.wanted_id or short_name(str((change.defaults | change.values).get("title")))
        return f"{change.values.get(self.owner_field)}/{name}" if self.owner_field else name


_registry: dict[str, RecordType] = {}
_by_model: dict[type[models.Model], RecordType] = {}


def register_record_type(record_type: RecordType) -> None:
    """Register an owner before what it owns: records are planned and locked in this order."""
    _registry[record_type.kind] = _by_model[record_type.model] = record_type


def record_types() -> list[RecordType]:
    return list(_registry.values())


def record_type(kind: str) -> RecordType:
    return _registry[kind]


def type_of(model: type[models.Model]) -> RecordType:
    return _by_model[model]
