import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curation.faces.search import facets
from curation.faces.search.criteria import Criteria
from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent, ignore_progress
from curation.services.demo import demo_changes
from curation.services.publishing.models import ALPHABETICAL, FacetCount, KindTotals
from curation.services.publishing.republishing import republish_all
from tests.places.helpers import applied, edit, new_location, new_place

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _pages_are_registered(client):
    client.get("/")


def assert_kept_as_counted():
    for criteria in (Criteria(), Criteria(kind="place")):
        kept = facets.tally(criteria), facets.count_facets(criteria)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(facets, "_is_everything", lambda _: False)
            counted = facets.tally(criteria), facets.count_facets(criteria)
        assert kept[1] == counted[1]
        assert kept[0] == {
            kind: (found.total, found.located, found.bounds and pytest.approx(found.bounds))
            for kind, found in counted[0].items()
        }


def test_counts_follow_creating_editing_withdrawing_and_undoing():
    demo = applied(*demo_changes())
    assert {"place", "person", "graffito"} <= facets.tally(Criteria()).keys()
    assert_kept_as_counted()
    applied(new_place("1", types=["fort"]), new_place("2", status="draft"), new_location())
    for key, values in (
        ("1", {"types": ["villa"]}),
        ("2", {"status": "published"}),
        ("1", {"status": "withdrawn"}),
    ):
        edit(key, **values)
        assert_kept_as_counted()
    changeset = Changeset.objects.get(pk=demo.changeset)
    apply(undo_of(changeset, ignore_progress), Intent(channel=Channel.UNDO, undoes=changeset))
    assert facets.tally(Criteria()) == {"place": (1, 0, None)}
    assert_kept_as_counted()


def test_the_map_of_a_crowd_opens_where_most_are(monkeypatch):
    monkeypatch.setattr(facets, "_CROWD", 3)
    applied(*(new_place(str(n), rough_longitude=n, rough_latitude=n / 2) for n in range(1, 20)))
    applied(new_place("20", rough_longitude=170, rough_latitude=-80))
    edit("5", rough_longitude=6)
    assert facets.tally(Criteria())["place"].bounds[2] < 170
    assert_kept_as_counted()


def test_republishing_counts_afresh():
    applied(new_place(types=["fort"]), new_location())
    FacetCount.objects.update(number=7)
    KindTotals.objects.all().delete()
    republish_all()
    assert_kept_as_counted()


def test_the_front_page_neither_counts_nor_sorts_the_listing(client):
    applied(new_place(types=["fort"]))
    with CaptureQueriesContext(connection) as queries:
        assert "Place 1" in client.get("/").text
    assert not [query for query in queries if "count(" in query["sql"].lower()]
    connection.cursor().execute("SET LOCAL enable_sort = off")
    plan = Criteria().listings().order_by(*ALPHABETICAL, "kind", "key").explain()
    assert "listing_alphabetical" in plan
    assert "Sort" not in plan
