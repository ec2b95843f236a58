import datetime
import io

import openpyxl
import pytest

from curation.services.files import DateCell, NumberCell

from .samples import numbered, opened, read, refusal, unzipped, warnings, workbook, zipped

SHEET = "xl/worksheets/sheet1.xml"


def test_numbers_and_dates_are_marked_and_written_plainly():
    values = [12.0, 1e-7, 1.5e21, datetime.date(2024, 3, 1), datetime.datetime(2024, 3, 1, 9, 30)]
    values += [True, " Ko\u0308ln\r\nCöln ", "12"]
    [cells] = read(workbook(S=dict(zip([f"{c}1" for c in "ABCDEFGH"], values, strict=True))))
    assert [(type(cell), cell) for cell in cells] == [
        (NumberCell, "12"),
        (NumberCell, "0.0000001"),
        (NumberCell, "1500000000000000000000"),
        (DateCell, "2024-03-01"),
        (DateCell, "2024-03-01T09:30:00"),
        (str, "TRUE"),
        (str, "Köln\nCöln"),
        (str, "12"),
    ]


def test_rows_and_columns_stand_where_the_spreadsheet_shows_them():
    assert numbered(workbook(S={"C3": "id", "D3": "title", "C5": 0})) == [
        (3, ["", "", "id", "title"]),
        (5, ["", "", "0"]),
    ]


def test_each_filled_sheet_is_a_table_named_after_it():
    content = workbook(Places={"A1": "id"}, Blank={"A1": " "}, Names={"A1": "pid"})
    with opened(content, name="book.xlsx") as tables:
        assert [(table.file, table.container, table.sheet) for table in tables] == [
            ("book.xlsx [Places]", "book.xlsx", "Places"),
            ("book.xlsx [Names]", "book.xlsx", "Names"),
        ]
    with opened(workbook(Places={"A1": "id"}, Blank={}), name="book.xlsx") as [table]:
        assert (table.file, table.sheet) == ("book.xlsx", "Places")


def test_a_million_formatted_empty_rows_are_fine():
    members = unzipped(workbook(S={"A1": "id", "A2": 7}))
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(3, 1_000_003))
    members[SHEET] = members[SHEET].replace(b"</sheetData>", empty.encode() + b"</sheetData>")
    assert read(zipped(members)) == [["id"], ["7"]]


def test_a_stray_cell_in_the_last_row_is_read():
    assert numbered(workbook(S={"A1": "id", "B1048576": "x"}))[1] == (1_048_576, ["", "x"])


def test_a_cell_in_the_far_corner_is_refused_without_filling_the_memory():
    error = refusal(workbook(S={"A1": "id", "XFD1048576": "x"}))
    assert "over the limit" in error.message
    assert "stray cell" in error.message


def test_a_workbook_is_opened_under_a_cap_on_memory(settings):
    settings.CURATION_MAX_WORKBOOK_MEMORY_BYTES = 2**28
    error = refusal(workbook(S={"A1": "id", "Z1048576": "x"}))
    assert "CURATION_MAX_WORKBOOK_MEMORY_BYTES" in error.message


def test_error_cells_formulas_without_results_and_hidden_sheets_are_warned_of():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["id", "#N/A", "=A&B=", 5, "=C"])
    book.active.append(["=D"])
    book.active.sheet_state = "hidden"
    book.active = book.create_sheet()
    book.save(buffer)
    assert read(buffer.getvalue()) == [["id", "", "=A&B=", "5", "=C"], ["=D"]]
    hidden, errors, formulas = warnings(buffer.getvalue())
    assert "hidden" in hidden
    assert errors.endswith("read as empty: B1.")
    assert formulas.endswith("the text typed: C1, E1, A2.")


def test_a_formula_gives_its_saved_result():
    content = workbook(S={"A1": "=1-1"})
    assert (read(content), warnings(content)) == ([["0"]], [])


def test_ods_is_read():
    space = "urn:oasis:names:tc:opendocument:xmlns"
    content = f"""<office:document-content xmlns:office="{space}:office:1.0"
        xmlns:table="{space}:table:1.0" xmlns:text="{space}:text:1.0"><office:body>
        <office:spreadsheet><table:table table:name="S"><table:table-row/><table:table-row
        ><table:table-cell/><table:table-cell office:value-type="float" office:value="12"
        /></table:table-row></table:table></office:spreadsheet></office:body>
        </office:document-content>"""
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": content,
    }
    assert numbered(zipped(members)) == [(2, ["", "12"])]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(S={}), "empty"),
        (workbook(S={"A1": "id"})[:-200], "damaged"),
        (zipped({"xl/workbook.xml": "<broken"}), "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=["empty", "cut", "broken", "not-xls", "encrypted"],
)
def test_an_unusable_workbook_is_refused_with_the_cause(content, message):
    assert message in refusal(content).message
