import re

import pytest
from django.contrib.auth.models import Permission

from curation.records.models import Changeset
from curation.services.demo import load_demo
from places.models import Place
from tests.curation.editing.posting import form_data
from tests.places.helpers import applied, edit, new_location, new_name, new_place, stored

pytestmark = pytest.mark.django_db

URL = "/admin/places/place/1/change/"
LINK = {"type": "see_also", "uri": "https://a.example/"}


def field_of(data, section, name):
    return f"{section}-{data[f'{section}-items'][0]}-{name}"


def test_saving_a_place_unchanged_makes_no_version(admin_client):
    load_demo()
    applied(new_place(title="Two\nlines", details="a\nb", links=[LINK | {"extras": {"a": 1}}]))
    for key in ["1", *Place.objects.values_list("pk", flat=True)[:10]]:
        url = f"/admin/places/place/{key}/change/"
        assert admin_client.post(url, form_data(admin_client.get(url))).status_code == 302
    assert Changeset.objects.count() == 2


def test_form_opened_before_another_save_merges_with_it(admin_client):
    applied(new_place(links=[LINK]), new_name())
    data = form_data(admin_client.get(URL))
    edit(title="Theirs", links=[LINK | {"uri": "https://b.example/"}, LINK])
    edit("1/roma", "name", attested="Ῥώμη")
    applied(new_name("1/added"))
    mine = {"description": "Mine", "links-0-remove": "on", "_comment": "Why"}
    admin_client.post(URL, data | mine | {field_of(data, "name", "romanized"): "Rhome"})
    place, name = stored().document, stored("1/roma", "name").document
    assert (place["title"], place["description"], place["creators"]) == (
        "Theirs",
        "Mine",
        ["admin"],
    )
    assert [link["uri"] for link in place["links"]] == ["https://b.example/"]
    assert (name["attested"], name["romanized"]) == ("Ῥώμη", "Rhome")
    assert stored("1/added", "name").version == 1
    assert Changeset.objects.first().comment == "Why"


@pytest.mark.parametrize(("answer", "title"), [("proposed", "Mine"), ("current", "Theirs")])
def test_conflict_comes_back_with_both_values_and_all_that_was_typed(admin_client, answer, title):
    applied(new_place())
    typed = {"title": "Mine", "details": "Long work", "name-items": "new1"}
    data = form_data(admin_client.get(URL)) | typed
    data |= {"name-new1-romanized": "Urbs", "name-new1-status": "published"}
    edit(title="Theirs")
    response = admin_client.post(URL, data)
    assert all(text in response.text for text in ("Place 1", "Theirs", "Mine", "Long work", "Urbs"))
    assert stored().version == 2
    question = re.search(r'name="(conflict-\w+)"', response.text)[1]
    admin_client.post(URL, form_data(response) | {question: answer})
    assert (stored().document["title"], stored().document["details"]) == (title, "Long work")
    assert stored("1/urbs", "name").document["title"] == "Urbs"


def test_answer_lapses_if_the_value_changes_again(admin_client):
    applied(new_place())
    data = form_data(admin_client.get(URL)) | {"title": "Mine"}
    edit(title="Theirs")
    question = re.search(r'name="(conflict-\w+)"', admin_client.post(URL, data).text)[1]
    edit(title="A third")
    assert "A third" in admin_client.post(URL, data | {question: "proposed"}).text
    assert stored().document["title"] == "A third"


def test_preview_shows_the_words_that_change_and_stores_nothing(admin_client):
    applied(new_place(description="The old <town>"))
    data = form_data(admin_client.get(URL)) | {"description": "The new <town>", "_preview": "1"}
    text = admin_client.post(URL, data).text
    assert "<del>old</del><ins>new</ins><span> &lt;town&gt;</span>" in text
    assert stored().version == 1


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"when_timespans": "1700 to 1600"}, "before it begins"),
        ({"when_timespans": "some time ago"}, "is not a date"),
        ({"types": "nothing"}, "not among the place types"),
        ({"parents-items": "new1", "parents-new1-place": "1"}, "part of itself"),
        ({"connections-items": "new1", "connections-new1-place": "404"}, "no place"),
        (
            {"name-items": "new1", "name-new1-language": "la", "name-new1-status": "draft"},
            "needs an",
        ),
        ({"location-items": "new1", "location-new1-geometry": "POINT(1 100)"}, "longitude comes"),
    ],
)
def test_mistake_is_shown_and_nothing_is_stored(admin_client, typed, words):
    applied(new_place())
    response = admin_client.post(URL, form_data(admin_client.get(URL)) | typed)
    assert (words in response.text, "has-errors" in response.text) == (True, True)
    assert Changeset.objects.count() == 1


@pytest.mark.parametrize("forged", [{"version": "9"}, {"version": "x"}, {"links-items": "7"}])
def test_form_that_we_never_gave_out_is_a_400(admin_client, forged):
    applied(new_place())
    response = admin_client.post(URL, form_data(admin_client.get(URL)) | forged)
    assert response.status_code == 400
    assert "Open the record again" in response.text


def test_user_who_may_only_view_cannot_save(client, django_user_model):
    applied(new_place())
    reader = django_user_model.objects.create_user("reader", is_staff=True)
    reader.user_permissions.add(Permission.objects.get(codename="view_place"))
    client.force_login(reader)
    assert "save-bar" not in client.get(URL).text
    assert client.post(URL, {"version": 1, "title": "Mine"}).status_code == 403


def test_page_costs_the_same_queries_however_many_names(
    admin_client, django_assert_max_num_queries
):
    others = [str(n) for n in range(2, 30)]
    applied(*map(new_place, others), new_place(connections=[{"place": key} for key in others]))
    applied(
        *(new(f"1/n{n}", periods=["roman"]) for n in range(100) for new in (new_name, new_location))
    )
    with django_assert_max_num_queries(25):
        assert admin_client.get(URL).text.count("data-unloaded") == 200


def test_search_covers_draft_names_and_puts_the_exact_one_first(admin_client):
    applied(new_place("1", title="Ad Athenas"), new_place("2", title="Zed"), new_place("3"))
    applied(new_name("2/a", attested="Ἀθῆναι", romanized="Athena", status="draft"))
    found = {"αθηναι": ["2", "1"], "ATHENA": ["2", "1"], "3": ["3"], "zed": ["2"]}
    for text, expected in found.items():
        results = admin_client.get("/admin/places/place/", {"q": text}).context["cl"].result_list
        assert [place.pk for place in results] == expected
    edit("2/a", "name", status="published")
    results = admin_client.get("/admin/places/place/", {"q": "athena"}).context["cl"].result_list
    assert [place.pk for place in results] == ["2", "1"]


def test_record_that_was_merged_away_is_read_only_but_an_open_form_is_not_lost(admin_client):
    applied(new_place("1"), new_place("2"))
    data = form_data(admin_client.get(URL))
    edit(status="withdrawn", merged_into="2")
    assert "save-bar" not in admin_client.get(URL).text
    admin_client.post(URL, data | {"details": "Typed"})
    assert stored("2").document["details"] == "Typed"


@pytest.mark.parametrize("query", [{}, {"q": "place"}, {"o": "-2"}])
def test_pages_of_a_list_hold_every_record_once_and_in_order(admin_client, query):
    applied(*(new_place(str(n), title=f"Place {n % 7}") for n in range(1, 171)))
    pages = [admin_client.get("/admin/places/place/", query | {"p": n}) for n in (1, 2, 3, 4)]
    listed = [place for page in pages for place in page.context["cl"].result_list]
    assert listed == list(pages[0].context["cl"].queryset)


def test_countries_may_be_typed_by_name_or_by_code(admin_client):
    applied(new_place())
    typed = {"countries": "united kingdom, fr de, Turkiye"}
    admin_client.post(URL, form_data(admin_client.get(URL)) | typed)
    assert stored().document["countries"] == ["GB", "FR", "DE", "TR"]


def test_preview_of_a_new_record_strikes_out_no_default(admin_client):
    applied(new_place(), new_name())
    typed = {"name-items": "new1", "name-new1-romanized": "Urbs", "name-new1-status": "published"}
    page = admin_client.post(URL, form_data(admin_client.get(URL)) | typed | {"_preview": "1"}).text
    assert "<ins>Urbs</ins>" in page
    assert "<del>" not in page


def test_form_that_cannot_be_saved_says_why(admin_client):
    applied(new_place(), new_place("2"))
    edit(status="withdrawn", merged_into="2")
    assert "This place was merged into" in admin_client.get(URL).text
    assert "Undo that merge first" in admin_client.get("/admin/places/place/1/restore/").text
