"""What holds for every type of record. A new type gets these tests with its demo records."""

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curation.faces.admin_urls import record_url
from curation.records.documents.changes import Change
from curation.records.models import Changeset
from curation.services.demo import load_demo
from curation.services.publishing.publishers import publishers
from tests.curation.editing.posting import form_data
from tests.places.helpers import applied

WRONG_FILTERS = {
    None: "year=old year=99999999999 modified_since=yesterday q=%00 page_size=1001 page_size=0 "
    "cursor=nonsense format=xml",
    "place": "bbox=1,2,3 bbox=0,50,10,40 bbox=nan,0,1,1 near=40,100 radius=5 period=romann "
    "type=nothing ccode=ZZ parent=two+words",
    "person": "type=7 gender=x alive=once",
    "graffito": "support=wal century=0 century=x1 completeness=half",
}

pytestmark = [
    pytest.mark.django_db,
    pytest.mark.parametrize("publisher", publishers(), ids=lambda found: found.kind),
]


@pytest.fixture
def keys(publisher):
    load_demo()
    published = publisher.record_type.model.objects.filter(status="published")
    return list(published.order_by("pk").values_list("pk", flat=True))


def test_saving_an_untouched_page_makes_no_version(publisher, keys, admin_client):
    for key in keys[:10]:
        url = record_url(publisher.kind, key)
        response = admin_client.post(url, form_data(admin_client.get(url)), follow=True)
        assert "Nothing had changed" in response.text
    assert Changeset.objects.count() == 1


def test_the_list_makes_no_query_for_each_record(publisher, keys, admin_client, monkeypatch):
    own = admin.site.get_model_admin(publisher.record_type.model)

    def queries(rows):
        monkeypatch.setattr(own, "list_per_page", rows)
        with CaptureQueriesContext(connection) as captured:
            response = admin_client.get(reverse(f"admin:{own.url_name('changelist')}"))
        assert len(response.context["cl"].result_list) == rows
        return len(captured)

    assert queries(1) >= queries(len(keys))


def test_a_wrong_filter_is_a_400_that_names_it(publisher, client):
    for query in f"{WRONG_FILTERS[None]} {WRONG_FILTERS.get(publisher.kind, '')}".split():
        response = client.get(f"/api/{publisher.route}/?{query}")
        assert (response.status_code, list(response.json())) == (400, [query.partition("=")[0]])


def test_reading_takes_one_query(publisher, keys, client, django_assert_num_queries):
    for path in (f"/api{publisher.path(keys[0])}/", f"/api/{publisher.route}/?q=a"):
        with django_assert_num_queries(1):
            assert client.get(path, headers={"Accept": "text/html"}).status_code == 200


@pytest.mark.parametrize(("status", "answer"), [("withdrawn", 410), ("draft", 404)])
def test_a_record_that_is_no_longer_public_is_gone(publisher, keys, client, status, answer):
    applied(Change(publisher.kind, keys[0], {"status": status}))
    path = publisher.path(keys[0])
    assert {client.get(url).status_code for url in (path, f"/api{path}/")} == {answer}
