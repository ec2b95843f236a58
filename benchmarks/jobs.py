"""The bulk jobs. Each runs in a process of its own, so that its peak memory is its own."""

from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

import orjson
import tablib
from django.core.management import call_command
from django.db import connection, transaction
from import_export.resources import ModelResource

from benchmarks import data
from benchmarks.meter import measured
from benchmarks.stock import models as stock
from benchmarks.stock.resources import LocationResource, NameResource, PlaceResource
from curation.ground.database import sql
from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel
from curation.records.vocabularies.models import Term
from curation.records.writing.apply import apply
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, ignore_progress
from curation.services.demo import demo_changes
from curation.services.exchange.formats import Export, ReadOptions
from curation.services.exchange.importing import import_files
from curation.services.files.writing import table_chunks, write_atomically
from curation.services.matching import index
from curation.services.quality import counting
from graffiti.formats.vela.format import Vela
from graffiti.models import Graffito
from places.formats.overlay_exports import PlacesOverlay
from places.models import Place

STOCK_PLACES = 1500
OVERLAY_ROWS = 10_000
PEOPLE, GRAFFITI, OWN_ROWS = 50_000, 10_000, 100_000
_INTENT = Intent(channel=Channel.IMPORT)

JOBS: dict[str, Callable[[Path, Path], None]] = {}


def job(function: Callable[[Path, Path], None]) -> Callable[[Path, Path], None]:
    """A job is given the folder of dumps and a scratch folder, and times one `measured` block."""
    JOBS[function.__name__] = function
    return function


@job
def load(dumps: Path, scratch: Path) -> None:
    with measured(_row_count(dumps)):
        _accepted(import_files([dumps], ReadOptions(), _INTENT))


@job
def match_index(dumps: Path, scratch: Path) -> None:
    with measured(Place.objects.count()):
        index.catch_up()


@job
def overlay(dumps: Path, scratch: Path) -> None:
    """Exported rows with new titles. Every second place has had its description changed since."""
    export = Export(Place.objects.all())
    header, *cells = islice(PlacesOverlay().rows(export), OVERLAY_ROWS + 1)
    rows = [dict(zip(header, row, strict=True)) for row in cells]
    data.write_rows(scratch / "earlier.csv", (row | {"description": "Since"} for row in rows[::2]))
    data.write_rows(scratch / "later.csv", (row | {"title": f"T{row['id']}"} for row in rows))
    _accepted(import_files([scratch / "earlier.csv"], ReadOptions(), _INTENT))
    with measured(len(rows)):
        report = _accepted(import_files([scratch / "later.csv"], ReadOptions(), _INTENT))
    if (report.counts["updated"], report.counts["merged"]) != (len(rows), len(rows[::2])):
        raise SystemExit(f"The overlay did not do what it was meant to: {report.counts}")


@job
def demo(dumps: Path, scratch: Path) -> None:
    """Gives the admin a person and a graffito to show."""
    changes = list(demo_changes())
    with measured(len(changes)):
        _accepted(apply(changes, _INTENT))
    # Nothing that is measured uses the index of duplicates, and building it would take the cores.
    sql.execute("DELETE FROM procrastinate_jobs")
    sql.execute("VACUUM ANALYZE")


@job
def load_again(dumps: Path, scratch: Path) -> None:
    with measured(_row_count(dumps)):
        report = _accepted(import_files([dumps], ReadOptions(), _INTENT))
    if report.changeset:
        raise SystemExit("Loading the same dumps again changed something.")


@job
def count_quality(dumps: Path, scratch: Path) -> None:
    """As the worker does after a large import."""
    with measured(Place.objects.count()):
        counting.recount()


@job
def undo_load(dumps: Path, scratch: Path) -> None:
    first = Changeset.objects.earliest("pk")
    with measured(first.created):
        _accepted(
            apply(undo_of(first, ignore_progress), Intent(channel=Channel.UNDO, undoes=first))
        )


@job
def people(dumps: Path, scratch: Path) -> None:
    count = Place.objects.count() * PEOPLE // data.PLACES_IN_PLEIADES
    data.write_rows(scratch / "people.csv", data.invented_people(count))
    with measured(count):
        _accepted(import_files([scratch / "people.csv"], ReadOptions(), _INTENT))


@job
def own_table(dumps: Path, scratch: Path) -> None:
    count = OWN_ROWS * _row_count(dumps) // data.ROWS_IN_PLEIADES
    data.write_rows(scratch / "sites.csv", data.invented_sites(count))
    with measured(count):
        _accepted(import_files([scratch / "sites.csv"], ReadOptions(), _INTENT))


@job
def graffiti(dumps: Path, scratch: Path) -> None:
    """A workbook of copies of the fullest demo graffito."""
    count = Place.objects.count() * GRAFFITI // data.PLACES_IN_PLEIADES
    header, *rows = (row[:-1] for row in Vela().rows(Export(Graffito.objects.all())))
    fullest = max(rows, key=lambda row: sum(map(bool, row)))
    copies = ([f"COPY_{number}", *fullest[1:]] for number in range(count))
    write_atomically(scratch / "vela.xlsx", table_chunks([header, *copies], "xlsx"))
    with measured(count):
        _accepted(import_files([scratch / "vela.xlsx"], ReadOptions(), _INTENT))


@job
def stock_load(dumps: Path, scratch: Path) -> None:
    """A sample, spread evenly: all of Pleiades would take a quarter of an hour."""
    call_command("migrate", run_syncdb=True, verbosity=0)
    terms = {term.key: term for term in Term.objects.all()}.values()
    stock.Term.objects.bulk_create(
        stock.Term(vocabulary=t.vocabulary_id, key=t.key, label=t.label, start=t.start, end=t.end)
        for t in terms
    )
    places = list(data.read_rows(dumps, "places"))
    chosen = {row["id"]: row for row in places[:: max(len(places) // STOCK_PLACES, 1)]}
    tables = [(PlaceResource(), list(chosen.values()))]
    for kind, own in (("names", NameResource()), ("locations", LocationResource())):
        rows = (row | {"pid": row["pid"].split("/")[-1]} for row in data.read_rows(dumps, kind))
        owned = [r | {"path": f"{r['pid']}/{r['id']}"} for r in rows if r["pid"] in chosen]
        tables.append((own, owned))
    with measured(sum(len(rows) for _, rows in tables)):
        for own, rows_of_kind in tables:
            _stock_import(own, rows_of_kind)


@job
def stock_overlay(dumps: Path, scratch: Path) -> None:
    """Whole rows with new titles. It has no versions, so it overwrites where we merge."""
    keys = set(stock.Place.objects.values_list("pk", flat=True))
    places = (row for row in data.read_rows(dumps, "places") if row["id"] in keys)
    rows = [row | {"title": f"T{row['id']}"} for row in places]
    with measured(len(rows)):
        _stock_import(PlaceResource(), rows)


@job
def floor_load(dumps: Path, scratch: Path) -> None:
    _copy(row for kind in data.KINDS for row in data.read_rows(dumps, kind))


@job
def floor_overlay(dumps: Path, scratch: Path) -> None:
    _copy(islice(data.read_rows(dumps, "places"), OVERLAY_ROWS))


@job
def floor_dump(dumps: Path, scratch: Path) -> None:
    query = "SELECT json FROM publishing_listing WHERE kind = 'place'"
    with measured(Place.objects.count()), connection.cursor() as cursor:
        with cursor.copy(f"COPY ({query}) TO STDOUT") as copy:
            size = sum(map(len, copy))
        if not size:
            raise SystemExit("There was nothing to copy.")


def _row_count(dumps: Path) -> int:
    return sum(1 for kind in data.KINDS for _ in data.read_rows(dumps, kind))


def _copy(rows: Iterable[data.Row]) -> None:
    """Each row and a snapshot of it, parsed beforehand, into tables with only a primary key."""
    given = [(n, r["id"], r["title"], r["description"], r) for n, r in enumerate(rows)]
    sql.execute("CREATE TABLE floor_row (n int PRIMARY KEY, id text, title text, description text)")
    sql.execute("CREATE TABLE floor_snapshot (n int PRIMARY KEY, document jsonb)")
    with measured(len(given)), transaction.atomic(), connection.cursor() as cursor:
        with cursor.copy("COPY floor_row FROM STDIN") as copy:
            for row in given:
                copy.write_row(row[:-1])
        with cursor.copy("COPY floor_snapshot FROM STDIN") as copy:
            for row in given:
                copy.write_row((row[0], orjson.dumps(row[-1]).decode()))
    sql.execute("DROP TABLE floor_row, floor_snapshot")


def _stock_import(own: ModelResource, rows: list[data.Row]) -> None:
    dataset = tablib.Dataset(*(list(row.values()) for row in rows), headers=list(rows[0]))
    own.import_data(dataset, raise_errors=True, use_transactions=True)


def _accepted(report: Report) -> Report:
    if report.refused:
        raise SystemExit(f"Refused: {[*report.errors, *report.conflicts][:3]}")
    return report
