import pytest

from graffiti.dates import CadmusDate
from graffiti.formats.vela.cells import CellError, edition_lines, format_size, parse_day, parse_size
from graffiti.formats.vela.dating import read_dating, write_dating


@pytest.mark.parametrize(
    ("cell", "size"),
    [
        ("16X15", (16, 15, None)),
        ("2X2.5", (2, 2.5, None)),
        ("7,5x11,5", (7.5, 11.5, None)),
        ("8x3 cm", (8, 3, None)),
        ("120 × 85 mm", (12, 8.5, None)),
        ("10x?x0,5", (10, None, 0.5)),
    ],
)
def test_a_size_is_width_by_height_in_centimetres(cell, size):
    assert parse_size(cell) == size
    assert parse_size(format_size(size)) == size


@pytest.mark.parametrize("cell", ["04\\05\\2023", "4/5/2023", "04.05.2023", "2023-05-04"])
def test_a_survey_date_has_its_day_first(cell):
    assert parse_day(cell).isoformat() == "2023-05-04"


@pytest.mark.parametrize("cell", ["05/25/2023", "4/5/23", "maggio"])
def test_a_day_is_not_guessed(cell):
    with pytest.raises(CellError):
        parse_day(cell)


@pytest.mark.parametrize(
    ("edition", "lines"),
    [
        ("(1) AVE (2) MARIA", ["AVE", "MARIA"]),
        ("(1)1776 (2)V (3) TC", ["1776", "V", "TC"]),
        ("(1) A / B (2) (17)84", ["A / B", "(17)84"]),
        ("AVE / MAR<<IA>> / ---", ["AVE", "MAR<<IA>>", "---"]),
        ("ADI 24/4/1930 / 1654/ W", ["ADI 24/4/1930", "1654", "W"]),
        ("S.\xa0MARCO", ["S.\xa0MARCO"]),
    ],
)
def test_an_edition_marks_its_lines_with_numbers_or_slashes(edition, lines):
    assert edition_lines(edition) == lines


@pytest.mark.parametrize(
    ("post", "ante", "chronology", "date", "warned"),
    [
        ("1707", "N\\D", "1707", "1707 AD", 0),
        ("1915", "1950", "1945", "1915 AD -- 1950 AD", 0),
        ("1481", "N\\D", "XV secolo", "1481 AD --", 0),
        ("1715", "N\\D", "XVII SECOLO", "1715 AD --", 1),
        ("", "1950", "", "-- 1950 AD", 0),
        ("XV SECOLO", "xvii secolo", "", "XV AD -- XVII AD", 0),
        ("Xi secolo", "XII secolo", "XI-XII secolo", "XI AD -- XII AD", 0),
        ("XV secolo", "XVI secolo", "XV secolo", "XV AD -- XVI AD", 0),
        ("1915", "1950", "1915", "1915 AD -- 1950 AD", 0),
        ("1481", "XV secolo", "", "1481 AD -- 1500 AD", 0),
        ("1650", "1650", "", "1650 AD", 0),
        ("1950", "1915", "1945", "1945 AD", 1),
        ("", "", "XX", "XX AD", 0),
        ("", "", "XIX-XX secolo", "XIX AD -- XX AD", 0),
        ("", "175...", "Fine XVI secolo", "XVI AD {fine}", 1),
        ("", "", "1927-10-17", "17 oct 1927 AD", 0),
        ("", "", "24-4-(19?)30", "", 1),
        ("n/d", "NR", "N\\D", "", 0),
    ],
)
def test_the_date_is_the_termini_or_else_the_chronology(post, ante, chronology, date, warned):
    dating = read_dating((post, ante, chronology, ""))
    assert (str(dating.date or ""), len(dating.problems)) == (date, warned)
    if warned:
        assert all(cell in dating.note for cell in (post, chronology))


@pytest.mark.parametrize(
    "text", ["12", "XVII", "c. XVII ?", "IV BC", "XI -- 1250", "1481 --", "-- 3 mar 1950 {a; b}"]
)
def test_any_date_can_be_written_in_the_cells_and_read_again(text):
    date = CadmusDate.parse(text)
    assert read_dating(write_dating(date)) == (date, "", ())


@pytest.mark.parametrize("cell", ["XVII", "17"])
def test_the_century_column_dates_a_row_that_has_nothing_better(cell):
    assert str(read_dating(("", "", "", cell)).date) == "XVII AD"
    assert str(read_dating(("", "", "1654", cell)).date) == "1654 AD"
