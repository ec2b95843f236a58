import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from curation.records.documents.changes import Change
from tests.curation.desk.acting import apply_as, documents, undo
from tests.curation.jobs.helpers import client_of
from tests.places.helpers import applied, edit, new_location, new_name, new_place, stored

pytestmark = pytest.mark.django_db

PLACE = "/admin/places/place/1"


@pytest.fixture
def client(editor):
    return client_of(editor)


def texts(response, path):
    return [" ".join(e.text_content().split()) for e in html.fromstring(response.text).xpath(path)]


def confirm(client, verb):
    seen = client.get(f"{PLACE}/{verb}/").context["latest"]
    return client.post(f"{PLACE}/{verb}/", {"seen": seen})


def test_a_places_timeline_has_its_names_with_who_why_and_which_file(client, editor, import_rows):
    applied(new_place(), new_place("10"))
    apply_as(editor, new_name(), comment="From Pliny")
    import_rows({"id": 1, "version": 1, "title": "Rome", "creators": "Ann"})
    applied(new_name("10/other"))
    imported, named, _ = texts(client.get(f"{PLACE}/history/"), "//ol[@class='timeline']/li")
    assert "Import of rows1.csv" in imported
    assert all(part in named for part in ("by editor", "From Pliny", "Name Roma"))


def test_the_timeline_costs_the_same_however_long_it_is(client):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(f"{PLACE}/history/")
        return len(captured)

    applied(new_place())
    edit(title="First")
    few = queries()
    for number in range(8):
        edit(title=str(number))
    assert queries() == few


def test_versions_compare_by_word_by_item_and_by_shape_in_either_order(client):
    first = applied(new_place(description="A small fort", tags=["a", "b"]), new_location())
    edit(description="A large fort", tags=["b", "c"])
    last = edit("1/forum", "location", geometry={"type": "Point", "coordinates": [1, 2]})
    page = client.get(f"{PLACE}/compare/", {"from": last.changeset, "to": first.changeset})
    assert texts(page, "//del") == ["small", "a", "POINT(12.5 41.9)"]
    assert texts(page, "//ins") == ["large", "c", "POINT(1 2)"]
    assert len(texts(page, "//*[@data-shapes]")) == 1


@pytest.mark.parametrize("version", ["", "x", "²", "9" * 30])
def test_an_unknown_version_is_not_found(client, version):
    made = applied(new_place())
    assert (
        client.get(f"{PLACE}/compare/", {"from": version, "to": made.changeset}).status_code == 404
    )
    assert client.post(f"{PLACE}/revert/", {"to": version}).status_code == 404


def test_a_record_is_published_withdrawn_and_restored(client):
    applied(new_place(status="draft"), new_name(status="draft"))
    for verb, answer in [("publish", 200), ("withdraw", 410), ("restore", 200)]:
        assert f"{PLACE}/{verb}/" in client.get(f"{PLACE}/change/").text
        confirm(client, verb)
        assert client.get("/api/places/1/").status_code == answer
    assert stored("1/roma", "name").document["status"] == "published"


def test_restoring_brings_back_only_what_was_withdrawn_with_the_record(client):
    made = applied(new_place(status="draft"), new_name("1/a"), new_name("1/b"))
    edit("1/b", "name", status="withdrawn")
    undo(made.changeset)
    confirm(client, "restore")
    statuses = [document["status"] for document in documents().values()]
    assert statuses == ["draft", "published", "withdrawn"]


def test_nobody_publishes_an_edit_made_after_they_looked(client):
    applied(new_place(status="draft"))
    seen = client.get(f"{PLACE}/publish/").context["latest"]
    edit(title="Unseen")
    assert "someone edited" in client.post(f"{PLACE}/publish/", {"seen": seen}).text
    assert stored().document["status"] == "draft"


def test_a_record_that_was_merged_away_is_not_restored(client):
    applied(new_place("1"), new_place("2"))
    applied(Change("place", "1", {"status": "withdrawn", "merged_into": "2"}, literal=True))
    assert client.get(f"{PLACE}/restore/").status_code == 404
