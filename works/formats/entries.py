"""What BibTeX and RIS have in common: each entry is read by making it an item of CSL-JSON."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from curation.ground.wording import say
from curation.records.documents.changes import Change, Where
from curation.services.exchange.detection import Unrecognised
from curation.services.exchange.formats import SURE, JsonFormat, Reading, ReadOptions
from curation.services.files import JsonFile
from curation.services.files.bibliographies import EntryFile
from works.formats.csl_json import entry_of
from works.formats.library import Entry, Rereading, library_changes
from works.linked.csl import Item


class EntryFormat(JsonFormat):
    kind = "work"
    returns_rejected_rows = False
    reread: ClassVar[Rereading | None] = None

    def item(self, entry: dict[str, Any]) -> Item:
        raise NotImplementedError

    def likeness(self, source: JsonFile) -> int:
        return SURE if isinstance(source, EntryFile) and source.notation == self.name else 0

    def prepared(self, source: JsonFile, options: ReadOptions) -> JsonFile:
        if not self.likeness(source):
            raise Unrecognised(
                say("This is not {label}. Have the format detected (--format).", label=self.label)
            )
        return source

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        entries = (entry for source in sources for entry in self._entries(source, reading))
        return library_changes(entries, reading, self.name, type(self).reread)

    def _entries(self, source: JsonFile, reading: Reading) -> Iterator[Entry]:
        for line, entry in source.items():
            if "fault" in entry:
                reading.error(Where(source.file, line), None, entry["fault"])
                reading.skip()
            else:
                yield entry_of(self.item(entry), Where(source.file, line))
