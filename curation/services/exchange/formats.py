"""What a file format is, and the registry of them. A format never writes to the database."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from django.db.models import QuerySet

from curation.ground.database.sql import BATCH_SIZE
from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.changes import Change, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Snapshot
from curation.records.vocabularies.thesaurus import NewTerm, Thesaurus
from curation.records.writing.report import ColumnNote, Note, Report
from curation.records.writing.submission import Progress, Submission, ignore_progress
from curation.services.files import JsonFile, ReadError, Table
from curation.services.publishing.publishers import Viewpoint

SURE = 1000
"""A likeness that no other format need be compared with."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    format: str | None = None
    source: str = ""
    encoding: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    """Our column for each of the file's headers."""
    defaults: Mapping[str, str] = field(default_factory=dict)
    """The cell to read where a column is empty or absent."""
    date_order: str | None = None
    """Of 12/03/1850: "dmy" or "mdy". Without it, each column's other cells must show it."""
    skip_invalid: bool = False
    """Whether faulty rows will be left out. `import_files` takes it from the intent."""
    kind: str | None = None
    """Of the records in one's own table, where its columns do not show it."""
    crs: str = ""
    header_row: int | None = None
    """Of one's own table. 0 if it has none."""
    terms: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By vocabulary, our key for each of the file's values."""
    keep_misfits: bool | None = None
    """Keep a cell that cannot be read as text, even in a column that was not guessed."""
    by_file: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Options for one table alone, under the name that reports give it."""
    left_out: bool = False
    """In `by_file`: do not read this one."""
    stores_images: bool = True
    """A preview in the admin needs them, to show them. A command's dry run leaves no file."""

    def of(self, file: str) -> "ReadOptions":
        return replace(self, **self.by_file.get(file, {}))


class Reading:
    """What a format is given as it reads: the options, the terms, and somewhere to report."""

    def __init__(self, options: ReadOptions, submission: Submission) -> None:
        self.options, self._submission = options, submission
        self.progress: Progress = ignore_progress
        self.rows_read = self.rows_expected = 0
        self.unchanged = submission.unchanged
        self.thesaurus = Thesaurus()
        self.adds_terms = False
        self.new_terms: tuple[NewTerm, ...] = ()
        self._new_keys: dict[tuple[str, str], str] = {}

    def error(self, where: Where, column: str | None, message: str) -> None:
        self._submission.errors.append(Note(where.file, where.row, column, message))

    def refuse_unreadable(self, error: ReadError) -> None:
        """The rest of a file cannot be read, so leaving one row out would not mend it."""
        self.error(Where(error.file, error.row), error.column, error.message)
        self._submission.is_incomplete = True

    def warn(self, where: Where, column: str | None, message: str) -> None:
        self._submission.warnings.append(Note(where.file, where.row, column, message))

    def note_columns(self, columns: Iterable[ColumnNote], then: Callable[[Report], None]) -> None:
        """`then` is called if the changes are stored or proposed."""
        self._submission.columns += columns
        self._submission.afterwards.append(then)

    def changes_so_far(self, kind: str) -> Iterable[Change]:
        """What other files of this import bring. Those of places are read first."""
        return self._submission.spools.get(kind, ())

    def has_changes(self) -> bool:
        return bool(len(self._submission) or (self.unchanged and self.unchanged.entries))

    def always_read(self, kind: str, key: str) -> None:
        """For a record whose row decides how another is read."""
        self._submission.always_read[kind].add(key)

    def advance(self, rows: int = 1) -> None:
        earlier, self.rows_read = self.rows_read, self.rows_read + rows
        if earlier // BATCH_SIZE != self.rows_read // BATCH_SIZE:
            self.progress(say("Reading"), self.rows_read, max(self.rows_read, self.rows_expected))

    def has_errors(self) -> bool:
        return bool(self._submission.errors)

    def skip(self, count: int = 1) -> None:
        """Counts rows that give no change: those with errors, and those that are not records."""
        self._submission.skipped += count

    def term(self, vocabulary: str, text: str, uri: str = "") -> str:
        """The key of a term. An unknown one is a ValueError, unless the format is an archive's."""
        if key := self.thesaurus.find(vocabulary, text):
            return key
        if not self.adds_terms:
            raise ValueError(self.thesaurus.explain_unknown(vocabulary, text))
        spelling = (vocabulary, fold(text) or text)
        if spelling not in self._new_keys:
            new = NewTerm.called(vocabulary, text, uri)
            self.new_terms += (new,)
            self._new_keys[spelling] = new.key
        return self._new_keys[spelling]


@dataclass
class Export:
    """What a format is given to write, and where it notes what a reader should know."""

    records: QuerySet
    """Of the format's `kind`, whatever their status."""
    drafts: bool = False
    file_type: str = "csv"
    progress: Progress = ignore_progress
    warnings: list[Note] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.viewpoint = Viewpoint(drafts=self.drafts)

    def visible(self, kind: str) -> QuerySet:
        """The records to write: the chosen ones, or for an owned kind, what the chosen ones own."""
        return self._of_kind(kind, self.viewpoint.statuses)

    def batches(self, kind: str) -> Iterator[list[Snapshot]]:
        records = self.visible(kind)
        done, total = 0, records.count()
        for batch in store.in_batches(record_type(kind), records):
            self.progress(say("Exporting"), done, total)
            yield batch
            done += len(batch)
        self.progress(say("Exporting"), total, total)

    def drafts_left_out(self, kind: str) -> int:
        with_drafts = self._of_kind(kind, [Status.PUBLISHED, Status.DRAFT])
        return 0 if self.drafts else with_drafts.count() - self.visible(kind).count()

    def _of_kind(self, kind: str, statuses: Sequence[str]) -> QuerySet:
        wanted, chosen = record_type(kind), self.records.filter(status__in=statuses).order_by()
        if not wanted.owner_field:
            return chosen
        owned: dict[str, Any] = {f"{wanted.owner_field}__in": chosen.values("pk")}
        return wanted.model._default_manager.filter(status__in=statuses, **owned)


class Format:
    name: ClassVar[str]
    """As the commands spell it."""
    label: ClassVar[str]
    kind: ClassVar[str]
    """The type of record that it holds: place, person or graffito."""
    readable: ClassVar[bool] = True
    writable: ClassVar[bool] = True
    is_archive: ClassVar[bool] = False
    """It holds what others have recorded, so an unknown term is added rather than refused."""
    returns_rejected_rows: ClassVar[bool] = True
    """False where rows do not stand alone. Such a file is mended, and imported again whole."""
    file_types: ClassVar[tuple[str, ...]] = ("json",)
    """The first is the default."""

    def read(self, sources: Sequence[Any], reading: Reading) -> Iterable[Change]:
        """The changes in all the inputs of this format. Faults go to `reading`."""
        raise NotImplementedError

    def write(self, export: Export) -> Iterable[bytes]:
        raise NotImplementedError

    def written_kinds(self) -> list[str]:
        """The kinds of record that an export holds, to count the drafts left out."""
        own = record_type(self.kind)
        return [own.kind, *(owned.kind for owned in own.owned)]


class JsonFormat(Format):
    """Its `read` is given JsonFile inputs."""

    expected_keys: ClassVar[str]
    """For a file that no format recognises: how this one would be known."""
    reads_head: ClassVar[bool] = False
    """Whether it takes a file with a list of features for one record, if the file describes one."""

    def likeness(self, source: JsonFile) -> int:
        """0 if the file is not of this format. Otherwise, the highest number wins."""
        raise NotImplementedError

    def prepared(self, source: JsonFile, options: ReadOptions) -> Any:
        """What `read` is to be given for this file."""
        return source


class LayerFormat(Format):
    """An export for a GIS, which may come back in any container that a GIS saves."""

    returns_rejected_rows = False
    otherwise: ClassVar[str]
    """The format that reads such a file when it is not our export."""

    def own_table(self, source: Table | JsonFile) -> Table | None:
        """What `read` is to be given, if the source has the attributes that we write."""
        raise NotImplementedError


class PictureFormat(Format):
    """Its `read` is given Picture inputs, after all other formats have been read."""

    kind = ""
    writable = False
    defaults: ClassVar[Mapping[str, str]]
    """The field that each of its own defaults fills."""


class OpenFormat(Format):
    """Takes a table that no other format does, whatever its columns."""

    kind = ""
    writable = False

    def takes(self, table: Table) -> bool:
        raise NotImplementedError

    def has_field(self, spelled: str) -> bool:
        raise NotImplementedError

    def has_read(self, table: Table, options: ReadOptions) -> bool:
        """Whether it has read an earlier file of this source."""
        raise NotImplementedError

    def recognise(self, table: Table, options: ReadOptions) -> Any:
        """A Recognised, with the format for its kind of record. Raises Unrecognised."""
        raise NotImplementedError


_registry: dict[str, Format] = {}


def register_format(file_format: Format) -> None:
    _registry[file_format.name] = file_format


def readable_formats() -> dict[str, Format]:
    return {name: found for name, found in _registry.items() if found.readable}


def writable_formats() -> dict[str, Format]:
    return {name: found for name, found in _registry.items() if found.writable}


def formats_of(kind: str) -> dict[str, Format]:
    return {name: found for name, found in writable_formats().items() if found.kind == kind}
