"""Small invented files of every format that we read, and what importing one would do."""

from pathlib import Path

from curation.records.documents.record_types import record_type
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, ReadOptions, writable_formats
from tests.places.helpers import run_import

# Named after their format, up to the first dot. Pleiades' names and locations need a place 1.
SAMPLES = {path.name: path for path in sorted(Path(__file__).with_name("samples").iterdir())}
# An image has no rows, and is matched by its name: tests/curation/photographs/ has its rules.
IMAGE = SAMPLES.pop("photos.png")
TABLES = [name for name in SAMPLES if name.endswith((".csv", ".tsv"))]


def planned(path, **options):
    """Every value that the file would set, without the file's name or its row numbers."""
    report = run_import(path, dry_run=True, options=ReadOptions(source="sample", **options))
    assert not report.refused, report.errors
    return [(entry.type, entry.label, entry.differences) for entry in report.records]


def exported(name, file_type=None):
    file_format = writable_formats()[name]
    records = record_type(file_format.kind).model.objects.all()
    export = Export(records, drafts=True, file_type=file_type or file_format.file_types[0])
    return b"".join(export_chunks(file_format, export))
