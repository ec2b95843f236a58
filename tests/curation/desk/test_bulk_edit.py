import pytest
from django.contrib import admin
from django.urls import reverse

from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.models import Changeset
from curation.services.demo import load_demo
from curation.services.desk.models import Proposal
from curation.services.jobs.models import Job
from tests.curation.desk.acting import documents, undo
from tests.curation.jobs.helpers import act, client_of
from tests.places.helpers import applied, edit, new_name, new_place, stored

pytestmark = pytest.mark.django_db


def ask(client, option, keys, kind="place", query="", **data):
    name = admin.site.get_model_admin(record_type(kind).model).url_name("changelist")
    form = {"action": "bulk_edit", "index": 0, "_selected_action": list(keys), "_edit": option}
    return client.post(reverse(f"admin:{name}") + query, form | data)


def preview(client, option, keys, value=None, **data):
    data |= {f"value-{option.split(':')[-1]}": value} if value is not None else {}
    response = ask(client, option, keys, _preview="", _drawn_for=option, **data)
    assert response.status_code == 302, response.context["form"].errors
    return Job.objects.latest("pk")


def run(client, *arguments, **data):
    return act(client, preview(client, *arguments, **data), "confirm")


def field(name, keys="123"):
    return [stored(key).document[name] for key in keys]


@pytest.fixture
def client(editor):
    applied(
        new_place("1", types=["fort"]),
        new_place("2", types=["fort", "port"], status="draft"),
        new_place("3", description="Third", status="draft"),
    )
    return client_of(editor)


def test_a_bulk_edit_is_previewed_then_one_changeset_that_one_undo_reverses(client):
    before = documents()
    job = preview(client, "set:description", "13", "Same", _comment="Tidying")
    assert documents() == before
    act(client, job, "confirm", why="Tidying")
    assert field("description") == ["Same", "", "Same"]
    assert field("creators") == [["editor"], [], ["editor"]]
    changeset = Changeset.objects.first()
    assert (changeset.channel, changeset.updated, changeset.comment) == ("bulk-edit", 2, "Tidying")
    undo(changeset.pk)
    assert documents() == before


def test_terms_are_added_and_removed_and_the_others_stay(client):
    run(client, "add:types", "123", "port")
    assert field("types") == [["fort", "port"], ["fort", "port"], ["port"]]
    run(client, "remove:types", "123", "fort")
    assert field("types") == [["port"]] * 3


def test_an_empty_box_empties_the_field_but_adds_nothing(client):
    run(client, "set:description", "3", "")
    assert field("description", "3") == [""]
    assert "required" in ask(client, "add:tags", "3", _preview="", _drawn_for="add:tags").text


def test_select_all_means_the_filtered_records(client):
    run(client, "add:tags", "2", "x", query="?status__exact=draft", select_across=1)
    assert field("tags") == [[], ["x"], ["x"]]


def test_publishing_takes_draft_names_along_and_leaves_withdrawn_ones(client):
    applied(new_name("2/a", status="draft"), new_name("2/b", status="withdrawn"))
    run(client, "publish", "2")
    assert field("status") == ["published", "published", "draft"]
    names = [stored(key, "name").document["status"] for key in ("2/a", "2/b")]
    assert names == ["published", "withdrawn"]


def test_an_edit_made_after_the_preview_is_not_overwritten(client):
    job = preview(client, "set:description", "13", "Same")
    edit("1", description="Meanwhile")
    assert act(client, job, "confirm").state == "previewed"
    assert field("description", "13") == ["Meanwhile", "Third"]


def test_records_that_cannot_take_the_change_stop_it_unless_they_are_left_out(client):
    edit("1", rough_latitude=1.0, rough_longitude=1.0)
    assert preview(client, "set:rough_latitude", "12", "5").is_refused
    job = run(client, "set:rough_latitude", "12", "5", _skip_invalid="on")
    assert field("rough_latitude", "12") == [5.0, None]
    assert (job.summary["skipped"], job.summary["errors"]) == (1, 1)


def test_an_incomplete_graffito_is_not_published_in_bulk(client):
    applied(Change("graffito", "bare", {"status": "draft"}, expect=Expect.NEW))
    assert preview(client, "publish", ["bare"], kind="graffito").is_refused


def test_a_contributors_bulk_edit_is_a_proposal(client, contributor):
    run(client_of(contributor), "add:tags", "12", "x")
    assert (field("tags"), Proposal.objects.get().size) == ([[], [], []], 2)


def test_the_drafts_of_a_changeset_are_published_together(client):
    made = applied(new_place("4", status="draft"), new_name("4/a", status="draft"))
    client.post(reverse("admin:history_changeset_publish", args=[made.changeset]))
    act(client, Job.objects.get(), "confirm")
    assert field("status", "34") == ["draft", "published"]
    assert stored("4/a", "name").document["status"] == "published"


@pytest.mark.parametrize("kind", ["place", "person", "graffito"])
def test_every_class_of_field_has_a_box_for_its_value(editor, kind):
    load_demo()
    client, keys = client_of(editor), [record_type(kind).model.objects.first().pk]
    options = ask(client, "", keys, kind).context["options"]
    assert {option.edit.verb for option in options} >= {"publish", "add", "remove", "set"}
    by_class = {}
    for option in (option for option in options if option.edit.field):
        shape = record_type(option.edit.owned or kind).shape
        by_class[type(shape.parts.get(option.edit.part, shape).fields[option.edit.field])] = option
    for option in by_class.values():
        assert f"value-{option.edit.field}" in ask(client, option.name, keys, kind).text
