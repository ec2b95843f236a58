import orjson
import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile

from curation.services.jobs.models import Job
from curation.services.jobs.running import run_in_worker
from tests.curation.editing.posting import form_data
from tests.curation.jobs.helpers import act, client_of, sheet, shown
from tests.people.aggregation.helpers import scta_feed
from tests.people.helpers import edit, name, names, new_person, person, text
from tests.places.helpers import applied

LIST = "/admin/people/person/"
QUEUE, AGGREGATE, PAGE = (f"{LIST}{page}/" for page in ("new-names", "aggregate", "Aquinas/change"))


@pytest.fixture(autouse=True)
def aquinas(db):
    rows = [name("Saint Thomas", "en", unreviewed=True), name("תּוֹמָס", "he", unreviewed=True)]
    applied(new_person(title_language="en", names=rows, matches=["wd:Q1", "wd:Q2"]))


def decide(client, role, value="Saint Thomas", language="en"):
    data = {"person": "Aquinas", "version": 1, "role": role, "value": value, "language": language}
    return client.post(QUEUE, data, follow=True)


def test_search_ignores_vowel_marks(admin_client):
    assert admin_client.get(LIST, {"q": "תומס"}).context["cl"].result_count == 1
    assert admin_client.get(LIST, {"q": "משה"}).context["cl"].result_count == 0


def test_the_page_reads_dates_and_links_as_people_type_them(admin_client):
    typed = {"birth": "-320", "active": "-300/-290", "same_as": "wd:Q3\r\n\r\nwd:Q4"}
    admin_client.post(PAGE, form_data(admin_client.get(PAGE)) | typed)
    assert [person()[field] for field in typed] == ["-0320", "-0300/-0290", ["wd:Q3", "wd:Q4"]]


def test_decisions_from_one_old_page_all_hold(admin_client):
    decide(admin_client, "variation")
    response = decide(admin_client, "name", "תּוֹמָס", "he")
    assert [role for _, _, role in names()] == ["variation", "name"]
    assert "No new names are waiting" in response.text


def test_a_decision_does_not_overwrite_another_editors(admin_client):
    decide(admin_client, "variation")
    assert "Somebody else" in decide(admin_client, "name").text
    assert names()[0][2] == "variation"


def test_keeping_all_empties_the_queue_and_changes_no_role(admin_client):
    assert "No new names are waiting" in decide(admin_client, "alternate", "", "").text
    assert [role for _, _, role in names()] == ["alternate"] * 2


def test_a_reader_sees_the_queue_but_neither_decides_nor_aggregates(django_user_model):
    reader = django_user_model.objects.create(username="reader", is_staff=True)
    assert client_of(reader).get(QUEUE).status_code == 403
    reader.user_permissions.add(Permission.objects.get(codename="view_person"))
    client = client_of(reader)
    assert "Saint Thomas" in client.get(QUEUE).text
    assert decide(client, "variation").status_code == 403
    assert client.post(AGGREGATE, {"linked": "on"}).status_code == 403


def test_an_uploaded_feed_is_previewed_before_it_is_applied(admin_client):
    feed = SimpleUploadedFile("feed.json", orjson.dumps(scta_feed(text("Doctor"), uri="wd:Q1")))
    admin_client.post(AGGREGATE, {"file": feed})
    job = Job.objects.get()
    assert "Doctor" in shown(admin_client, job)
    assert len(names()) == 2
    act(admin_client, job, "confirm")
    assert person()["names"][2]["source"] == "feed.json"


def test_a_table_is_previewed_and_imported_from_the_list_of_people(admin_client):
    assert "Linked People TSV" in admin_client.get(f"{LIST}import/").text
    table = sheet({"id": 1, "title": "Hypatia", "title_source": "Suda", "gender": "F"})
    admin_client.post(f"{LIST}import/", {"file": table})
    assert "Hypatia" in shown(admin_client, Job.objects.get())
    act(admin_client, Job.objects.get(), "confirm")
    assert person("hypatia")["gender"] == "female"


def test_the_form_asks_for_some_feed(admin_client):
    assert "Choose a file" in admin_client.post(AGGREGATE, {}).text
    assert "not a web address" in admin_client.post(AGGREGATE, {"urls": "feed.json"}).text


@pytest.mark.django_db(transaction=True)
def test_the_action_crawls_the_selected_people_in_a_worker(admin_client, server):
    edit(matches=[server.offer("/a", scta_feed(text("Doctor")))])
    applied(new_person("Albert", matches=[server.offer("/b", scta_feed(text("Magnus")))]))
    page = admin_client.post(LIST, {"action": "aggregate_selected", "_selected_action": "Aquinas"})
    admin_client.post(AGGREGATE, {"linked": "on", "people": " ".join(page.context["people"])})
    assert server.paths == []
    run_in_worker(Job.objects.get().pk)
    run_in_worker(act(admin_client, Job.objects.get(), "confirm").pk)
    assert (names()[2][0], names("Albert")) == ("Doctor", [])
