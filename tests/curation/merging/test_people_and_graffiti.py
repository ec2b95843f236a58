import pytest

from tests.curation.desk.acting import documents, undo
from tests.curation.merging.helpers import document, merged, new_person, try_merge
from tests.graffiti.samples import EVERY_FIELD
from tests.places.helpers import applied, run_import

pytestmark = pytest.mark.django_db


def name(value, language="la", role="name"):
    return {"value": value, "language": language, "role": role}


def roles(key="A"):
    return {row["value"]: row["role"] for row in document(key, "person")["names"]}


def test_a_person_keeps_one_name_a_language_and_every_spelling():
    applied(
        new_person("A", title="Nicole", title_language="fr", names=[name("Nicolaus")]),
        new_person(
            "B",
            title="ניקול",
            title_language="he",
            names=[name("Nicholaus"), name("Nicolaus", role="alternate"), name("Nicolas", "fr")],
        ),
    )
    merged("B", "A", "person")
    assert roles() == {
        "Nicolaus": "name",
        "Nicholaus": "alternate",
        "Nicolas": "alternate",
        "ניקול": "name",
    }


def test_a_title_brings_its_language_and_the_one_it_replaces_becomes_a_name():
    applied(
        new_person("A", title="Maimonides", title_language="en"),
        new_person("B", title="רמבם", title_language="he"),
    )
    merged("B", "A", "person", {"title": "duplicate"})
    assert document("A", "person")["title_language"] == "he"
    assert roles() == {"Maimonides": "name"}


@pytest.mark.parametrize(
    ("take", "kept", "other"), [("survivor", "a", "b"), ("duplicate", "b", "a")]
)
def test_the_outside_id_that_is_not_chosen_becomes_a_same_as(take, kept, other):
    site = "https://example.org/"
    applied(new_person("A", uri=site + "a"), new_person("B", uri=site + "b"))
    before = documents()
    changeset = merged("B", "A", "person", {"uri": take})
    person = document("A", "person")
    assert (person["uri"], person["same_as"]) == (site + kept, [site + other])
    undo(changeset)
    assert documents() == before


def test_relationships_move_and_none_is_left_with_oneself_or_twice():
    def taught_by(*keys):
        return [{"role": "teacher", "person": key} for key in keys]

    applied(
        new_person("A", relationships=taught_by("B", "D")),
        new_person("B", relationships=taught_by("A", "D")),
        new_person("C", relationships=taught_by("A", "B")),
        new_person("D"),
    )
    merged("B", "A", "person")
    others = [[row["person"] for row in document(key, "person")["relationships"]] for key in "AC"]
    assert others == [["D"], ["A"]]


def test_dates_that_cannot_both_hold_are_refused():
    applied(new_person("A", birth="1300"), new_person("B", death="1200"))
    assert "before the birth" in try_merge("B", "A", "person").errors[0].message
    merged("B", "A", "person", {"death": "survivor"})


@pytest.mark.parametrize("take", ["survivor", "duplicate"])
def test_the_scta_graphs_change_nothing_after_their_duplicates_are_merged(real_data, take):
    graphs = real_data / "people" / "scta-graphs.zip"
    run_import(graphs)
    answers = {"uri": take, "title": take}
    merged("NicoleOresme", "NicholasOresme", "person", answers)
    merged("AndreOfNeufchateau", "AndreasDeNovoCastro", "person", answers)
    report = run_import(graphs)
    assert (report.status, report.changeset) == ("applied", None)


def test_graffiti_merge_by_the_fields_of_their_parts(site):
    site.add("G-1", support={"type": "jamb"}, frame={"width": 12, "width_unit": "cm"})
    site.add("G-2", support={"material": "stone"}, frame={"width": 95, "width_unit": "mm"})
    merged("G-2", "G-1", "graffito", {"frame.width": "duplicate"})
    result = site.document("G-1")
    assert (result["support"]["type"], result["support"]["material"]) == ("jamb", "stone")
    assert (result["frame"]["width"], result["frame"]["width_unit"]) == (95, "mm")


@pytest.mark.parametrize(
    ("text", "take", "words"),
    [
        ("SALVE REGINA", "survivor", ["AVE"]),
        ("SALVE REGINA", "duplicate", ["REGINA"]),
        ("AVE MARIA", "survivor", ["AVE", "MARIA"]),
    ],
)
def test_fragments_stay_with_the_text_that_they_annotate(site, text, take, words):
    site.add("G-1", text={"lines": "AVE MARIA"}, ligature_fragments=[{"location": "1.1"}])
    site.add("G-2", text={"lines": text}, ligature_fragments=[{"location": "1.2"}])
    merged("G-2", "G-1", "graffito", {"text.lines": take})
    assert [row["words"] for row in site.document("G-1")["ligature_fragments"]] == words


def test_an_empty_graffito_gains_every_field_and_loses_them_on_undo(site):
    site.add("G-1")
    site.add("G-2", EVERY_FIELD, status="draft")
    before = documents()
    changeset = merged("G-2", "G-1", "graffito")
    assert site.document("G-1") == before["graffito", "G-2"]
    undo(changeset)
    assert documents() == before


def test_the_same_sheet_changes_nothing_after_two_of_its_rows_are_merged(site):
    rows = [
        {"ID": "P_01-0001", "SUPPORTO": "Stipite", "EDIZIONE": "AVE", "CHIODO": "si"},
        {"ID": "P_01-0002", "SUPPORTO": "Colonna", "EDIZIONE": "SALVE", "CHIODO": "no"},
    ]
    site.load_rows(*rows)
    merged("P_01-0002", "P_01-0001", "graffito")
    report = site.load_rows(*rows)
    assert (report.status, report.changeset) == ("applied", None)


def test_a_table_of_people_updates_the_survivor_through_the_duplicates_id(import_rows):
    def load(**cells):
        row = {"title_source": "Invented", "birth_date": "1135"}
        return import_rows(
            row | {"id": "a", "title": "Maimonides", "variants": "Rambam@en"},
            row | {"id": "b", "title": "Musa", "variants": "Moshe@en", **cells},
        )

    kept, gone = (entry.key for entry in load().records)
    merged(gone, kept, "person")
    assert (load().status, load().changeset) == ("applied", None)
    load(death_date="1204")
    assert (document(kept, "person")["death"], set(roles(kept))) == (
        "1204",
        {"Rambam", "Moshe", "Musa"},
    )
