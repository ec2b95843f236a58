import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from curation.ground.dates import DateError
from graffiti.dates import CadmusDate, Datation


@st.composite
def datations(draw):
    shared = {
        "is_approximate": draw(st.booleans()),
        "is_dubious": draw(st.booleans()),
        "hint": " ".join(draw(st.text("abè ?/.1", max_size=8)).split()),
    }
    if draw(st.booleans()):
        return Datation(draw(st.integers(-99, 99).filter(bool)), is_century=True, **shared)
    month = draw(st.integers(0, 12))
    return Datation(
        draw(st.integers(-9999, 9999).filter(bool)),
        is_span=draw(st.booleans()),
        month=month,
        day=draw(st.integers(0, 29)) if month else 0,
        **shared,
    )


@st.composite
def dates(draw):
    a, b = sorted([draw(datations()), draw(datations())], key=lambda end: end.sort_value)
    assume(b.sort_value - a.sort_value > 2)
    between = CadmusDate.between
    return draw(st.sampled_from([CadmusDate(a), between(a, b), between(a, None), between(None, b)]))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(dates())
def test_a_date_survives_its_text_and_its_json(date):
    assert CadmusDate.parse(str(date)) == date
    assert CadmusDate.from_json(date.to_json()) == date


@pytest.mark.parametrize(
    ("text", "sort_value", "years", "words"),
    [
        ("1707 AD", 1707, (1707, 1707), "1707"),
        ("c. XVII AD ?", 1650, (1601, 1700), "perhaps about the 17th century"),
        ("IV BC", -350, (-400, -301), "the 4th century BC"),
        ("1650/1651 AD", 1650.5, (1650, 1651), "1650/1651"),
        ("17 oct 1927 AD {carved}", 1927.879, (1927, 1927), "17 October 1927 (carved)"),
        ("XI AD -- XII AD", 1100, (1001, 1200), "from the 11th century to the 12th century"),
        ("1481 AD --", 1491, (1481, None), "not before 1481"),
        ("-- 1950 AD", 1940, (None, 1950), "not after 1950"),
    ],
)
def test_a_date_sorts_filters_and_reads_as_cadmus_defines_it(text, sort_value, years, words):
    date = CadmusDate.parse(text)
    assert (str(date), date.years, date.words) == (text, years, words)
    assert date.sort_value == pytest.approx(sort_value, abs=0.001)


def test_case_spacing_and_the_era_are_optional():
    assert str(CadmusDate.parse("C.xi--3 March 1250/1?")) == "c. XI AD -- 3 mar 1250/1251 AD ?"


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("1650/1660", "1650 AD -- 1660 AD"),
        ("13. Jahrhundert?", "XIII AD ?"),
        ("before 1685", "-- 1685 AD"),
        ("vers 1180 {carved}", "c. 1180 AD {carved}"),
        ("V-IV sec. a.C.", "V BC -- IV BC"),
        ("12 marzo 1850", "12 mar 1850 AD"),
        ("late 13th c.", "1267 AD {late 13th c.} -- 1300 AD"),
        ("AH 595", "1198 AD {AH 595} -- 1199 AD"),
        ("n.d.", "None"),
    ],
)
def test_any_other_spelling_is_put_into_the_notation(text, stored):
    assert str(CadmusDate.read(text)) == stored


def test_new_years_eve_comes_before_the_next_year():
    assert CadmusDate.parse("31 dec 1700 -- 1701").years == (1700, 1701)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("175...", "is not a date"),
        ("IIII", "is not a date"),
        ("--", "needs a year or a century"),
        ("0", "no year 0"),
        ("31 apr 1700", "April has no day 31"),
        ("may XV", "A century has no day"),
        ("1700 -- 1600", "runs forwards"),
    ],
)
def test_an_impossible_date_says_what_is_wrong(text, message):
    with pytest.raises(DateError, match=message):
        CadmusDate.parse(text)


@pytest.mark.parametrize("data", ["1707", {"a": 1707}, {"a": {"value": "1707"}}, {"a": {}}])
def test_json_of_another_shape_is_refused(data):
    with pytest.raises(DateError):
        CadmusDate.from_json(data)
