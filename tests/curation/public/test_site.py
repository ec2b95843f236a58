"""The sitemap, robots.txt and the pages for errors."""

from xml.etree import ElementTree

import pytest
from django.core.exceptions import PermissionDenied
from django.template.loader import render_to_string
from django.test import Client
from django.views.defaults import permission_denied

from curation.faces.public import crawlers
from tests.curation.public.reading import new_graffito, new_person, source, words
from tests.places.helpers import applied, edit, new_place

pytestmark = pytest.mark.django_db


def locations(client, url):
    root = ElementTree.fromstring(source(client, url))
    return [node.text for node in root.iter("{http://www.sitemaps.org/schemas/sitemap/0.9}loc")]


def test_robots_txt_leads_to_every_published_record_and_no_other(client, monkeypatch, settings):
    monkeypatch.setattr(crawlers, "URLS_A_FILE", 2)
    settings.CURATION_BASE_URL = base = "https://example.org"
    applied(*map(new_place, "1234"), new_place("5", status="draft"))
    applied(new_person(), new_graffito("G&1 b"))
    edit("2", status="withdrawn")
    index = source(client, "/robots.txt").partition("Sitemap: ")[2].strip()
    uris = [uri for file in locations(client, index) for uri in locations(client, file)]
    paths = ["/", "/places/1", "/places/3", "/places/4", "/people/anna", "/graffiti/G%261%20b"]
    assert uris == [base + path for path in paths]
    for name in ("places-0", "places-3", "ships-1", f"places-{'9' * 30}"):
        assert client.get(f"/sitemap-{name}.xml").status_code == 404


def test_empty_site_says_so(client):
    assert "Nothing is published yet" in source(client, "/")


def test_errors_have_pages_that_ask_nothing_of_the_database(client, rf, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "Nothing is here" in source(client, "/no/such/page", 404)
        assert "Something went wrong" in render_to_string("500.html")
        refused = permission_denied(rf.get("/"), PermissionDenied("Ask a reviewer."))
        assert "You may not do this Ask a reviewer." in words(refused.content.decode())
        unknown_host = client.get("/", headers={"Host": "other.example"})
        assert unknown_host.status_code == 400
        assert b"CURATION_ALLOWED_HOSTS" in unknown_host.content


def test_form_without_its_token_gets_a_page_that_says_what_to_do():
    response = Client(enforce_csrf_checks=True).post("/admin/login/")
    assert response.status_code == 403
    assert "copy what you typed" in response.text
