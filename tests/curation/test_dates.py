import pytest

from curation.ground.dates import in_words, parse_date, parse_date_range


@pytest.mark.parametrize(
    ("text", "standard"),
    [
        ("12 March 1850", "1850-03-12"),
        ("March 1850", "1850-03"),
        ("March 12, 1850", "1850-03-12"),
        ("Sept. 3rd, 850", "0850-09-03"),
        ("1st of MAY 1850", "1850-05-01"),
        ("12-Mar-1850", "1850-03-12"),
        ("15 March 44 BC", "-0044-03-15"),
        ("320 B.C.E.", "-0320"),
        ("A.D. 79", "0079"),
        ("24 Aug AD 79", "0079-08-24"),
        ("79CE", "0079"),
        ("March 1850/May 1851", "1850-03/1851-05"),
    ],
)
def test_date_in_english_words_is_given_its_standard_spelling(text, standard):
    assert parse_date_range(text) == standard


@pytest.mark.parametrize("date", ["-0044-03-15", "-0320", "1850-03", "1850-12-31"])
def test_date_is_read_as_we_show_it(date):
    assert parse_date(in_words(date)) == date


@pytest.mark.parametrize(
    "text",
    [
        *("12-Mar-50", "March 12", "31 February 1850", "Marx 1850", "ma 1850", "circa 1850"),
        *("-320 BC", "1.200 BC", "AD 79 BC", "300-200 BC", "12-13 March 1850", "c. 320 BC"),
    ],
)
def test_words_that_leave_the_date_in_doubt_are_refused(text):
    with pytest.raises(ValueError, match="is not a date"):
        parse_date(text)


@pytest.mark.parametrize("text", ["18264", "18500312"])
def test_number_for_a_day_is_not_a_year(text):
    with pytest.raises(ValueError, match="number for a day"):
        parse_date(text)


def test_year_may_lie_deep_in_the_past():
    assert parse_date("-2600000") == "-2600000"
