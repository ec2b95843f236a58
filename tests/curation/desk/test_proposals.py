import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction

from curation.records.documents.changes import Change, provisional
from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.services.demo import demo_changes
from curation.services.desk import reviewing
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from curation.services.publishing.models import Listing, PublishedChange
from places.models import Name, Place
from tests.curation.desk.acting import apply_as, documents, propose, snapshots
from tests.places.helpers import applied, edit, new_name, new_place, run_import, stored, write_csv

pytestmark = pytest.mark.django_db


def unnumbered(name, **values):
    return Change("place", provisional(name), {"title": name, **values})


def name_of(place):
    values = {"title": "Roma", "romanized": "Roma", "place": provisional(place)}
    return Change("name", provisional("name", place), values)


def dump_row(title, version, **cells):
    return {"id": 7, "path": "/places/7", "currentVersion": version, "title": title, **cells}


def accept(report, editor):
    return Acceptance(Proposal.objects.get(pk=report.proposal), editor).apply()


def test_a_proposal_leaves_no_trace_in_records_history_terms_or_feed(contributor, import_rows):
    report = import_rows(dump_row("Roma", 1, featureTypes="unheard-of"), author=contributor)
    assert (report.status, report.changeset, report.counts["created"]) == ("proposed", None, 1)
    traces = [Place, Changeset, Listing, PublishedChange]
    assert [model.objects.count() for model in traces] == [0] * 4
    assert not Term.objects.filter(key="unheard-of").exists()


def test_acceptance_credits_the_contributor_and_adds_the_new_terms(
    contributor, editor, import_rows
):
    row = dump_row("Roma", 4, featureTypes="unheard-of")
    accept(import_rows(row, author=contributor, comment="From the atlas"), editor)
    changeset = Changeset.objects.get()
    assert (changeset.author, changeset.reviewer) == (contributor, editor)
    assert (changeset.comment, changeset.files) == ("From the atlas", ["rows1.csv"])
    assert (stored("7").version, stored("7").document["types"]) == (4, ["unheard-of"])
    assert not Term.objects.get(key="unheard-of").reviewed


def test_an_accepted_file_is_remembered_as_its_sources_last_word(contributor, editor, import_rows):
    import_rows(dump_row("Roma", 1))
    accept(import_rows(dump_row("Rome", 2), author=contributor), editor)
    edit("7", title="Edited here")
    assert import_rows(dump_row("Rome", 2)).counts["unchanged"] == 1


def test_a_name_added_while_a_proposal_waits_is_kept(contributor, editor):
    applied(new_place())
    proposal = propose(contributor, Change("place", "1", {"description": "Proposed"}, 1))
    applied(new_name(), Change("place", "1", {"title": "Rome"}))
    assert Acceptance(proposal, editor).apply().counts["merged"] == 1
    place = stored().document
    assert (place["title"], place["description"], Name.objects.count()) == ("Rome", "Proposed", 1)


def test_a_change_that_names_no_version_still_cannot_overwrite_a_later_edit(contributor, editor):
    applied(new_place())
    proposal = propose(contributor, Change("place", "1", {"title": "Proposed"}))
    edit(title="Later")
    [conflict] = Acceptance(proposal, editor).apply().conflicts
    assert conflict[3:6] == ("Place 1", "Later", "Proposed")
    assert Proposal.objects.get().is_waiting


def test_new_records_get_their_keys_when_accepted_and_keep_their_links(contributor, editor):
    linked = unnumbered("B", connections=[{"place": provisional("A")}])
    proposal = propose(contributor, unnumbered("A"), linked, name_of("A"))
    applied(unnumbered("Made meanwhile"))

    Acceptance(proposal, editor).apply()

    a, b = (Place.objects.get(title=title) for title in "AB")
    assert (a.pk, b.connections.get().place, Name.objects.get().place) == ("1000000002", a, a)


def test_a_chosen_id_that_was_taken_meanwhile_is_an_error(contributor, editor):
    proposal = propose(contributor, new_place(title="Proposed"))
    applied(new_place())
    assert "already" in Acceptance(proposal, editor).apply().errors[0].message


def test_only_the_records_that_are_not_left_out_are_applied(contributor, editor):
    proposal = propose(contributor, new_place("1"), new_place("2"))
    Acceptance(proposal, editor, {1}, "Only the second").apply()
    assert list(documents()) == [("place", "2")]
    assert (proposal.state, proposal.reply) == ("partly-accepted", "Only the second")
    assert [record.accepted for record in proposal.records.all()] == [False, True]


def test_a_declined_new_place_strands_all_that_needs_it(contributor, editor):
    linked = unnumbered("B", connections=[{"place": provisional("A")}])
    places = [unnumbered("A"), linked, unnumbered("C")]
    proposal = propose(contributor, *places, *map(name_of, "ABC"))
    applied(unnumbered("Has the key that A was to have"))
    assert reviewing.stranded_by(proposal, {1}) == {2, 4, 5}
    assert Acceptance(proposal, editor, {1}).apply().refused
    assert Acceptance(proposal, editor, {1, 2, 4, 5}).apply().counts["created"] == 2


def test_a_proposal_is_decided_once(contributor, editor):
    proposal = propose(contributor, unnumbered("A"))
    stale = Proposal.objects.get()
    Acceptance(proposal, editor).apply()
    with pytest.raises(reviewing.AlreadyDecided):
        Acceptance(stale, editor).apply()
    assert Place.objects.count() == 1


def test_only_its_author_retracts_and_only_an_editor_declines(contributor, editor):
    proposal = propose(contributor, new_place())
    with pytest.raises(PermissionDenied):
        reviewing.retract(proposal, editor)
    with pytest.raises(PermissionDenied):
        reviewing.decline(proposal, contributor, "")
    reviewing.retract(proposal, contributor)
    assert proposal.state == "retracted"


def test_a_change_that_is_invalid_or_alters_nothing_makes_no_proposal(contributor):
    applied(new_place())
    assert apply_as(contributor, new_place("2"), new_place("3", title="")).refused
    assert apply_as(contributor, Change("place", "1", {"title": "Place 1"})).status == "applied"
    assert not Proposal.objects.exists()


def test_a_file_that_waits_is_not_proposed_twice(contributor, tmp_path):
    file = write_csv(tmp_path / "dump.csv", [dump_row("Roma", 1)])
    first = run_import(file, author=contributor)
    [error] = run_import(file, author=contributor).errors
    assert f"proposal {first.proposal}" in error.message


def test_every_type_of_record_comes_through_review_as_it_would_directly(contributor, editor):
    with transaction.atomic():
        applied(*demo_changes())
        direct = snapshots()
        transaction.set_rollback(True)
    Acceptance(propose(contributor, *demo_changes()), editor).apply()
    assert snapshots() == direct
