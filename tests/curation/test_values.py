"""Dates, names and geometries: a value or a clear error, never another exception."""

import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curation.ground.dates import in_words, is_after, parse_date_range
from curation.ground.geometry import boxes, parse_geometry, to_wkt
from curation.ground.text import fold, short_name
from places.when import format_timespans, parse_timespans


@pytest.mark.parametrize(
    ("text", "standard"),
    [
        ("-320", "-0320"),
        ("−320", "-0320"),
        ("1135.0", "1135"),
        ("1135-3-30", "1135-03-30"),
        ("30/03/1135", "1135-03-30"),
        ("1300-02-29", "1300-02-29"),
        ("-299/-200", "-0299/-0200"),
    ],
)
def test_date_is_given_its_standard_spelling(text, standard):
    assert parse_date_range(text) == standard


@pytest.mark.parametrize("text", ["1204-02-31", "1204-13", "01/02/2024", "1300/1200", "soon", "/"])
def test_impossible_or_ambiguous_date_is_refused(text):
    with pytest.raises(ValueError, match=r"date|first"):
        parse_date_range(text)


def test_dates_compare_as_ranges():
    assert is_after("1136", "1135-12")
    assert not is_after("1135-06", "1135")
    assert in_words("-0299/-0200-03-01") == "between 299 BCE and 1 March 200 BCE"


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Ἀθῆναι", "αθηναι"),
        ("יְרוּשָׁלַיִם", "ירושלים"),
        ("الإِسْكَنْدَرِيَّة", "الاسكندرية"),
        ("ʿAkkā-Łódź", "akka lodz"),
    ],
)
def test_folding_drops_case_accents_and_vowel_marks(text, folded):
    assert fold(text) == folded


@given(st.text())
def test_short_name_is_always_usable_as_an_id(title):
    assert short_name(title).replace("-", "").isalnum()


@given(st.text("0123456789-/; .tofrmunil", max_size=24))
def test_timespans_are_refused_or_survive_their_own_spelling(text):
    with suppress(ValueError):
        timespans = parse_timespans(text)
        assert parse_timespans(format_timespans(timespans)) == timespans


def test_timespan_may_be_typed_with_month_names_and_eras():
    timespans = parse_timespans("from 12 March 1850  to May 1860; until 330 BC")
    assert format_timespans(timespans) == "1850-03-12 to 1860-05; until -0330"


nested = st.recursive(st.none() | st.integers(-200, 200) | st.floats() | st.booleans(), st.lists)
kinds = st.sampled_from(
    ["Point", "LineString", "MultiPolygon", "GeometryCollection", "Feature", []]
)
geo_json = st.fixed_dictionaries({"type": kinds, "coordinates": nested, "geometries": nested})
wkt = st.tuples(
    st.sampled_from(["POINT", "POINT M", "POLYGON", "LINEARRING", "CIRCULARSTRING", "MULTIPOINT"]),
    st.text("() ,019.-naEMPTY", max_size=20),
)


@given(geo_json.map(json.dumps) | wkt.map(" ".join) | st.text())
def test_geometry_is_refused_or_lies_on_the_globe(text):
    try:
        geometry = parse_geometry(text)
    except ValueError:
        return
    for west, south, east, north in boxes(geometry) if geometry else ():
        assert -180 <= west <= east <= 180
        assert -90 <= south <= north <= 90


@pytest.mark.parametrize("position", [[12.5, -41], [12.5, 41.25, 0], [1e-07, 0.1, -30.5]])
def test_point_is_read_back_from_its_wkt(position):
    point = {"type": "Point", "coordinates": position}
    assert parse_geometry(to_wkt(point)) == point
