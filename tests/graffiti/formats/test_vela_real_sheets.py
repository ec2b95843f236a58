import csv
import json
import re
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from curation.records.vocabularies.models import Term
from curation.services.files.formulas import unescape_formula
from graffiti.formats.vela.columns import ID, SECOND_SIZE, SIZE
from graffiti.formats.vela.headers import columns_of
from tests.graffiti.samples import then_forgotten


def source_rows(path):
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)


def meaning(cell):
    if isinstance(cell, date):
        return cell.strftime("%d/%m/%Y")
    text = f"{cell:g}" if isinstance(cell, float) else unescape_formula(cell.strip())
    return re.sub(r"(?<=[0-9])\\(?=[0-9])", "/", text)


@pytest.mark.parametrize(
    "name", ["original.csv", "original.xlsx", "layout-2024.xlsx", "layout-2025.xlsx"]
)
def test_every_cell_comes_back_and_the_export_changes_nothing(site, real_data, name):
    path = real_data / "vela" / name
    headers, *rows = source_rows(path)
    columns = columns_of([header.strip() for header in headers])
    with then_forgotten():
        report = site.load(path)
        exported, workbook = site.exported_rows(), site.file(site.export("vela", "xlsx"))
        assert len(exported) == len(rows) - 2
        for entry in report.records:
            for column, cell in zip(columns, rows[entry.row - 2], strict=True):
                if cell != "" and column != ID:
                    written = exported[entry.id][SIZE if column == SECOND_SIZE else column]
                    assert meaning(written) == meaning(cell), (entry.id, column)
        for again in (workbook, path):
            assert site.load(again).actions["unchanged"] == len(exported)
        assert not Term.objects.filter(reviewed=False).exists()
    site.load(workbook)
    assert site.exported_rows() == exported


@pytest.mark.parametrize("name", ["original.csv", "original.xlsx"])
def test_the_examples_mean_what_their_surveyors_meant(site, real_data, name):
    site.load(real_data / "vela" / name)
    first, second = site.document("ESEMPIO_01-0001"), site.document("ESEMPIO_01-0002")

    def facts(document):
        frame, when = document["frame"], document["historical_date"]["date"]
        return document["localization"]["indoor"], frame["width"], frame["height"], when

    assert facts(first) == (False, 12, 9, "1683 AD")
    assert first["technique"] == {
        "techniques": ["engraving"],
        "tools": ["nail", "chisel"],
        "note": "",
    }
    assert first["text"]["lines"] == "ZUANE FECE\n1683"
    assert facts(second) == (True, 6.5, 13.5, "XV AD -- XVII AD")
    assert second["states"][0]["date"] == "2022-07-06"


def test_every_header_of_every_known_layout_has_a_column_of_its_own(real_data):
    layouts = {}
    for line in (real_data / "vela" / "headers.tsv").read_text().splitlines()[1:]:
        layout, _, header = line.split("\t")
        layouts.setdefault(layout, []).append(json.loads(header).strip())
    assert len(layouts) > 3
    for layout, headers in layouts.items():
        pairs = zip(headers, columns_of(headers), strict=True)
        assert [header for header, column in pairs if column is None] == [], layout


def test_the_thesauri_have_every_entry_of_velas_own(db, real_data):
    ours = {(t.vocabulary_id, t.key): t for t in Term.objects.all()}
    shipped = {vocabulary for vocabulary, _ in ours} - {"grf-place-piece-types"}
    with (real_data / "vocabularies" / "vela-thesauri.tsv").open() as file:
        entries = [row for row in csv.reader(file, delimiter="\t") if row[0] in shipped]
    assert len(entries) > 200
    for vocabulary, key, label in entries:
        if key != "-":
            term = ours[vocabulary, key]
            assert label in (term.local_label, term.label)
