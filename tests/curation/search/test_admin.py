"""The same search in the admin's header, lists and pickers, where it finds drafts too."""

import pytest
from django.contrib.auth.models import Permission

from tests.curation.desk.staff import user_with
from tests.curation.public.reading import links, source
from tests.places.helpers import applied, edit, fetch, new_place

pytestmark = pytest.mark.usefixtures("records")


def suggested(client, text):
    options = fetch(client, "/admin/search/suggestions/", q=text)["options"]
    return [(one["title"], one["other_name"], one["status"]) for one in options]


def listed(client, **query):
    return [row.pk for row in client.get("/admin/places/place/", query).context["cl"].result_list]


def test_the_header_finds_drafts_and_draft_names(admin_client):
    assert suggested(admin_client, "fustat") == [
        ("Fustat", "", ""),
        ("Fustat Gate", "", "Draft"),
        ("Anna of Fustat", "", ""),
    ]
    assert suggested(admin_client, "Ἡλιούπολις") == [("Corinthus", "Heliopolis", "")]


def test_the_header_finds_only_the_types_that_the_user_may_see(client):
    user = user_with(name="biographer")
    client.force_login(user)
    assert suggested(client, "fustat") == []
    user.user_permissions.add(Permission.objects.get(codename="view_person"))
    assert suggested(client, "fustat") == [("Anna of Fustat", "", "")]
    assert "Gate" not in source(client, "/admin/search/", q="fustat")


def test_the_results_lead_to_forms_and_to_the_lists(admin_client):
    offered = links(source(admin_client, "/admin/search/", q="Fostat"))
    assert offered["Fustat"] == "/admin/places/place/1/change/"
    assert offered["Places"] == "/admin/places/place/?q=Fostat"


def test_a_list_is_ranked_unless_it_is_sorted_and_has_withdrawn_records(admin_client):
    applied(new_place("0", title="Fostat"), new_place("4", title="Camp at Fustat"))
    edit("4", status="withdrawn")
    assert listed(admin_client, q="fustat") == ["1", "3", "4", "0"]
    assert "Title" in links(source(admin_client, "/admin/places/place/", q="fustat"))
    assert listed(admin_client, q="fustat", o=1) == ["4", "0", "1", "3"]


def test_a_list_says_what_it_found_a_record_by(admin_client):
    def shown(text, route="places/place"):
        return links(source(admin_client, f"/admin/{route}/", q=text))

    assert shown("Efira")["Corinthus Ephyra near spelling"].startswith("/admin/places/place/2/")
    assert "Corinthus" in shown("Corinthus")
    assert "G 1 MARCVS FECIT in the text" in shown("fecit", "graffiti/graffito")


def test_a_picker_and_the_map_find_another_spelling(admin_client):
    [choice] = fetch(admin_client, "/admin/choose/records/place/", term="Efira")["results"]
    assert choice["text"] == "Corinthus (2) “Ephyra” (near spelling)"
    [point] = fetch(admin_client, "/admin/surroundings/", text="Fostat")["points"]
    assert (point["title"], point["position"]) == ("Fustat", [31.23, 30.0])


def test_too_long_a_text_is_refused_in_words(admin_client):
    for route, status in (
        ("/admin/search/", 400),
        ("/admin/search/suggestions/", 400),
        ("/suggestions", 400),
        ("/admin/places/place/", 200),
    ):
        assert "200 characters at most" in source(admin_client, route, status, q="x" * 201)


@pytest.mark.parametrize("route", ["/", "/admin/search/", "/admin/places/place/"])
def test_markup_in_a_query_or_a_text_stays_text(admin_client, route):
    applied(new_place("5", title="<i>Bold", description="<i>loud words"))
    page = source(admin_client, route, q='"><i>loud')
    assert "&lt;i&gt;loud words" in page
    assert "<i>" not in page


def test_suggestions_speak_the_language_of_the_page(admin_client):
    admin_client.cookies["django_language"] = "it"
    answer = fetch(admin_client, "/admin/search/suggestions/", q="Efira")
    [option] = answer["options"]
    assert (answer["announcement"], option["mark"]) == ("1 suggerimento", "grafia simile")
    assert option["kind"] == "luogo"
