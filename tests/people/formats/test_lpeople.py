import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curation.records.documents.changes import Change
from curation.records.writing.apply import apply
from curation.services.exchange.formats import ReadOptions, writable_formats
from people.models import Person
from tests.people.helpers import (
    edit,
    exported,
    exported_rows,
    name,
    names,
    new_person,
    person,
)
from tests.places.helpers import EDIT, applied, new_place, problems, run_import, write_csv

pytestmark = pytest.mark.django_db

CORDOBA = "http://www.wikidata.org/entity/Q5818"
EVERY_COLUMN = {
    "id": "http://example.org/people/1",
    "title": "Averroes@en",
    "title_source": "Invented for a test",
    "title_uri": "http://example.org/lexicon",
    "matches": "http://www.wikidata.org/entity/Q39837;viaf:19688718",
    "variants": r"Ibn Rushd@ar-Latn;اِبْن رُشْد@ar;Commentator\; the;who@home",
    "type": "1",
    "gender": "male",
    "birth_date": "1126-04",
    "death_date": "1198-12-11",
    "active_date": "1150/1198",
    "birth_place": "Qurṭuba",
    "birth_place_matches": CORDOBA,
    "death_place": "Marrakesh",
    "death_place_matches": "http://example.org/marrakesh;gn:2542997",
    "associated_place": "Seville; Lucena",
    "description": 'A "judge"',
    "notes": "An extra column",
}


def row(key="1", **cells):
    return {"id": key, "title": "A", "title_source": "Test", **cells}


def cordoba(key="1"):
    return new_place(key, title="Córdoba", links=[{"type": "close_match", "uri": CORDOBA}])


def test_a_table_with_every_column_comes_back_unchanged(import_rows):
    applied(cordoba())
    assert import_rows(EVERY_COLUMN, source="mehdie").counts["created"] == 1
    assert exported_rows() == [EVERY_COLUMN | {"source": "mehdie", "version": "1"}]
    assert import_rows(*exported_rows()).counts["unchanged"] == 1


def test_an_export_makes_the_same_export_in_an_empty_database(import_rows, forget_people):
    applied(cordoba(), new_person(birth_place="1", events=[{"role": "associated", "place": "1"}]))
    import_rows(EVERY_COLUMN, source="mehdie")
    edit("averroes", description="Edited")
    before, rows = exported("lpeople"), exported_rows()
    forget_people()
    assert import_rows(*rows).counts["created"] == 2
    assert exported("lpeople") == before


def test_an_export_of_what_a_table_cannot_show_changes_nothing(import_rows):
    rows = [name("B", "la", "name", source="S"), name("C", role="variation"), name("D;E@en")]
    events = [{"role": "associated", "place": "1", "date": "1200"}, {"role": "visit"}]
    links = {"same_as": ["http://example.org/a"], "matches": ["http://example.org/b"]}
    applied(cordoba(), new_person(names=rows, events=events, death_place="1", **links))
    assert exported_rows()[0]["death_place"] == "Córdoba"
    assert [e.differences for e in import_rows(*exported_rows(), dry_run=True).records] == [()]


def test_editing_variants_keeps_roles_and_variations(import_rows):
    applied(new_person(names=[name("B", "la", "name"), name("C", role="variation"), name("D")]))
    import_rows(exported_rows()[0] | {"variants": "B@la; E@de; C"})
    assert names() == [("B", "la", "name"), ("C", "", "variation"), ("E", "de", "alternate")]


def test_adding_an_associated_place_keeps_the_date_of_the_other(import_rows):
    applied(new_person(events=[{"role": "associated", "place_name": "Fez", "date": "1160"}]))
    import_rows(exported_rows()[0] | {"associated_place": "Fez; Acre"})
    assert [(e["place_name"], e["date"]) for e in person()["events"]] == [
        ("Fez", "1160"),
        ("Acre", ""),
    ]


def test_a_stale_export_merges_and_a_clash_names_its_column(import_rows):
    import_rows(row(birth_date="1100"))
    [old] = exported_rows()
    edit("a", birth="1101")
    assert import_rows(old | {"gender": "F"}).counts["merged"] == 1
    assert (person("a")["birth"], person("a")["gender"]) == ("1101", "female")
    assert [c.column for c in import_rows(old | {"birth_date": "1102"}).conflicts] == ["birth_date"]


def test_the_same_file_again_never_reverts_an_editor(import_rows):
    import_rows(row(variants="B@en", description="Theirs"))
    edit("a", description="Ours", names=[name("B", "en", "variation")])
    assert import_rows(row(variants="B@en", description="Theirs")).counts["unchanged"] == 1
    import_rows(row(variants="B@en;C", description="Theirs"))
    assert names("a") == [("B", "en", "variation"), ("C", "", "alternate")]


def test_two_sources_may_use_one_id(import_rows):
    import_rows(row(), source="one")
    assert import_rows(row(), source="two").counts["created"] == 1
    assert import_rows(row(gender="Male"), source="one").counts["updated"] == 1


def test_an_empty_cell_leaves_a_value_and_clear_empties_it(import_rows):
    import_rows(row(gender="m", variants="B", notes="x"))
    report = import_rows({"id": "1", "gender": "", "variants": "[clear]", "notes": "[clear]"})
    assert (person("a")["gender"], names("a"), person("a")["extras"]) == ("male", [], {})
    assert [n.column for n in report.warnings if "[clear]" in n.message] == ["gender"]


@pytest.mark.parametrize(
    ("column", "cell", "field", "value"),
    [
        ("type", "Individual", "type", "individual"),
        ("type", "3", "type", "family"),
        ("gender", "Male", "gender", "male"),
        ("gender", "F", "gender", "female"),
        ("birth_date", "-320", "birth", "-0320"),
        ("birth_date", "-0299/-0200", "birth", "-0299/-0200"),
        ("active_date", "under Saladin", "active", "under Saladin"),
        ("title", "A@ar-Latn", "title_language", "ar-Latn"),
    ],
)
def test_cells_are_read_as_people_write_them(import_rows, column, cell, field, value):
    import_rows(row(**{column: cell}))
    assert person("a")[field] == value


def test_a_tag_follows_the_last_at_sign_only_if_it_is_valid(import_rows):
    import_rows(row(variants="Ibn Rushd@ar-Latn; a@b@he ;me@example.org;;Ibn Rushd@ar-latn"))
    assert [found[0] for found in names("a")] == ["Ibn Rushd", "a@b", "me@example.org"]


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({"id": ""}, "id"),
        ({"id": "1.23457E+15"}, "id"),
        ({"title": ""}, "title"),
        ({"title": "@en"}, "title"),
        ({"title_source": ""}, "title_source"),
        ({"title_source": "[clear]"}, "title_source"),
        ({"title_uri": "a book"}, "title_uri"),
        ({"matches": "Q42"}, "matches"),
        ({"matches": "http://a.example/1,http://a.example/2"}, "matches"),
        ({"type": "4"}, "type"),
        ({"gender": "emale"}, "gender"),
        ({"birth_date": "1204-02-31"}, "birth_date"),
        ({"birth_date": "18265"}, "birth_date"),
        ({"birth_date": "1204", "death_date": "1135"}, "death_date"),
        ({"active_date": "1204-02-31"}, "active_date"),
    ],
)
def test_a_wrong_cell_is_named_and_nothing_is_stored(import_rows, cells, column):
    assert problems(import_rows(row("0"), row() | cells)) == [(3, column)]
    assert not Person.objects.exists()


def test_one_id_with_two_contents_names_both_rows(import_rows):
    [error] = import_rows(row(gender="m"), row(gender="f")).errors
    assert "Rows 2 and 3" in error.message


@pytest.mark.parametrize("link", ["https://www.wikidata.org/wiki/Q5818", "wd:Q5818", "/places/1"])
def test_a_place_is_linked_by_its_own_uri_or_a_match(import_rows, settings, link):
    applied(cordoba())
    import_rows(row(birth_place_matches=settings.CURATION_BASE_URL * (link[0] == "/") + link))
    assert person("a")["birth_place"] == "1"


def test_a_link_that_two_places_have_links_neither(import_rows):
    applied(cordoba("1"), cordoba("2"))
    report = import_rows(row(death_place_matches=CORDOBA))
    assert person("a")["death_place"] is None
    assert [note.column for note in report.warnings] == ["death_place_matches"]


def test_importing_again_links_a_place_that_came_later(import_rows):
    import_rows(row(birth_place_matches=CORDOBA))
    applied(cordoba())
    import_rows(row(birth_place_matches=CORDOBA))
    assert person("a")["birth_place"] == "1"


def test_a_files_own_source_column_is_an_extra_column(import_rows):
    import_rows(row(**{"Source": "A lexicon", "start": "1850"}))
    [written] = exported_rows()
    assert (written["original Source"], written["start"]) == ("A lexicon", "1850")
    assert import_rows(written).counts["unchanged"] == 1


def test_an_export_does_not_name_a_draft_place():
    applied(cordoba(), new_person(birth_place="1"))
    apply([Change("place", "1", {"status": "draft"})], EDIT)
    assert "Córdoba" not in exported("lpeople").decode()


def test_the_template_has_the_columns_of_the_specification():
    header = b"".join(writable_formats()["lpeople"].template("tsv")).decode().split()
    assert header == list(EVERY_COLUMN)[:-1]


def test_a_column_of_people_tells_the_format(new_path):
    report = run_import(write_csv(new_path("csv"), [row(birth_date="1135")]))
    assert [entry.type for entry in report.records] == ["person"]


@pytest.mark.parametrize("extras", [{}, {"lon": "35.2", "lat": "31.8"}])
def test_our_export_is_known_though_its_filled_columns_would_suit_places(
    import_rows, new_path, extras
):
    import_rows({"id": "1", "title": "Ann", "title_source": "Invented", **extras})
    (path := new_path("tsv")).write_bytes(exported("lpeople"))
    assert [(e.type, e.action) for e in run_import(path).records] == [("person", "unchanged")]


def test_queries_do_not_grow_with_rows(import_rows):
    applied(cordoba())

    def queries(count, source):
        with CaptureQueriesContext(connection) as made:
            report = import_rows(*(EVERY_COLUMN | {"id": n} for n in range(count)), source=source)
        assert report.counts["created"] == count
        return len(made)

    assert queries(200, "many") <= queries(3, "few")


def test_a_wikidata_table_loads_with_a_map_and_a_default(real_data):
    mapping = {"birth": "birth_date", "death": "death_date", "personAltLabel": "variants"}
    options = ReadOptions(mapping=mapping, defaults={"title_source": "Wikidata"})
    report = run_import(real_data / "people/wikidata-he.csv", options=options)
    assert report.counts["created"] == Person.objects.filter(title_language="he").count() == 1969


def test_the_zylbercweig_lexicon_needs_a_format_and_a_title_source(real_data):
    path = real_data / "people/zylbercweig.tsv"
    [question] = run_import(path, dry_run=True).errors
    assert "--format lpeople" in question.message
    refusal = run_import(path, options=ReadOptions(format="lpeople"), dry_run=True)
    assert [note.column for note in refusal.errors] == ["title_source"] * 741
    options = ReadOptions(format="lpeople", defaults={"title_source": "Zylbercweig"})
    assert run_import(path, options=options).counts["created"] == 2332


def test_small_number_among_a_spreadsheets_numbers_for_days_is_not_a_year(import_rows):
    births = ["18264", "1500", "20090", "31048"]  # 1500 is 8 February 1904.
    report = import_rows(*(row(key, birth_date=birth) for key, birth in enumerate(births)))
    assert problems(report) == [(number, "birth_date") for number in (2, 3, 4, 5)]
