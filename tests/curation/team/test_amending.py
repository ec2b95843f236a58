import pytest
from playwright.sync_api import expect

from curation.records.documents.changes import Change
from curation.records.models import Changeset
from curation.services.demo import load_demo
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from curation.services.jobs.models import Job
from places.models import Name, Place
from tests.browsing import follow, press
from tests.curation.desk.acting import documents, propose, snapshots
from tests.curation.desk.staff import user_with
from tests.curation.editing.posting import form_data
from tests.curation.jobs.helpers import act, client_of, creation, sheet, update, upload
from tests.places.helpers import applied, edit, new_name, new_place, stored

pytestmark = pytest.mark.django_db


def form_of(proposal, key="1", kind="place"):
    return f"{proposal.get_absolute_url()}amend/{kind}/{key}/"


def amend(user, proposal, key="1", kind="place", **typed):
    client, address = client_of(user), form_of(proposal, key, kind)
    response = client.post(address, form_data(client.get(address)) | typed)
    proposal.refresh_from_db()
    return response


def accept(proposal, editor):
    proposal.refresh_from_db()
    report = Acceptance(proposal, editor).apply()
    assert report.changeset, report.errors


@pytest.fixture
def proposal(contributor):
    applied(new_place("1"), new_place("2"))
    return propose(
        contributor, Change("place", "1", {"title": "Rmoa"}), Change("place", "2", {"tags": ["a"]})
    )


def test_an_invited_contributor_proposes_is_asked_amends_and_is_accepted(
    page, browser, live_server, log_in, admin_user, editor
):
    def from_inbox(page, words):
        page.goto("/admin/")
        expect(page.locator("#to-inbox .badge")).to_have_text("1")
        follow(page, "Inbox", "#user-tools")
        follow(page, words, ".unread")
        expect(page.locator("#to-inbox .badge")).to_have_count(0)

    applied(new_place("1"))
    log_in(page, admin_user)
    page.goto("/admin/accounts/invitation/add/")
    page.get_by_label("For whom").fill("Invented Colleague")
    page.get_by_label("Contributor").check()
    press(page, "Save")
    link = page.get_by_label("Invented Colleague").input_value()
    log_in(page, editor)

    with browser.new_context(base_url=live_server.url) as context:
        own = context.new_page()
        own.goto(link)
        own.get_by_label("Username").fill("colleague")
        for box in own.locator("[type=password]").all():
            box.fill("long and unlikely")
        press(own, "Join")
        own.goto("/admin/places/place/1/change/")
        own.fill("#id_title", "Rmoa")
        own.fill("#id_description", "On the Tiber")
        press(own, "Propose")

        from_inbox(page, "Invented Colleague proposes changes to Rmoa")
        page.get_by_label("Comment for").fill("Mind the spelling.")
        press(page, "Ask for changes")

        from_inbox(own, "editor asks for changes to your proposal")
        follow(own, "Amend my proposal")
        expect(own.get_by_text("Mind the spelling.")).to_be_visible()
        expect(own.locator("#id_description")).to_have_value("On the Tiber")
        own.fill("#id_title", "Roma")
        press(own, "Update the proposal")
        assert stored().version == 1

        from_inbox(page, "Invented Colleague amended their proposal for Roma")
        press(page, "Accept")
        from_inbox(own, "editor accepted your proposal for Roma")

    place = Place.objects.get()
    assert (place.title, place.description) == ("Roma", "On the Tiber")
    assert place.creators == ["Invented Colleague"]


def test_a_reviewer_corrects_one_record_and_the_history_says_who_did_which(proposal, editor):
    assert amend(editor, proposal, title="Roma", _comment="A slip").status_code == 302
    [step] = proposal.amendments.all()
    assert (step.author, step.action, step.comment, step.size) == (editor, "corrected", "A slip", 1)
    assert (("title",), "Rmoa", "Roma") in step.entries[0].differences
    assert stored().version == 1
    accept(proposal, editor)
    assert (stored().document["title"], stored("2").document["tags"]) == ("Roma", ["a"])
    assert Changeset.objects.first().author == proposal.author
    assert "corrected by editor" in client_of(editor).get("/admin/places/place/1/history/").text


def test_a_decision_holds_only_for_what_the_reviewer_saw(proposal, contributor, editor):
    amend(contributor, proposal, title="Something else")
    form = {"decision": "accept", "round": 0, "accept": [1, 2]}
    page = client_of(editor).post(proposal.get_absolute_url(), form, follow=True)
    assert "was amended meanwhile" in page.text
    assert stored().version == 1


def test_an_amendment_never_overwrites_another_or_a_decision(proposal, contributor, editor):
    client = client_of(contributor)
    typed = form_data(client.get(form_of(proposal))) | {"description": "Typed at length"}
    amend(editor, proposal, title="Roma")
    page = client.post(form_of(proposal), typed).text
    assert "amended after you opened it" in page
    assert "Typed at length" in page
    accept(proposal, editor)
    assert "no longer waits" in client.post(form_of(proposal), typed).text
    assert stored().document["description"] == ""


def test_edits_made_meanwhile_survive_an_amendment(proposal, contributor, editor):
    edit("1", description="Meanwhile")
    edit("2", tags=["b"])
    assert amend(contributor, proposal, title="Roma").status_code == 302
    accept(proposal, editor)
    assert stored().document["description"] == "Meanwhile"
    assert set(stored("2").document["tags"]) == {"a", "b"}


def test_nobody_else_may_amend_and_it_cannot_be_emptied(contributor):
    applied(new_place("1"))
    proposal = propose(contributor, Change("place", "1", {"status": "withdrawn"}))
    assert client_of(user_with("Contributor", name="b")).get(form_of(proposal)).status_code == 404
    assert "nothing to propose" in amend(contributor, proposal, status="published").text
    assert proposal.records.get().values["status"] == "withdrawn"


def test_a_new_place_keeps_its_names_though_its_id_has_gone_to_another(contributor, editor):
    client = client_of(contributor)
    typed = form_data(client.get("/admin/places/place/add/")) | {"title": "Nova"}
    typed |= {
        "name-items": ["new1", "new2"],
        "name-new1-romanized": "A",
        "name-new2-romanized": "B",
    }
    typed |= {"name-new1-status": "published", "name-new2-status": "published"}
    client.post("/admin/places/place/add/", typed)
    proposal = Proposal.objects.get()
    key = proposal.records.get(kind="place").key
    applied(new_place(key, title="Quicker"), new_name(f"{key}/theirs"))

    first, _second = form_data(client.get(form_of(proposal, key)))["name-items"]
    assert amend(contributor, proposal, key, title="Novum", **{f"name-{first}-remove": "on"}).url
    accept(proposal, editor)
    names = set(Name.objects.values_list("place__title", "romanized"))
    assert names == {("Quicker", "Roma"), ("Novum", "B")}


@pytest.mark.parametrize("kind", ["place", "person", "graffito", "work"])
def test_the_form_of_each_kind_gives_back_all_that_was_proposed(kind, contributor, editor):
    load_demo()
    key = next(key for own, key in snapshots() if own == kind)
    field = "note" if kind == "work" else "description"
    proposal = propose(contributor, Change(kind, key, {field: "Proposed"}))
    assert form_data(client_of(contributor).get(form_of(proposal, key, kind)))[field] == [
        "Proposed"
    ]
    before = documents()
    assert amend(contributor, proposal, key, kind).status_code == 302
    accept(proposal, editor)
    assert documents() == before | {(kind, key): before[kind, key] | {field: "Proposed"}}


def test_its_author_replaces_the_file(contributor, editor):
    applied(new_place("1"))
    client = client_of(contributor)
    act(
        client,
        upload(client, sheet(update(title="Rmoa"), creation("Wrong")), source="Mine"),
        "confirm",
    )
    proposal = Proposal.objects.get()
    address = f"/admin/jobs/job/upload/?amends={proposal.pk}"
    assert address in client.get(proposal.get_absolute_url()).text
    assert 'value="Mine"' in client.get(address).text
    client.post(address, {"file": sheet(update(title="Roma"), name="mended.csv")})
    act(client, Job.objects.latest("pk"), "confirm")

    proposal = Proposal.objects.get()
    assert (proposal.files, proposal.size, proposal.round) == (["mended.csv"], 1, 1)
    assert "no longer proposed" in client.get(proposal.get_absolute_url()).text
    accept(proposal, editor)
    assert list(Place.objects.values_list("title", flat=True)) == ["Roma"]
