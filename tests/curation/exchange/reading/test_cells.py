import pytest

from curation.services.files import (
    DateCell,
    NumberCell,
    clean_text,
    parse_id,
    parse_integer,
    parse_number,
)


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        ("  York\t", "York"),
        ("\xa0York\u200b", "York"),
        ("Ko\u0308ln", "Köln"),
        ("a\r\nb\rc\x0bd\u2028e", "a\nb\nc\nd\ne"),
        ("Yo\x00rk\ud800\ufeff", "York"),
        ("e\x00\u0301", "é"),
        ("\x1b[32mYork\x1b[0m", "York"),
        ("a\tb", "a\tb"),
        ("\u200e1234\u200f", "1234"),
    ],
)
def test_text_is_trimmed_composed_and_storable(text, cleaned):
    assert clean_text(text) == cleaned


@pytest.mark.parametrize(
    "text", ["עכו\u200f (Acre)", "חיפה!\u200f", "\u202bحلب\u202c", "می\u200cرود"]
)
def test_direction_marks_and_joiners_in_hebrew_and_arabic_are_kept(text):
    assert clean_text(text) == text


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (NumberCell("12"), "12"),
        (NumberCell("123456789012345"), "123456789012345"),
        ("12.0", "12"),
        ("007", "007"),
        ("1.10", "1.10"),
        ("3e5", "3e5"),
        ("1234567890123456", "1234567890123456"),
    ],
)
def test_an_id_is_read_as_typed(cell, expected):
    assert parse_id(cell) == expected


@pytest.mark.parametrize("cell", ["1.23457E+15", "1,23457E+15", "1E+15", NumberCell("1" * 16)])
def test_an_id_that_a_spreadsheet_rounded_is_refused(cell):
    with pytest.raises(ValueError, match="spreadsheet has rounded it"):
        parse_id(cell)


@pytest.mark.parametrize("parse", [parse_id, parse_number, parse_integer])
def test_a_value_that_a_spreadsheet_made_a_date_is_refused(parse):
    with pytest.raises(ValueError, match="into the date 2024-03-01"):
        parse(DateCell("2024-03-01"))


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("12,5", 12.5),
        ("−4,7794", -4.7794),
        ("0,125", 0.125),
        ("41.902", 41.902),
        ("5.0633E+01", 50.633),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\xa0234,5", 1234.5),
        ("1,234,567", 1234567),
        ("５０.５", 50.5),
        ("٣٣٫٥", 33.5),
    ],
)
def test_numbers_are_read_in_any_convention(cell, number):
    assert parse_number(cell) == number


@pytest.mark.parametrize(
    "cell", ["", "nan", "inf", "1e999", "1_000", "1,2,3", "(4.5)", "4.5-", "1 2"]
)
def test_what_is_not_a_finite_number_is_refused(cell):
    with pytest.raises(ValueError, match="number"):
        parse_number(cell)


def test_a_comma_before_three_digits_is_refused_unless_the_range_settles_it():
    with pytest.raises(ValueError, match=r"could be 41\.902 or 41902"):
        parse_number("41,902")
    assert parse_number("41,902", maximum=90) == 41.902


@pytest.mark.parametrize(
    ("cell", "number"), [("−320", -320), ("-0320", -320), ("12.0", 12), ("300,008,347", 300008347)]
)
def test_whole_numbers_are_read(cell, number):
    assert parse_integer(cell) == number


@pytest.mark.parametrize("cell", ["12.5", "1.000", "1,200", "twelve", "9" * 5000])
def test_a_fraction_or_a_doubtful_whole_number_is_refused(cell):
    with pytest.raises(ValueError, match="Write"):
        parse_integer(cell)
