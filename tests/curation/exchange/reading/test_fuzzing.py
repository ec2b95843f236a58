"""Whatever the bytes: a value or a ReadError, and never another exception."""

import csv
import gzip
import io
import math
import os
import unicodedata
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from curation.services.files import ReadError, clean_text, parse_id, parse_integer, parse_number

from .samples import contents, opened, read, workbook, zipped

EXAMPLES = int(os.environ.get("CURATION_FUZZ_EXAMPLES", 200))
fuzz = settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)

PIECES = [*"\",;\t\n\r {}[]:\\'=-01aé\0\ufeff", "sep=", '"features"', "NaN", "//", "/*", r"\ud800"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
JSON = b'{"type": "X", "features": [{"a": [1.5, null]}, {"b": "\\u00e9"}]}'
SEEDS = [JSON, JSON + b"\n" + JSON, gzip.compress(JSON, mtime=0), zipped({"a": JSON, "b": "a,b"})]


@st.composite
def damaged(draw, seeds):
    content = bytearray(draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        patch = draw(st.binary(max_size=4))
        content[start : start + draw(st.sampled_from([len(patch), 0, 4]))] = patch
    return bytes(content)


def read_or_refuse(content, **options):
    with opened(content, **options) as inputs:
        for source in inputs:
            try:
                numbers = [number for number, _ in contents(source)]
            except ReadError as error:
                assert error.message and error.file == source.file
            else:
                assert numbers == sorted(numbers)


@fuzz
@given(st.binary() | damaged(SEEDS), st.sampled_from([None, None, "utf-16", "cp1255", "utf-7"]))
def test_any_bytes_are_read_or_refused(content, encoding):
    read_or_refuse(content, encoding=encoding)


@fuzz
@given(TEXTS, st.sampled_from(["utf-8", "utf-16", "cp1252"]), st.sampled_from(["a.csv", "a.json"]))
def test_any_text_is_read_or_refused(text, encoding, name):
    read_or_refuse(text.encode(encoding, errors="ignore"), name=name)


@settings(fuzz, max_examples=EXAMPLES // 10)
@given(damaged([workbook(S={"A1": "id", "B2": 1.5})]))
def test_any_damaged_workbook_is_read_or_refused(content):
    read_or_refuse(content)


@fuzz
@given(st.lists(st.tuples(TEXTS, TEXTS), max_size=4), st.sampled_from(",;"))
def test_sound_csv_is_read_as_the_csv_module_wrote_it(pairs, delimiter):
    rows = [["id", "a", "b", "end"], *(["1", *(f"x{t}x" for t in pair), "2"] for pair in pairs)]
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    content = buffer.getvalue().encode("utf-8-sig")
    assert read(content) == [[clean_text(cell) for cell in row] for row in rows]


@fuzz
@given(st.text(st.characters(exclude_categories=())) | TEXTS)
def test_clean_text_is_storable_and_stays_as_it_is(text):
    cleaned = clean_text(text)
    assert b"\0" not in cleaned.encode()
    assert unicodedata.is_normalized("NFC", cleaned)
    assert clean_text(cleaned) == cleaned == cleaned.strip()


@fuzz
@given(st.text("0123456789.,-+−eE '٣_", max_size=12) | st.text())
def test_a_cell_gives_a_finite_number_or_advice(cell):
    with suppress(ValueError):
        assert parse_id(cell) in cell
    for parse in (parse_number, parse_integer):
        try:
            assert math.isfinite(parse(cell))
        except ValueError as error:
            assert "Write" in str(error) or "Check" in str(error)
