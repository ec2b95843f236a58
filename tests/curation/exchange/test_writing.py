import datetime
import io
import itertools
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from curation.services.files import clean_text, writing
from curation.services.files.writing import WriteError, table_chunks, write_atomically

from .reading.samples import read

FILE_TYPES = ["csv", "tsv", "xlsx"]
AWKWARD = [
    *["=1+1", "+44 1904", "-ton", "-", "@home", "'=1+1", "''-x", "'Ain Ghazal", "'-5", "-1+2"],
    *["-320", "-1.25", "-0299/-0200", "123456789012", "Old\nYork", '"York', 'a "b", c; d'],
    *["עכו\u200f (Acre)", "Ἀθῆναι 𐀀", "_x0041_", "<r>&</r>", "http://example.org/?a=1", "None"],
]
RETYPED_IN_CSV = ["007", "-0320", "1234567890123456789", "2024-03-01", "1.50", "1E5", "true"]


def written(rows, file_type):
    return b"".join(table_chunks(rows, file_type))


def table_of(values):
    return [["id", "value", "end"], *([f"r{n}", value, "."] for n, value in enumerate(values))]


@pytest.mark.parametrize("file_type", FILE_TYPES)
def test_what_we_write_comes_back_unchanged(file_type):
    rows = table_of([*AWKWARD, *RETYPED_IN_CSV, "", "a\tb", "a\tb\nc\td"])
    assert read(written(rows, file_type)) == rows


CELLS = (st.text("'=+-@\"\t\n,;_x01 ", max_size=8) | st.text(max_size=8)).map(clean_text)


@pytest.mark.parametrize(("file_type", "examples"), [("csv", 200), ("tsv", 300), ("xlsx", 10)])
def test_any_clean_text_comes_back_unchanged(file_type, examples):
    @settings(max_examples=examples, derandomize=True, deadline=None, database=None)
    @given(st.lists(st.tuples(CELLS, CELLS, CELLS.filter(bool)).map(list), max_size=6))
    @example([["", "", "0"], ["0\n\t0", "0\n0", "0\t0"]])
    def check(body):
        rows = [["a", "b", "c"], *body]
        assert read(written(rows, file_type)) == rows

    check()


@pytest.mark.parametrize("value", ["=1+1", "+1", "-1+2", "-A1", "@SUM(A1)", "-2-3", " =1"])
def test_a_formula_is_escaped(value):
    assert written([[value]], "tsv") == f"'{value.strip()}\n".encode()


@pytest.mark.parametrize(
    "value", ["-320", "-1.25", "-1e-07", "-0043-03-15", "-0299/-0200", "-0050~/0014"]
)
def test_negative_numbers_and_bce_dates_are_not_escaped(value):
    assert written([[value]], "tsv") == f"{value}\n".encode()


def test_csv_has_the_mark_that_excel_needs():
    assert (
        written([["id", "title"], ["1", "Köln"]], "csv") == "\ufeffid,title\r\n1,Köln\r\n".encode()
    )


def test_text_is_streamed():
    assert next(table_chunks(itertools.repeat(["York"]), "tsv")).startswith(b"York\nYork\n")


def test_xlsx_is_all_text_under_a_bold_frozen_header():
    content = written([["id", "start", "note"], ["12", "2024-03-01", "=1+1"]], "xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert [cell.value for cell in sheet[2]] == ["12", "2024-03-01", "=1+1"]
    assert {(cell.data_type, cell.number_format) for cell in sheet[2]} == {("s", "@")}
    assert sheet.column_dimensions["A"].number_format == "@"
    assert (sheet["A1"].font.bold, sheet.freeze_panes) == (True, "A2")


@pytest.mark.parametrize("value", ["x" * 32_768, "𐀀" * 16_384], ids=["ascii", "astral"])
def test_a_value_too_long_for_xlsx_is_an_error_before_any_output(value):
    with pytest.raises(WriteError, match="Row 3, column value"):
        next(table_chunks(table_of(["x" * 32_767, value]), "xlsx"))


def test_the_longest_value_that_xlsx_holds_is_not_cut():
    rows = table_of(["x" * 32_767])
    assert read(written(rows, "xlsx")) == rows


def test_too_many_rows_for_xlsx_are_an_error(monkeypatch):
    monkeypatch.setattr(writing, "XLSX_ROWS", 3)
    with pytest.raises(WriteError, match="holds 3 rows"):
        written(table_of("abc"), "xlsx")


@pytest.mark.parametrize("file_type", FILE_TYPES)
def test_a_failed_export_leaves_the_target_as_it_was(file_type, tmp_path):
    def rows():
        yield from table_of(["York" * 100] * 500)
        raise ConnectionAbortedError("lost")

    target = tmp_path / "out"
    target.write_text("before")
    with pytest.raises(WriteError, match="lost"):
        write_atomically(target, table_chunks(rows(), file_type))
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "before")


def test_an_export_replaces_the_target_and_keeps_its_permissions(tmp_path):
    target = tmp_path / "out"
    target.touch(mode=0o600)
    write_atomically(target, [b"a", b"b"])
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"ab", 0o600)


def test_a_missing_folder_is_a_write_error(tmp_path):
    with pytest.raises(WriteError, match="cannot be written"):
        write_atomically(tmp_path / "gone" / "out.csv", [b""])


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()
    return ["soffice", f"-env:UserInstallation={profile}", "--headless"]


CSV_FILTER = "Text - txt - csv (StarCalc):44,34,76"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("xlsx", "xlsx"),
        ("xlsx", "xls"),
        ("xlsx", "ods"),
        ("xlsx", f"csv:{CSV_FILTER}"),
        ("csv", "xlsx"),
        ("csv", f"csv:{CSV_FILTER}"),
    ],
)
def test_an_export_saved_again_by_libreoffice_is_unchanged(ours, theirs, libreoffice, tmp_path):
    rows = table_of(AWKWARD + RETYPED_IN_CSV if ours == "xlsx" else AWKWARD)
    path = tmp_path / f"export.{ours}"
    write_atomically(path, table_chunks(rows, ours))
    options = [f"--infilter={CSV_FILTER}"] if ours == "csv" else []
    options += ["--convert-to", theirs, "--outdir", tmp_path / "saved"]
    subprocess.run([*libreoffice, *options, path], check=True, capture_output=True, timeout=120)
    [saved] = (tmp_path / "saved").iterdir()
    assert read(saved.read_bytes()) == rows


@pytest.mark.parametrize("theirs", ["xlsx", "ods"])
def test_early_dates_are_read_as_libreoffice_shows_them(theirs, libreoffice, tmp_path):
    days = ["-0043-03-15", "0079-08-24", "1135-03-30", "1300-02-29", "1582-10-04", "1582-10-15"]
    days += ["1789-07-14", "1899-12-29", "1899-12-31", "1900-01-01", "1900-02-28", "1900-03-01"]
    rows = [["day", "number"], *([day, "-5"] for day in days)]
    write_atomically(path := tmp_path / "days.csv", table_chunks(rows, "csv"))
    options = [f"--infilter={CSV_FILTER}", "--convert-to", theirs, "--outdir", tmp_path]
    subprocess.run([*libreoffice, *options, path], check=True, capture_output=True, timeout=120)
    assert read(path.with_suffix(f".{theirs}").read_bytes()) == rows


def test_early_dates_that_a_script_wrote_are_gregorian():
    days = [datetime.date(1135, 3, 30), datetime.date(1789, 7, 14), datetime.date(1900, 1, 2)]
    book = openpyxl.Workbook()
    book.active.append(days)
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()) == [[day.isoformat() for day in days]]
