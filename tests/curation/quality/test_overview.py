from datetime import timedelta

import pytest
from django.contrib.auth.models import Permission, User
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.records.vocabularies.models import Term
from curation.services.quality import counting, tasks
from curation.services.quality.models import Tally
from tests.curation.merging.helpers import new_person
from tests.graffiti.samples import PUBLISHABLE
from tests.places.helpers import applied, edit, new_location, new_name, new_place
from tests.works.helpers import new_work
from works.fields import cite

pytestmark = pytest.mark.django_db

PAGE = "/admin/quality/"


@pytest.fixture
def untidy(site):
    sound = {"rough_longitude": 1, "rough_latitude": 2, "periods": ["roman"]}
    outside = [{"uri": f"https://example.org/{number}"} for number in (1, 2)]
    applied(
        new_place("1", **sound),
        new_place("2", connections=[{"place": "1"}]),
        new_place("3", status="withdrawn"),
        new_place("4", connections=outside, **sound),
        new_place("5", parents=[{"place": "3"}], cites=[cite("atlas")], **sound),
        new_name("5/cited", periods=["roman"], cites=[cite("atlas")]),
        new_work(),
        new_work("bare", author="", issued=""),
        new_place("6", status="draft"),
        new_location("6/site", status="draft"),
        new_place("7"),
        new_name("7/roma", periods=["roman"], status="draft"),
        new_person(
            "A", birth="1200", cites=[cite("atlas")], same_as=["http://www.wikidata.org/entity/Q1"]
        ),
        new_person(
            "B",
            birth="1200",
            names=[{"value": "Bee"}],
            same_as=["https://www.wikidata.org/wiki/Q1"],
        ),
        new_person("C", same_as=["wd:Q2", "http://www.wikidata.org/entity/Q2"], birth_place="3"),
        new_person("D", same_as=["wd:Q2"], status="withdrawn"),
    )
    site.add("G-1")
    site.add("G-2", PUBLISHABLE, text={"lines": "AVE X"}, ligature_fragments=[{"location": "1.2"}])
    edit("G-2", "graffito", text={"lines": "AVE"})
    Term.objects.create(vocabulary_id="place-types", key="hut", label="hut", reviewed=False)


def test_each_count_opens_a_list_of_exactly_those_records(client, contributor, untidy):
    client.force_login(contributor)
    listed = {}
    for group, reporter in client.get(PAGE).context["groups"].items():
        for finding in reporter:
            context = client.get(finding.url).context
            if "cl" in context:
                keys = sorted(record.pk for record in context["cl"].result_list)
            else:
                keys = [waiting.term.key for waiting in context["waiting"]]
            assert len(keys) == finding.number
            listed[group, finding.label] = keys
    assert listed == {
        ("places", "Unlocated"): ["2", "7"],
        ("places", "Undated"): ["2", "6"],
        ("places", "Connected to an absent place"): ["4", "5"],
        ("places", "Outside their country"): [],
        ("places", "At 0, 0"): [],
        ("places", "Far from their other locations or their parent"): [],
        ("places", "With a name that cites nothing"): ["7"],
        ("places", "With a date that cites nothing"): ["1", "4", "7"],
        ("people", "With a name that cites nothing"): ["B"],
        ("people", "With a date that cites nothing"): ["B"],
        ("works", "With neither an author nor a date"): ["bare"],
        ("people", "Sharing a sameAs"): ["A", "B"],
        ("people", "Undated"): ["C"],
        ("people", "Naming a place that is not linked"): [],
        ("people", "Tied to a withdrawn record"): ["C"],
        ("graffiti", "Not ready to publish"): ["G-1"],
        ("graffiti", "With a flagged fragment"): ["G-2"],
        ("graffiti", "Published, though flagged as restricted"): [],
        ("vocabularies", "Unreviewed terms"): ["hut"],
    }


def test_the_page_makes_a_few_queries_a_check_and_none_a_record(
    client, admin_user, untidy, django_assert_max_num_queries
):
    keys = map(str, range(10, 50))
    applied(*(new_place(key, countries=["IT"], parents=[{"place": "1"}]) for key in keys))
    client.force_login(admin_user)
    with django_assert_max_num_queries(38):
        client.get(PAGE)


class TestLargeSite:
    @pytest.fixture(autouse=True)
    def counted_once(self, admin_client, monkeypatch):
        monkeypatch.setattr(counting, "MOST_COUNTED_AT_ONCE", -1)
        applied(new_place("1"))
        assert self.unlocated(admin_client) == 1
        applied(new_place("2"))

    def unlocated(self, client):
        return client.get(PAGE).context["groups"]["places"][0].number

    def grow_old(self):
        Tally.objects.update(time=timezone.now() - timedelta(minutes=2))

    def test_a_view_reads_no_records_and_says_when_they_were_counted(self, admin_client):
        with CaptureQueriesContext(connection) as queries:
            assert "These counts are from" in admin_client.get(PAGE).text
        assert not [query for query in queries if "places_" in query["sql"]]
        assert not ProcrastinateJob.objects.exists()

    def test_old_counts_are_shown_while_the_worker_takes_new_ones(self, admin_client, monkeypatch):
        monkeypatch.setattr(counting, "has_worker", lambda: True)
        self.grow_old()
        assert [self.unlocated(admin_client) for _ in range(2)] == [1, 1]
        assert ProcrastinateJob.objects.get().task_name == tasks.recount.name
        tasks.recount()
        assert self.unlocated(admin_client) == 2

    def test_without_a_worker_the_page_takes_them_itself(self, admin_client):
        self.grow_old()
        assert self.unlocated(admin_client) == 2


def test_a_user_sees_counts_only_of_what_they_may_view(client):
    user = User.objects.create_user("visitor", is_staff=True)
    assert client.get(PAGE).status_code == 302
    client.force_login(user)
    assert client.get(PAGE).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="view_person"))
    assert list(client.get(PAGE).context["groups"]) == ["people"]
    assert PAGE in client.get("/admin/").text


def test_an_unknown_check_is_not_taken_for_no_filter(admin_client):
    assert admin_client.get("/admin/places/place/", {"quality": "odd"}).url.endswith("?e=1")

    def test_a_first_view_does_not_wait_for_the_worker(self, admin_client, monkeypatch):
        monkeypatch.setattr(counting, "has_worker", lambda: True)
        Tally.objects.all().delete()
        page = admin_client.get(PAGE).text
        assert "are being counted" in page
        assert '<span class="number">…</span>' in page
        assert ProcrastinateJob.objects.get().task_name == tasks.recount.name

    def test_a_large_changeset_has_them_taken_unasked(self, admin_client, monkeypatch):
        monkeypatch.setattr(counting, "_WORTH_COUNTING", 2)
        applied(new_place("3"), new_place("4"))
        assert ProcrastinateJob.objects.get().task_name == tasks.recount_after_changeset.name
        tasks.recount_after_changeset()
        assert self.unlocated(admin_client) == 4
