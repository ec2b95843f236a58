"""What the newer layouts say of the fields that publishing needs."""

import pytest

from tests.graffiti.samples import survey_row

SCRIPT, LAST = "TIPOLOGIA GRAFICA CARATTERI LATINI", "DATA ULTIMA RICOGNIZIONE"


def loaded(site, **cells):
    report = site.load_rows(survey_row("G-1", **cells))
    assert not report.refused, (report.errors, report.conflicts)
    return site.document("G-1")


def states(document):
    return [(state["type"], state["reporter"], state["note"]) for state in document["states"]]


@pytest.mark.parametrize(
    ("cell", "key"),
    [("integro", "intact"), ("Mutilo", "mutilated"), ("frammento", "fragment"), ("altro", "other")],
)
def test_the_state_of_conservation_is_the_type(site, cell, key):
    assert states(loaded(site, STATO_DI_CONSERVAZIONE=cell)) == [(key, "Rilevatore 1", "")]
    assert site.exported_rows()["G-1"]["STATO DI CONSERVAZIONE"] == cell


def test_a_state_in_the_surveyors_own_words_is_the_note(site):
    document = loaded(site, STATO_DI_CONSERVAZIONE="quasi scomparso")
    assert states(document) == [("", "Rilevatore 1", "quasi scomparso")]


def test_the_surveys_author_goes_before_the_rows_and_serves_both_surveys(site):
    loaded(site, AUTORE_RILIEVO="Rilevatore 2")
    document = loaded(site, AUTORE_RILIEVO="Rilevatore 2", **{LAST: "01/02/2023"})
    assert states(document) == [("mutilated", "Rilevatore 2", "")] * 2


def test_a_corrected_author_is_followed_unless_an_editor_has_named_another(site):
    loaded(site)
    [state] = loaded(site, AUTORE="Rilevatore 3")["states"]
    assert state["reporter"] == "Rilevatore 3"
    site.save("G-1", {"states": [state | {"reporter": "Redazione"}]})
    row = site.exported_rows()["G-1"]
    assert (row["AUTORE"], row["AUTORE RILIEVO"]) == ("Rilevatore 3", "Redazione")
    assert site.load_rows(row | {"AUTORE": "Rilevatore 4"}).counts["updated"] == 1
    assert site.document("G-1")["states"][0]["reporter"] == "Redazione"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("n\\d", ("zyyy", ["und"], "undefined", "undefined")),
        ("N/D", ("zyyy", ["und"], "undefined", "undefined")),
        ("NR", None),
        ("", None),
    ],
)
def test_only_an_explicit_nd_is_not_determinable(site, cell, expected):
    cells = dict.fromkeys(("ALFABETO", "LINGUA", SCRIPT, "SCRITTURA"), cell)
    writing = loaded(site, **cells)["writing"]
    fields = ("system", "languages", "script", "casing")
    assert (writing and tuple(writing[name] for name in fields)) == expected
    row = site.exported_rows()["G-1"]
    written = ("ALFABETO", "Lingua", "TIPOLOGIA DI SCRITTURA", "TIPOLOGIA GRAFICA")
    assert {row.get(header, "") for header in written} == {cell}
    assert site.load_rows(row).counts["unchanged"] == 1


@pytest.mark.parametrize(
    ("cell", "casing"),
    [
        ("maiuscola e minuscola", "upper-lower"),
        ("Minuscola e maiuscola", "upper-lower"),
        ("Maiuscola/minuscola", "upper-lower"),
        ("minuscola", "lower"),
        ("Corsiva", ""),
    ],
)
def test_the_casing_is_read_from_scrittura(site, cell, casing):
    assert loaded(site, SCRITTURA=cell)["writing"]["casing"] == casing
    row = site.exported_rows()["G-1"]
    assert (row["TIPOLOGIA GRAFICA"], row["MAIUSCOLO\\MINUSCOLO PREVALENTE"]) == (cell, "")


def test_a_sheet_that_the_first_release_loaded_changes_nothing_when_it_comes_again(site):
    row = survey_row("G-1")
    as_it_was_read = {
        "OSSERVAZIONI SULLO STATO DI CONSERVAZIONE": row.pop("STATO DI CONSERVAZIONE")
    }
    site.load_rows(row | as_it_was_read)
    assert site.load_rows(survey_row("G-1")).counts["unchanged"] == 1


def test_the_casings_own_column_goes_first(site):
    loaded(site)
    document = loaded(site, **{"MAIUSCOLO\\MINUSCOLO PREVALENTE": "minuscolo prevalente"})
    assert document["writing"]["casing"] == "lower"
