"""Short ways to make, change and read graffiti in tests."""

import csv
import io
import json
from itertools import count

from curation.records.documents import store
from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, ReadOptions, writable_formats
from curation.services.exchange.importing import import_files
from graffiti.models import Graffito


class Site:
    """The few things that the tests do, each by the path that users take."""

    def __init__(self, folder):
        self._paths = (folder / f"file-{number}" for number in count(1))

    def save(self, key, values, version=None, **more):
        change = Change("graffito", key, values, version, Expect.EITHER, **more)
        return apply([change], Intent(channel="form"))

    def add(self, key, *values, **more):
        given = {"status": "draft"}
        for part in (*values, more):
            given |= part
        report = self.save(key, given)
        assert not report.refused, report.errors

    def stored(self, key):
        return store.current(record_type("graffito"), [key])[key]

    def document(self, key):
        return self.stored(key).document

    def load(self, *paths, publish=False, author=None, **options):
        intent = Intent(channel="import", publish=publish, author=author)
        return import_files(paths, ReadOptions(**options), intent)

    def file(self, content):
        path = next(self._paths)
        path.write_bytes(content)
        return path

    def sheet(self, *rows):
        """A CSV file of dictionaries, or of lists of which the first is the header."""
        if isinstance(rows[0], dict):
            headers = list(dict.fromkeys(header for row in rows for header in row))
            rows = [headers, *([row.get(header, "") for header in headers] for row in rows)]
        csv.writer(text := io.StringIO()).writerows(rows)
        return self.file(text.getvalue().encode())

    def load_rows(self, *rows, **options):
        return self.load(self.sheet(*rows), **options)

    def load_items(self, *items):
        return self.load(self.file(json.dumps(items).encode()))

    def export(self, name, file_type="csv"):
        export = Export(Graffito.objects.all(), drafts=True, file_type=file_type)
        return b"".join(export_chunks(writable_formats()[name], export))

    def exported_rows(self):
        rows = csv.DictReader(io.StringIO(self.export("vela").decode("utf-8-sig")))
        return {row["ID"]: row for row in rows}

    def exported_items(self):
        return json.loads(self.export("cadmus", "json"))
