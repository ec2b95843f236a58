import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from curation.records.documents.changes import Change, provisional
from curation.records.documents.record_types import record_types
from curation.records.documents.shapes import Snapshot
from curation.records.documents.store import revisions
from curation.records.models import Changeset, Revision
from curation.records.writing.apply import apply
from places.models import Place
from tests.conftest import ROOT
from tests.places.helpers import (
    EDIT,
    applied,
    edit,
    feature,
    new_name,
    new_place,
    stored,
    write_csv,
)

pytestmark = pytest.mark.django_db


def test_records_cannot_be_written_past_history():
    applied(new_place())
    place = Place.objects.get()
    for write in (place.save, place.delete):
        with pytest.raises(TypeError, match="apply"):
            write()


def test_revision_holds_the_whole_document():
    applied(new_place(tags=["a"], links=[{"type": "see_also", "uri": "https://a.example/"}]))
    edit(title="Changed")
    document = revisions(record_types()[0], [("1", 2)])["1", 2]
    assert Snapshot("1", 2, document) == stored()


def test_change_that_alters_nothing_makes_no_version_and_no_changeset():
    applied(new_place(tags=["a", "b"]))
    assert edit(tags=["b", "a"]).changeset is None
    assert (Revision.objects.count(), Changeset.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    "values",
    [
        {"title": 5},
        {"title": "x" * 1001},
        {"tags": "a"},
        {"tags": [None]},
        {"status": "lost"},
        {"countries": ["England"]},
        {"when": {"timespans": [{"start": {"in": "1600-02-31"}}]}},
        {"links": [{"type": "see_also", "uri": "javascript:alert(1)"}]},
        {"rough_latitude": 91, "rough_longitude": 0},
    ],
)
def test_plan_refuses_a_value_that_its_field_would(values):
    [error] = apply([new_place(**values)], EDIT).errors
    assert error.path[0] == next(iter(values))


def test_old_id_leads_to_the_survivor_of_a_merge():
    applied(new_place("1"), new_place("2"))
    edit("2", status="withdrawn", merged_into="1")
    applied(Change("place", "2", {"description": "New."}, base_version=1), new_name("2/roma"))
    assert stored("1").document["description"] == "New."
    assert stored("1/roma", "name").document["place"] == "1"


def in_threads(work, count):
    def run(number):
        try:
            return work(number)
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


def test_eight_writers_on_the_same_100_records_lose_no_update(transactional_db, client):
    keys = [str(n) for n in range(1, 101)]
    applied(*(new_place(str(n)) for n in range(1, 109)))

    def write(number):
        # Each also locks a neighbour that another writer holds, which invites a deadlock.
        own, other = str(101 + number), str(101 + (number + 1) % 8)
        changes = [Change("place", key, {"tags": [f"t{number}"]}, 1) for key in keys]
        changes.append(Change("place", own, {"title": own, "connections": [{"place": other}]}, 1))
        return apply(changes[:: 1 if number % 2 else -1], EDIT).status

    assert in_threads(write, 8) == ["applied"] * 8
    for key in keys:
        assert (stored(key).version, len(stored(key).document["tags"])) == (9, 8)
    assert len(feature(client, "50")["record"]["tags"]) == 8


def test_writers_of_one_places_names_all_reach_its_published_json(transactional_db, client):
    applied(new_place())
    in_threads(lambda n: applied(new_name(f"1/n{n}", romanized=f"Name {n}")), 6)
    assert len(feature(client)["namings"]) == 6


def test_places_created_at_once_get_different_ids(transactional_db):
    in_threads(lambda n: applied(Change("place", provisional(n), {"title": str(n)})), 6)
    assert sorted(Place.objects.values_list("title", flat=True)) == list("012345")


def test_two_processes_that_apply_overlays_at_once_lose_no_update(curation_env, tmp_path):
    applied(*(new_place(str(n)) for n in range(1, 301)))
    processes = []
    for column in ("description", "details"):
        rows = [{"id": n, "version": 1, "creators": column, column: "Set"} for n in range(1, 301)]
        command = [sys.executable, ROOT / "manage.py", "import", write_csv(tmp_path / column, rows)]
        processes.append(subprocess.Popen(command, env=curation_env, stdout=subprocess.DEVNULL))
    assert [process.wait() for process in processes] == [0, 0]
    assert Place.objects.filter(description="Set", details="Set", version=3).count() == 300
