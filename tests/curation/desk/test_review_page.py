import pytest
from django.urls import reverse
from lxml import html

from curation.faces.desk import review_page
from curation.records.documents.changes import Change, provisional
from curation.services.desk.models import Proposal
from curation.services.jobs.models import Job
from curation.services.jobs.running import run_in_worker
from places.models import Place
from tests.curation.desk.acting import propose
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import act, client_of
from tests.places.helpers import applied, edit, new_place, stored

pytestmark = pytest.mark.django_db


def address(proposal):
    return reverse("admin:desk_proposal_change", args=[proposal.pk])


def press(client, response, untick=(), **button):
    """Sends the review form of this page as a browser would."""
    data = {}
    for name, value in html.fromstring(response.text).get_element_by_id("review").form_values():
        if not (name == "accept" and int(value) in untick):
            data.setdefault(name, []).append(value)
    return client.post(response.wsgi_request.path, data | button)


def test_ticks_are_kept_from_page_to_page(contributor, editor):
    proposal = propose(contributor, *(new_place(str(number)) for number in range(1, 61)))
    client = client_of(editor)
    second = press(client, client.get(address(proposal)), untick={2, 3}, page=2)
    press(client, second, untick={60}, decision="accept")
    missing = set(range(1, 61)) - set(map(int, Place.objects.values_list("pk", flat=True)))
    assert missing == {2, 3, 60}


def test_accepting_with_nothing_ticked_declines(contributor, editor):
    proposal, client = propose(contributor, new_place("1"), new_place("2")), client_of(editor)
    unticked = press(client, client.get(address(proposal)), tick="none")
    press(client, unticked, decision="accept", reply="Not yet")
    assert Proposal.objects.values_list("state", "reply").get() == ("declined", "Not yet")


def test_a_conflict_blocks_acceptance_until_its_record_is_unticked(contributor, editor):
    applied(new_place("1"))
    proposal = propose(contributor, Change("place", "1", {"title": "Proposed"}), new_place("2"))
    edit(title="Later")
    client = client_of(editor)
    again = press(client, client.get(address(proposal)), decision="accept")
    assert "Nothing is accepted yet" in again.text and Place.objects.count() == 1
    press(client, again, untick={1}, decision="accept")
    assert (stored().document["title"], Place.objects.count()) == ("Later", 2)


def test_a_new_place_is_shown_by_its_own_title_when_its_key_has_gone_to_another(
    contributor, editor
):
    name = {"title": "Roma", "romanized": "Roma", "place": provisional("A")}
    place = Change("place", provisional("A"), {"title": "Proposed"})
    proposal = propose(contributor, place, Change("name", provisional("n"), name))
    applied(Change("place", provisional("B"), {"title": "Unrelated"}))
    text = client_of(editor).get(address(proposal)).text
    assert "Proposed (new)" in text and "Unrelated" not in text


def test_a_large_proposal_is_accepted_as_a_job(contributor, editor, monkeypatch, transactional_db):
    monkeypatch.setattr(review_page, "BATCH_SIZE", 1)
    proposal, client = propose(contributor, new_place("1"), new_place("2")), client_of(editor)
    press(client, client.get(address(proposal)), untick={1}, decision="accept", reply="Half")
    run_in_worker(Job.objects.get().pk)
    assert not Place.objects.exists()
    run_in_worker(act(client, Job.objects.get(), "confirm").pk)
    proposal.refresh_from_db()
    assert (proposal.state, proposal.reply) == ("partly-accepted", "Half")
    assert (Place.objects.get().pk, proposal.changeset.author) == ("2", contributor)


def test_a_contributor_sees_only_their_own_proposals_and_decides_none(contributor):
    proposal = propose(contributor, new_place(title="Private"))
    other = client_of(user_with("Contributor", name="other"))
    assert other.get(address(proposal)).status_code == 404
    assert "Private" not in other.get(reverse("admin:desk_proposal_changelist")).text
    for decision in ("accept", "decline"):
        response = client_of(contributor).post(address(proposal), {"decision": decision})
        assert response.status_code == 403


def test_a_second_reviewer_is_told_that_it_was_decided(contributor, editor):
    proposal, client = propose(contributor, new_place()), client_of(editor)
    opened = client.get(address(proposal))
    press(client, opened, decision="decline")
    assert "no longer waits" in client.get(press(client, opened, decision="accept").url).text
    assert not Place.objects.exists()
