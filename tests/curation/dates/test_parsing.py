import csv
import re
from contextlib import suppress
from pathlib import Path

import pytest
from edtf import parse_edtf
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from curation.ground.dates import (
    DateError,
    HistoricalDate,
    first_day,
    is_after,
    parse_date,
    parse_life,
    parse_span,
    stored_date,
    words,
)
from curation.ground.dates.bounds import bound, parts_of
from curation.ground.dates.point_grammar import PointGrammar
from graffiti.dates import CadmusDate
from places.when import parse_timespans, timespans_for_editors, validate_when

HERE = Path(__file__).parent
EXAMPLES = list(
    csv.reader((HERE / "examples.tsv").read_text("utf-8").splitlines()[1:], delimiter="\t")
)
SPELLINGS = [
    line.split(" => ")
    for line in (HERE / "spellings.txt").read_text("utf-8").splitlines()
    if not line.startswith("#")
]
READABLE = [
    text for texts, meaning in SPELLINGS if meaning != "refused" for text in texts.split(" | ")
]
many = settings(max_examples=max(settings().max_examples, 500))


def meaning_of(text):
    try:
        date = parse_date(text)
    except DateError as error:
        assert "is not a date: " in str(error)
        return "refused"
    return f"{date.standard} {'~' * date.approximate}{'?' * date.uncertain}".strip() or "none"


@pytest.mark.parametrize(("text", "earliest", "latest", "note"), EXAMPLES)
def test_each_example_has_its_bounds(text, earliest, latest, note):
    if note == "refused":
        assert meaning_of(text) == note
    else:
        hedges = (note == "approximate", note == "uncertain")
        assert parse_date(text) == HistoricalDate(earliest or None, latest or None, *hedges)


@pytest.mark.parametrize(("texts", "meaning"), SPELLINGS)
def test_spellings_of_one_date_mean_the_same(texts, meaning):
    spellings = texts.split(" | ")
    assert {text: meaning_of(text) for text in spellings} == dict.fromkeys(spellings, meaning)


@pytest.mark.parametrize(
    ("typed", "stored", "shown", "reading"),
    [
        ("c.  1215", "c. 1215", "c. 1215", "about 1215"),
        ("13th century", "13th century", "13th century", "1201 to 1300"),
        ("12 marzo 1850", "12 marzo 1850", "12 marzo 1850", "12 March 1850"),
        ("March 12, 1850", "1850-03-12", "12 March 1850", "12 March 1850"),
        ("-299/-200", "-0299/-0200", "between 299 BCE and 200 BCE", "299 BCE to 200 BCE"),
        ("../1791", "/1791", "not after 1791", "not after 1791"),
        ("before -320?", "before -320?", "before -320?", "perhaps not after 320 BCE"),
        ("1111/1699", "AH 1111/1699", "AH 1111/1699", "1699"),
    ],
)
def test_words_are_kept_unless_the_standard_spelling_says_them_all(typed, stored, shown, reading):
    date = parse_date(typed)
    assert (date.text, date.words, date.reading) == (stored, shown, reading)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1215 at Lyon", '"1215" is read as 1215, but "at Lyon" is not read'),
        ("1200s", "Write 1200/1209 or 1200/1299"),
        ("12/03/1850", "1850-03-12 or 1850-12-03"),
        ("18264", "number for a day"),
        ("1204-02-31", "February has no day 31"),
        ("1300/1200", "Put the earlier date first"),
    ],
)
def test_a_refusal_says_how_to_mend_it(text, message):
    with pytest.raises(DateError, match=re.escape(message)):
        parse_date(text)


@pytest.mark.parametrize("parse", [parse_date, parse_span, parse_life])
@pytest.mark.parametrize(
    ("text", "message"),
    [("1" * 10**6, "200 characters"), ("((((1215))))", "3 brackets")],
    ids=["long", "deep"],
)
def test_what_cannot_be_a_date_is_refused_before_any_parsing(parse, text, message, monkeypatch):
    monkeypatch.delattr(PointGrammar, "point")
    with pytest.raises(DateError, match=message):
        parse(text)


def test_a_hijri_year_with_its_equivalent_is_warned_of():
    assert "595 is read as the Hijri year" in parse_date("595/1198").warning
    assert not parse_date("0595/1198").warning


@pytest.mark.parametrize(
    ("text", "birth", "death", "active"),
    [
        ("c.1630–1665", "c.1630", "1665", ""),
        ("1756–63", "1756", "1763", ""),
        ("b. 1930", "1930", "", ""),
        ("1930-", "1930", "", ""),
        ("d. 1204", "", "1204", ""),
        ("-1204", "", "1204", ""),
        ("?-1665", "", "1665", ""),
        ("fl. 1787–1808", "", "", "1787–1808"),
        ("active 13th century", "", "", "13th century"),
        ("XII-XIII secolo", "", "", "XII-XIII secolo"),
        ("(1225?-1274)", "1225?", "1274", ""),
        ("* 1630, † nach 1665", "1630", "nach 1665", ""),
        ("c. 384-322 B.C.", "about 384 BCE", "-0322", ""),
        ("1728/32-1784", "1728/32", "1784", ""),
        ("520-595/1126-1198", "520/1126", "595/1198", ""),
        ("unknown", "", "", ""),
    ],
)
def test_a_life_in_one_cell_gives_its_events(text, birth, death, active):
    assert [date.text for date in parse_life(text)] == [birth, death, active]


@pytest.mark.parametrize(
    "text", ["1215", "-0384", "1274-1225", "b. 1930 in Lyon", "b. 1930, b. 1931"]
)
def test_a_life_is_not_guessed(text):
    with pytest.raises(DateError):
        parse_life(text)


@st.composite
def bounds(draw):
    year = draw(st.integers(-120, 120) | st.integers(-9999, 9999) | st.integers(-(10**7), 0))
    return bound(
        year, *[draw(st.integers(1, 12)), draw(st.integers(1, 28))][: draw(st.integers(0, 2))]
    )


@st.composite
def dates(draw):
    first, last = sorted([draw(bounds()), draw(bounds())], key=first_day)
    ends = draw(st.sampled_from([(first, first), (first, last), (first, None), (None, last)]))
    return HistoricalDate(*ends, draw(st.booleans()), draw(st.booleans()))


VOCABULARY = sorted(
    {piece for text in READABLE for piece in re.findall(r"\w+|\S", text)} | set(words.FILLERS)
)
jumbles = st.lists(
    st.tuples(st.sampled_from(VOCABULARY), st.sampled_from(["", " ", " "])).map("".join), max_size=7
).map("".join)
mixtures = st.tuples(
    st.sampled_from(READABLE),
    st.sampled_from(["-", " to ", "/", " or ", " ", " (", "; "]),
    st.sampled_from(READABLE),
).map("".join)


@many
@given(dates() | st.sampled_from(READABLE).map(parse_date))
def test_a_date_survives_being_stored_shown_or_read_out(date):
    assert stored_date(date.text) == parse_date(date.words) == parse_date(date.reading) == date


@settings(max_examples=max(settings().max_examples, 150))
@given(dates())
def test_our_edtf_has_the_same_bounds_in_the_edtf_library(date):
    assume(0 not in date.years)
    if date.edtf is None:
        assert min(year for year in date.years if year is not None) < -10_000
        return
    theirs = parse_edtf(date.edtf)
    for ours, found in (
        (date.earliest, theirs.lower_strict()),
        (date.latest, theirs.upper_strict()),
    ):
        if ours is None:
            assert isinstance(found, float)
        else:
            year, *rest = parts_of(ours)
            assert tuple(found)[: len(rest) + 1] == (year + (year < 0), *rest)


def test_edtf_counts_a_year_zero():
    spelt = [parse_date(text).edtf for text in ("c. 320 BC", "1 BC", "before 1685?", "-20000")]
    assert spelt == ["-0319~", "0000", "../1685?", "Y-19999"]


@many
@given(st.text(max_size=30) | jumbles | mixtures)
def test_any_text_gives_a_date_or_a_clear_error(text):
    with suppress(DateError):
        date = parse_date(text)
        assert not is_after(date.earliest, date.latest)
        assert stored_date(date.text) == date
    with suppress(DateError):
        assert [stored_date(date.text) for date in parse_life(text)] == list(parse_life(text))
    with suppress(DateError):
        if timespans := parse_timespans(text):
            validate_when({"timespans": timespans})
            assert parse_timespans(timespans_for_editors(timespans)) == timespans
    with suppress(DateError):
        if cadmus := CadmusDate.read(text):
            assert CadmusDate.parse(str(cadmus)) == cadmus


@many
@given(st.sampled_from(READABLE), st.data())
def test_no_word_goes_unread(text, data):
    pieces = text.split()
    pieces.insert(data.draw(st.integers(0, len(pieces))), "Lyon")
    assert meaning_of(" ".join(pieces)) == "refused"
