from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curation.records.vocabularies.models import Term
from curation.services.exchange.formats import writable_formats
from graffiti.formats.vela.columns import MAPPINGS, ORIGINAL_HEADERS
from graffiti.formats.vela.headers import KNOWN_HEADERS
from graffiti.formats.vela.mappings import Tick
from tests.graffiti.samples import EVERY_FIELD, then_forgotten

KEY = "PROVA_01-0001"
ROW = {
    "ID": KEY,
    "SESTIERE": "Castello",
    "SUPPORTO": "Stipite",
    "MATERIALE": "Litico",
    "MISURE": "12X9",
    "CHIODO": "si",
    "SEGA": "no",
    "PREGHIERA": "si",
    "EDIZIONE": "(1) AVE MARIA (2) 1683",
    "BIBLIOGRAFIA": "Primo, 1900 \\ Secondo, 1950",
    "DATA PRIMO RILIEVO": "04\\03\\2021",
}


def outcome(report):
    assert not report.refused, (report.errors, report.conflicts)
    return {action: count for action, count in report.actions.items() if count}


def test_a_row_arrives_as_a_draft_and_nothing_is_invented(site):
    site.load_rows(ROW)
    document = site.document(KEY)
    assert document["status"] == "draft"
    assert document["states"] == [{"type": "", "date": "2021-03-04", "reporter": "", "note": ""}]
    assert document["text"]["lines"] == "AVE MARIA\n1683"
    assert [row["citation"] for row in document["references"]] == ["Primo, 1900", "Secondo, 1950"]
    assert [(row["name"], row["value"]) for row in document["metadata"]] == [("id", KEY)]
    assert document["writing"] is None


def test_every_tick_column_has_a_shipped_term_of_its_own(db):
    ticks = [(m.field.vocabulary, m.term) for m in MAPPINGS if isinstance(m, Tick)]
    assert len(set(ticks)) == len(ticks)
    assert set(ticks) <= set(Term.objects.values_list("vocabulary", "key"))


def test_yes_no_unknown_and_empty_stay_four_different_cells(site):
    cells = {"CHIODO": "si", "SEGA": "no", "GRADINA": "n\\d", "GRAFITE": "", "MISURE": "NR"}
    assert not site.load_rows({"ID": KEY, **cells}).warnings
    assert cells.items() <= site.exported_rows()[KEY].items()
    assert site.document(KEY)["technique"]["tools"] == ["nail"]


def test_cells_that_we_cannot_read_or_do_not_model_come_back(site):
    cells = {
        **{"MISURE": "grande", "SEGA": "forse", "DATA PRIMO RILIEVO": "maggio", "AUTORE": "R. 1"},
        **{"NUMERO RIGHE": "2 o 3", "SUPORTO": "x", "TIPO FIGURATIVO": "a" * 5001},
        "BIBLIOGRAFIA": "b" * 150 + " \\ " + "c" * 400,
    }
    report = site.load_rows({"ID": KEY, **cells})
    assert {note.column for note in report.warnings} == cells.keys() - {"AUTORE"}
    assert any('Did you mean "SUPPORTO"' in note.message for note in report.warnings)
    assert cells.items() <= site.exported_rows()[KEY].items()


def test_an_unknown_term_is_added_once_as_unreviewed(site):
    site.load_rows({"ID": "A", "SUPPORTO": "Architrave"}, {"ID": "B", "SUPPORTO": "ARCHITRAVE"})
    [term] = Term.objects.filter(reviewed=False)
    assert (
        site.document("A")["support"]["type"] == site.document("B")["support"]["type"] == term.key
    )


def test_the_export_is_the_original_layout_then_filled_columns_then_the_version(site):
    site.load_rows(ROW | {"Zeta": "z", "RIGATURA": "si", "SEPPIA": "", "CATEGORIE FIGURATIVE": "!"})
    row = site.exported_rows()[KEY]
    further = ["RIGATURA", "CATEGORIE FIGURATIVE (2)", "Zeta", "version"]
    assert list(row) == [*ORIGINAL_HEADERS, *further]
    assert (len(ORIGINAL_HEADERS), row["CATEGORIE FIGURATIVE"]) == (111, "")


def test_the_template_is_a_sheet_that_we_read(site):
    template = b"".join(writable_formats()["vela"].template("xlsx"))
    report = site.load(site.file(template))
    assert (outcome(report), report.warnings) == ({}, [])


def test_the_specifications_names_are_headers_too(site):
    report = site.load_rows(
        ["", "sestriere", "terminus post", "numero", "presenza di disegno", "maiuscolo/minuscolo"],
        [KEY, "san marco", "1700", "si", "sì", "Minuscolo prevalente"],
    )
    document = site.document(KEY)
    assert not report.warnings
    assert document["localization"]["sestiere"] == "s.sm"
    assert document["technique"]["techniques"] == ["preparation-drawing"]
    assert document["writing"]["casing"] == "lower"


@pytest.mark.parametrize("sizes", [["7x2", ""], ["", "7x2"]])
def test_in_2025_repeated_headers_are_told_apart_and_cronologia_is_the_era(site, sizes):
    site.load_rows(
        [
            *("ID", "LINGUA", "FUNZIONE", "EROTICO", "CRONOLOGIA", "DATA", "MATERIA"),
            *("MISURE", "MISURE", "FIGURATIVO", "EROTICO", "LINGUA"),
        ],
        [KEY, "LAT", "", "si", "età moderna", "1654", "laterizio", *sizes, "", "no", "si"],
    )
    document, row = site.document(KEY), site.exported_rows()[KEY]
    assert (document["themes"]["categories"], document["figurative"]) == (["erotic"], None)
    assert (document["writing"]["languages"], document["frame"]["width"]) == (["lat"], 7)
    assert (row["CRONOLOGIA"], row["ETÀ"], row["LINGUA (FIGURA)"]) == ("1654", "età moderna", "si")


def test_stubs_totals_and_a_legend_are_skipped_and_counted(site):
    report = site.load_rows(
        ["", "SUPPORTO", "TESTO"],
        [KEY, "Muro", "si", "", "giallo: da rivedere"],
        ["PROVA_01-0002", "", "", "verde: finito"],
        ["", "", "", "rosso"],
        ["Conteggio (non esportare)", "", "1"],
    )
    assert (outcome(report), report.skipped) == ({"created": 1}, 3)


def test_a_row_without_an_id_or_with_too_many_cells_is_an_error(site):
    report = site.load_rows(["ID", "SUPPORTO"], ["", "Muro"], [KEY, "Muro", " alto"])
    assert [(note.row, note.column) for note in report.errors] == [(2, "ID"), (3, None)]


def test_a_repeated_id_keeps_both_rows_and_a_copy_is_skipped(site):
    rows = [ROW, ROW | {"MISURE": "1x1"}, ROW, ROW | {"ID": f"{KEY}-2"}]
    report = site.load_rows(*rows)
    assert (outcome(report), report.skipped) == ({"created": 3}, 1)
    assert site.document(f"{KEY}-3")["frame"]["width"] == 1
    assert outcome(site.load_rows(*rows)) == {"unchanged": 3}


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_importing_the_export_changes_nothing_and_fills_an_empty_database(site, file_type):
    with then_forgotten():
        site.add("FULL", EVERY_FIELD)
        site.add("BARE")
        site.load_rows(ROW | {"EDIZIONE": "=A+B=", "COMMENTO": "\\[clear]"})
        exported, rows = site.file(site.export("vela", file_type)), site.exported_rows()
        report = site.load(exported)
        assert (outcome(report), report.warnings) == ({"unchanged": 3}, [])
    assert outcome(site.load(exported)) == {"created": 3}
    assert site.exported_rows() == rows


def test_an_edit_in_the_admin_shows_in_the_export(site):
    site.load_rows(ROW | {"CRONOLOGIA": "1683", "Lingua": "ITALIANO"})
    site.save(
        KEY,
        {
            "support": {"type": "column", "material": ""},
            "frame": {"width": 75, "width_unit": "mm"},
            "technique": {"tools": ["saw", "curved-blade"]},
            "historical_date": {"date": "XVII AD -- 1720 AD"},
            "writing": {"languages": ["fre", "lat"]},
        },
    )
    expected = {
        **{"SUPPORTO": "Colonna", "MATERIALE": "", "MISURE": "7,5x9", "CHIODO": "no", "SEGA": "si"},
        **{"TIPO DI LAMA": "Lama curva", "CRONOLOGIA": "", "TERMINUS POST QUEM": "XVII SECOLO"},
        **{"Lingua": "FRANCESE, LATINO", "LINGUA (ISO-639-3)": "FRA, LAT"},
    }
    assert expected.items() <= site.exported_rows()[KEY].items()


def test_an_admin_edit_and_an_edited_sheet_both_survive_and_so_do_the_layers(site):
    site.add(KEY, EVERY_FIELD)
    row = site.exported_rows()[KEY]
    site.save(KEY, {"support": {"type": "wall"}}, version=1)
    expected = site.document(KEY)
    assert outcome(site.load_rows(row | {"MISURE": "20x9x0,2"})) == {"merged": 1}
    assert site.document(KEY) == expected | {
        "frame": expected["frame"] | {"width": 20},
        "sheet_cells": expected["sheet_cells"] | {"MISURE": "20x9x0,2"},
    }


def test_a_changed_cell_leaves_alone_what_the_sheet_cannot_express(site):
    site.add(KEY, EVERY_FIELD)
    before = site.document(KEY)
    cells = {
        **{"CHIODO": "no", "NUMERO RIGHE": "3", "DATA ULTIMA RICOGNIZIONE": "01/02/2024"},
        **{"EDIZIONE": "ALTRO", "BIBLIOGRAFIA": "Nuovo", "CODICE ICONCLASS": "46C21"},
    }
    outcome(site.load_rows(site.exported_rows()[KEY] | cells))
    after = site.document(KEY)
    assert after["technique"]["tools"] == ["compass"]
    assert after["writing"]["counts"] == [before["writing"]["counts"][0] | {"value": 3}]
    assert after["states"] == [*before["states"][:2], before["states"][2] | {"date": "2024-02-01"}]
    for name in ("references", "external_ids"):
        assert after[name][1:] == before[name]
    for name in ("text", "comment_fragments", "bibliography", "historical_date"):
        assert after[name] == before[name]


def test_two_changes_to_one_cell_are_one_conflict(site):
    site.load_rows(ROW)
    row = site.exported_rows()[KEY]
    site.load_rows(row | {"SUPPORTO": "Muro"})
    [conflict] = site.load_rows(row | {"SUPPORTO": "Porta"}).conflicts
    assert conflict[2:6] == ("SUPPORTO", "jamb", "wall", "door")


def test_running_a_sheet_again_never_reverts_an_editor(site):
    site.load_rows(ROW)
    state = {"type": "s1", "date": "2021-03-04", "reporter": "Surveyor 1"}
    site.save(KEY, {"support": {"type": "wall"}, "themes": None, "text": None, "states": [state]})
    site.load_rows(site.exported_rows()[KEY] | {"MISURE": "5x5"})
    assert outcome(site.load_rows(ROW)) == {"unchanged": 1}
    assert outcome(site.load_rows(ROW | {"DATA PRIMO RILIEVO": "05/03/2021"})) == {"merged": 1}
    assert site.document(KEY)["states"] == [state | {"date": "2021-03-05", "note": ""}]


def test_running_a_sheet_again_reverts_no_edit_that_came_with_a_cadmus_file(site):
    with then_forgotten():
        site.load_rows(ROW)
        site.save(KEY, {"support": {"type": "wall"}})
        items = site.exported_items()
    site.load_items(*items)
    assert outcome(site.load_rows(ROW)) == {"unchanged": 1}


def test_a_measure_in_an_editors_own_unit_is_not_passed_off_as_centimetres(site):
    Term.objects.create(vocabulary_id="physical-size-units", key="piede", label="Venetian foot")
    site.add(KEY, frame={"width": 2, "width_unit": "piede", "height": 9, "height_unit": "cm"})
    row = site.exported_rows()[KEY]
    assert row["MISURE"] == "?x9"
    site.load_rows(row | {"MISURE": "?x10"})
    assert [site.document(KEY)["frame"][name] for name in ("width", "height")] == [2, 10]


def test_an_empty_cell_leaves_a_value_and_clear_empties_it(site):
    site.load_rows(ROW)
    report = site.load_rows(ROW | {"SUPPORTO": "", "MISURE": "[clear]", "PREGHIERA": "[clear]"})
    document = site.document(KEY)
    assert (document["support"]["type"], document["frame"], document["themes"]) == (
        "jamb",
        None,
        None,
    )
    [warning] = report.warnings
    assert warning.column == "SUPPORTO"
    assert "[clear]" in warning.message


def test_mending_a_date_cell_takes_our_remark_out_of_the_note_but_not_the_editors(site):
    site.load_rows(ROW | {"CRONOLOGIA": "175..."})
    remark = site.document(KEY)["date_note"]["text"]
    assert "175..." in remark
    site.save(KEY, {"date_note": {"text": f"{remark}\nThe last digit is lost."}})
    outcome(site.load_rows(site.exported_rows()[KEY] | {"CRONOLOGIA": "1750-1759"}))
    document = site.document(KEY)
    assert document["date_note"]["text"] == "The last digit is lost."
    assert document["historical_date"]["date"] == "1750 AD -- 1759 AD"


def test_queries_do_not_grow_with_rows(site):
    def queries(prefix, count):
        with CaptureQueriesContext(connection) as captured:
            site.load_rows(*(ROW | {"ID": f"{prefix}{number}"} for number in range(count)))
            site.export("vela")
        return len(captured)

    assert queries("A", 2) >= queries("B", 40)


def test_the_id_under_its_blank_header_may_be_the_last_column(site):
    headers = ORIGINAL_HEADERS[1:]
    site.load_rows([*headers, ""], [*(ROW.get(header, "") for header in headers), KEY])
    assert site.document(KEY)["support"]["type"] == "jamb"


def test_the_docs_name_every_column():
    page = (Path(__file__).parents[3] / "docs" / "graffiti.md").read_text()
    assert [header for header in KNOWN_HEADERS if f"`{header}`" not in page] == []
