"""From records to a file."""

from collections.abc import Iterable, Iterator

from curation.ground.database import sql
from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.records.writing.report import Note
from curation.services.exchange.formats import Export, Format
from curation.services.publishing import queries
from curation.services.publishing.collections import CHUNK_ENTRIES, collection_chunks
from curation.services.publishing.dialects import Dialect


def export_chunks(file_format: Format, export: Export) -> Iterator[bytes]:
    """The file, from one state of the database. `export.warnings` is complete when it ends."""
    with sql.snapshot():
        yield from file_format.write(export)
        for kind in file_format.written_kinds():
            if count := export.drafts_left_out(kind):
                meta = record_type(kind).model._meta
                name = meta.verbose_name if count == 1 else meta.verbose_name_plural
                export.warnings.append(
                    Note(
                        None,
                        None,
                        None,
                        say("Left out {count:,} draft {name}.", count=count, name=name),
                    )
                )


def dialect_entries(dialect: Dialect, export: Export) -> Iterator[bytes]:
    """The chosen records as the API sends them, for a JSON format to write."""
    kind = dialect.publisher.kind
    keys = export.visible(kind).order_by("pk").values_list("pk", flat=True)
    entries: Iterable[bytes]
    if export.drafts:
        entries = dialect.rendered(keys.iterator(chunk_size=CHUNK_ENTRIES), export.viewpoint)
    else:
        entries = dialect.all_entries(queries.published(kind).filter(key__in=keys))
    total = keys.count()
    for done, entry in enumerate(entries):
        if done % sql.BATCH_SIZE == 0:
            export.progress(say("Exporting"), done, total)
        yield entry
    export.progress(say("Exporting"), total, total)


def dialect_chunks(dialect: Dialect, export: Export) -> Iterator[bytes]:
    entries = dialect_entries(dialect, export)
    return collection_chunks(dialect.collection_head(), dialect.list_key, entries)
