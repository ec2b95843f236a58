import pytest
from django.core.paginator import Paginator
from django.template import Context, Template

from curation.faces.desk.captions import file_list
from tests.curation.editing.posting import form_data
from tests.curation.public.reading import links


def test_empty_list_says_whether_a_search_made_it_so(admin_client):
    assert "There are no places yet." in admin_client.get("/admin/places/place/").text
    assert "No places match." in admin_client.get("/admin/places/place/?q=roma").text


@pytest.mark.parametrize("address", ["/admin/", "/admin/history/changeset/"])
def test_changeset_without_a_comment_is_listed_by_its_record(admin_client, address):
    form = "/admin/places/place/add/"
    admin_client.post(form, form_data(admin_client.get(form)) | {"title": "Consabura"})
    assert "<bdi>Consabura</bdi>" in admin_client.get(address).text


def test_links_to_pages_keep_the_rest_of_the_query(rf):
    context = {"request": rf.get("/?show=errors&page=9"), "page": Paginator(range(99), 1).page(9)}
    found = links(Template("{% load editing %}{% page_links page %}").render(Context(context)))
    assert list(found) == ["Previous", "1", "7", "8", "10", "11", "99", "Next"]
    assert found["Next"] == "?show=errors&page=10"


def test_many_files_are_counted_rather_than_named():
    assert file_list(["a.csv", "b.csv"]) == "a.csv, b.csv"
    assert file_list([f"{n}.json" for n in range(478)]) == "0.json and 477 more files"
