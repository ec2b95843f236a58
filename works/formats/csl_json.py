"""CSL-JSON, as Zotero and pandoc write it."""

from collections.abc import Iterator, Sequence

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, Where
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.exchange.exporting import dialect_entries
from curation.services.exchange.formats import Export, JsonFormat, Reading
from curation.services.files import JsonFile
from curation.services.publishing.collections import collection_chunks
from curation.services.publishing.dialects import dialects_of
from works.formats.library import Entry, library_changes
from works.linked.csl import Item, csl_item, values_of
from works.models import TYPES


class CslJson(JsonFormat):
    name = "csl-json"
    label = say("CSL-JSON, for Zotero")
    kind = "work"
    expected_keys = say("items with a CSL type, such as book")

    def likeness(self, source: JsonFile) -> int:
        first = source.first()
        is_typed = isinstance(first, dict) and str(first.get("type")) in TYPES
        return 40 if is_typed and first.keys() & {"title", "author", "issued"} else 0

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        entries = (entry for source in sources for entry in _entries(source, reading))
        return library_changes(entries, reading, self.name, _reread)

    def write(self, export: Export) -> Iterator[bytes]:
        return collection_chunks({}, None, dialect_entries(dialects_of("work")[self.name], export))


def entry_of(item: Item, where: Where) -> Entry:
    custom = item["custom"] if isinstance(item.get("custom"), dict) else {}
    uri, version = custom.get("uri"), custom.get("version")
    return Entry(
        values_of(item),
        where,
        str(item.get("id") or ""),
        uri if isinstance(uri, str) else "",
        version if type(version) is int and version >= 0 else None,
        custom.get("status") == Status.DRAFT,
    )


def _entries(source: JsonFile, reading: Reading) -> Iterator[Entry]:
    for number, item in source.items():
        where = Where(source.file, number)
        if not isinstance(item, dict):
            reading.error(
                where, None, say("{item} is not an item of CSL-JSON. Remove it.", item=quoted(item))
            )
            reading.skip()
            continue
        if str(item.get("type")) not in TYPES:
            reading.warn(where, "type", say("This is no CSL type, so the work is a document."))
        yield entry_of(item, where)


def _reread(work: Document) -> Document:
    return values_of(csl_item(Snapshot("", 0, work)))
