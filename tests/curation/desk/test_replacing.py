import pytest
from hypothesis import given
from hypothesis import strategies as st

from curation.ground.finding import Pattern, spliced
from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_types
from curation.records.models import Changeset
from curation.services.desk.models import Proposal
from curation.services.desk.replacing import text_fields
from curation.services.jobs.models import Job
from tests.curation.desk.acting import documents, undo
from tests.curation.desk.test_bulk_edit import run
from tests.curation.jobs.helpers import act, client_of, shown
from tests.places.helpers import applied, edit, new_location, new_name, new_place, stored


@pytest.mark.parametrize(
    ("pattern", "text", "wanted"),
    [
        (Pattern("tivre", "tiber"), "Tivre, TIVRE, tivre", "Tiber, TIBER, tiber"),
        (Pattern("tivre", "Tiber", by_case=True), "Tivre, tivre", "Tivre, Tiber"),
        (Pattern("citta", "x"), "città citta", "città x"),
        (Pattern("citta", "x", by_accents=False), "città citta\u0300 citta", "x x x"),
        (Pattern("ρωμης", "x", by_accents=False), "Ῥώμης", "X"),
        (Pattern("Rom", "X", whole_words=True), "Rom, Roma", "X, Roma"),
        (Pattern("strasse", "x"), "straße", "x"),
        (Pattern(".*", r"\1"), "a.*b", r"a\1b"),
    ],
)
def test_what_is_found(pattern, text, wanted):
    assert spliced(text, list(pattern.splices(text))) == wanted


@given(st.text("abC ", max_size=12), st.text("abC ", min_size=1, max_size=3))
def test_an_exact_search_is_pythons_own(text, find):
    splices = list(Pattern(find, "X", by_case=True).splices(text))
    assert spliced(text, splices) == text.replace(find, "X")


def preview(client, find, put, within, listed="places/place/", **form):
    form |= {"action": "replace", "index": 0, "_selected_action": "1", "select_across": 1}
    form |= {"find": find, "put": put, "within": within, "_preview": ""}
    response = client.post(f"/admin/{listed}", form)
    assert response.status_code == 302, response.context["form"].errors
    return Job.objects.latest("pk")


@pytest.fixture
def client(editor):
    applied(
        *(new_place(key, title="Tivre", description="By the Tivre") for key in "12"),
        new_place("3", description="By the Tivre", status="draft"),
        new_name("1/a", romanized="Tivre"),
        new_name("1/b", language="la"),
        new_location("1/c"),
    )
    return client_of(editor)


def test_it_is_previewed_reaches_only_what_is_chosen_and_is_undone_as_one(client):
    before = documents()
    within = ["place.description", "name.romanized"]
    job = preview(client, "tivre", "tiber", within, "places/place/?status__exact=published")
    assert "<ins>Tiber</ins>" in shown(client, job)
    assert documents() == before
    act(client, job, "confirm")
    assert [stored(key).document["description"][-5:] for key in "123"] == [
        "Tiber",
        "Tiber",
        "Tivre",
    ]
    assert (stored().document["title"], stored("1/a", "name").document["romanized"]) == (
        "Tivre",
        "Tiber",
    )
    undo(Changeset.objects.first().pk)
    assert documents() == before


def test_an_edit_after_the_preview_is_not_overwritten(client):
    job = preview(client, "tivre", "tiber", ["place.description"])
    edit(description="Near the Tivre, says another")
    act(client, job, "confirm")
    assert "says another" in stored().document["description"]


def test_a_contributor_proposes_it(client, contributor):
    own = client_of(contributor)
    act(own, preview(own, "tivre", "tiber", ["place.title"]), "confirm")
    assert (Proposal.objects.get().size, stored().version) == (2, 1)


def test_no_id_term_or_link_between_records_is_offered():
    names = {path[-1] for own in record_types() for path in text_fields(own)}
    assert names.isdisjoint({"id", "status", "merged_into", "place", "types", "image", "words"})


def test_a_graffitos_fragments_stay_on_their_words(client):
    values = {"status": "draft", "text": {"lines": "Ani domini vivaSan Marco"}}
    fragments = [{"location": at, "text": "Note"} for at in ("1.1", "1.3@5x3-1.4")]
    applied(Change("graffito", "G-1", values | {"comment_fragments": fragments}, expect=Expect.NEW))
    for find, put in (("Ani", "In anno"), ("viva", "viva ")):
        job = preview(client, find, put, ["graffito.text.lines"], "graffiti/graffito/")
        act(client, job, "confirm")
    found = [
        (f["location"], f["words"]) for f in stored("G-1", "graffito").document["comment_fragments"]
    ]
    assert found == [("1.1-1.2", "In anno"), ("1.5-1.6", "San Marco")]


def test_bulk_edit_reaches_names_and_locations(client):
    run(client, "set:name:language", "1", "it", _only_empty="on")
    assert [stored(key, "name").document["language"] for key in ("1/a", "1/b")] == ["it", "la"]
    run(client, "add:location:tags", "12", "surveyed")
    assert stored("1/c", "location").document["tags"] == ["surveyed"]
