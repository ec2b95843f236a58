import io
import unicodedata

import orjson
import pytest
from django.core.management import CommandError, call_command

from curation.records.writing.apply import apply
from people.aggregation.aggregator import aggregate
from tests.people.aggregation.helpers import THEIRS, WIKIDATA, run, said, scta_feed, wikidata_feed
from tests.people.helpers import SCTA, edit, name, names, new_person, person, text, write_json
from tests.places.helpers import EDIT, applied

OURS = text("Thomas Aquinas")
FACTS = {"dc:description": "Theologian", "schema:birthDate": "1225", "schema:deathDate": "1274"}


@pytest.fixture(autouse=True)
def aquinas(db):
    applied(new_person(title="Thomas Aquinas", title_language="en", same_as=[THEIRS]))


def test_our_name_adds_no_name_and_collects_the_rest(take):
    take(scta_feed(OURS, **FACTS, **{"owl:sameAs": f"{WIKIDATA}Q9438", "foaf:gender": "Male"}))
    now = person()
    assert (now["names"], now["sources"], now["matches"]) == ([], ["Them"], [f"{WIKIDATA}Q9438"])
    assert (now["description"], now["birth"], now["gender"]) == ("Theologian", "1225", "male")


def test_any_other_name_becomes_an_alternate_with_its_source_and_brings_nothing_else(take):
    report = take(scta_feed(text("Saint Thomas Aquinas"), **FACTS))
    [row] = person()["names"]
    assert (row["role"], row["source"], row["unreviewed"]) == ("alternate", "Them", True)
    assert (person()["birth"], person()["sources"]) == ("", [])
    assert "are not taken" in said(report)


@pytest.mark.parametrize("role", ["variation", "alternate"])
def test_a_variation_or_an_alternate_is_not_added_again(take, role):
    edit(names=[name("Thomas d'Aquín", "en", role)])
    decomposed = unicodedata.normalize("NFD", "Thomas d'Aquín")
    assert take(scta_feed(text(decomposed, "EN"))).counts["unchanged"] == 1


def test_names_are_compared_within_a_language(take):
    take(scta_feed(text("Thomas Aquinas", "nl"), text("thomas aquinas")))
    assert names() == [("Thomas Aquinas", "nl", "alternate"), ("thomas aquinas", "en", "alternate")]


def test_a_feeds_title_and_variations_are_not_offered_beside_its_name(take):
    take(scta_feed(text("Doctor") | {"sctap:nameVaration": "Dr"}, **{"dc:title": "Entry 12"}))
    assert names() == [("Doctor", "en", "alternate")]


def test_a_name_without_a_language_stands_in_every_one(take):
    take(scta_feed("Thomas Aquinas", **FACTS))
    assert (names(), person()["birth"]) == ([], "1225")


def test_our_values_stay_and_a_differing_one_is_reported(take):
    edit(birth="1224", matches=[f"{WIKIDATA}Q1"])
    report = take(scta_feed(OURS, **FACTS, **{"owl:sameAs": f"{WIKIDATA}Q2"}))
    assert (person()["birth"], person()["death"]) == ("1224", "1274")
    assert person()["matches"] == [f"{WIKIDATA}Q1"]
    assert [note.column for note in report.warnings] == ["birth", "matches"]


def test_a_date_that_would_put_death_before_birth_is_left_out(take):
    edit(birth="1300")
    report = take(scta_feed(OURS, **FACTS))
    assert (person()["death"], person()["description"]) == ("", "Theologian")
    assert "death before birth" in said(report)


def test_running_twice_changes_nothing_though_one_feed_leads_to_another(take):
    feeds = [
        wikidata_feed("Q9438", {"la": "Thomas de Aquino"}),
        scta_feed(OURS, **{"owl:sameAs": f"{WIKIDATA}Q9438"}),
    ]
    take(*feeds)
    assert names() == [("Thomas de Aquino", "la", "alternate")]
    assert take(*feeds).changeset is None


def test_an_entity_that_two_people_claim_goes_to_neither(take):
    applied(new_person("Bacon", matches=["https://example.org/thomas/"]))
    report = take(scta_feed(text("Doctor")))
    assert (report.changeset, report.skipped) == (None, 1)
    assert '"Aquinas" and "Bacon"' in said(report)


def test_a_persons_own_id_outweighs_a_shared_link(take):
    applied(new_person("Bacon", uri=f"{SCTA}Bacon", same_as=[THEIRS]))
    take(scta_feed(text("Doctor"), uri="sctar:Bacon", **{"owl:sameAs": THEIRS}))
    assert (names(), names("Bacon")) == ([], [("Doctor", "en", "alternate")])


def test_a_link_that_somebody_else_has_is_reported_and_not_taken(take):
    edit(uri=f"{SCTA}Aquinas")
    applied(new_person("Bacon", matches=[f"{WIKIDATA}Q2"]))
    report = take(scta_feed(OURS, uri="sctar:Aquinas", **{"owl:sameAs": f"{WIKIDATA}Q2"}))
    assert person()["matches"] == []
    assert '"Bacon" has' in said(report)


def test_a_tables_id_that_is_a_uri_finds_its_person(take, import_rows):
    import_rows({"id": f"{WIKIDATA}Q1", "title": "A", "title_source": "Wikidata"})
    take(wikidata_feed("Q1", {"en": "B"}))
    assert names("a") == [("B", "en", "alternate")]


def test_nobody_is_created_and_the_withdrawn_take_nothing(take):
    edit(status="withdrawn")
    report = take(scta_feed(text("Doctor")))
    assert (report.changeset, report.skipped) == (None, 1)
    assert "Nobody is linked" in said(report)


def test_only_the_chosen_people_change(take):
    assert take(scta_feed(text("Doctor")), people=["Bacon"]).changeset is None


def test_an_edit_made_during_a_run_is_kept(new_path):
    submission = aggregate([write_json(new_path("json"), scta_feed(text("Doctor")))])
    edit(names=[name("Ox", "en")])
    assert apply(submission, EDIT).counts["merged"] == 1
    assert [found[0] for found in names()] == ["Ox", "Doctor"]


@pytest.mark.parametrize(
    "content", [b"", b"{", b"[]", b"a,b\n1,2", b'{"entities": 5}', b'{"a": 1}']
)
def test_a_file_that_is_no_feed_stops_no_other_and_alone_is_an_error(new_path, content):
    wrong, good = new_path("json"), write_json(new_path("json"), scta_feed(text("Doctor")))
    wrong.write_bytes(content)
    assert wrong.name in run(wrong).errors[0].message
    assert run(wrong, good).counts["updated"] == 1


def test_a_run_can_be_undone(take):
    before = person()
    report = take(scta_feed(OURS, text("Doctor", "la"), **FACTS))
    assert person() != before
    call_command("undo", str(report.changeset), stdout=io.StringIO())
    assert person() == before


def test_the_command_previews_and_then_applies(new_path):
    path = write_json(new_path("json"), scta_feed(text("Doctor")))

    def command(*options):
        call_command("aggregate", str(path), "--json", *options, stdout=(output := io.StringIO()))
        return orjson.loads(output.getvalue())

    assert (command("--dry-run")["status"], names()) == ("previewed", [])
    assert command("--source", "Them")["updated"] == 1
    assert person()["names"][0]["source"] == "Them"
    with pytest.raises(CommandError, match="--linked"):
        call_command("aggregate")
