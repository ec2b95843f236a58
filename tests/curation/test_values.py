"""Dates, names and geometries: a value or a clear error, never another exception."""

import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curation.ground.geometry import boxes, parse_geometry, to_wkt
from curation.ground.text import fold, short_name
from places.when import parse_timespans, timespans_for_editors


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
        assert parse_timespans(timespans_for_editors(timespans)) == timespans


def test_timespan_may_be_typed_with_month_names_and_eras():
    timespans = parse_timespans("from 12 March 1850  to May 1860; until 330 BC")
    assert timespans_for_editors(timespans) == "1850-03-12 to 1860-05; until 330 BCE"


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


def test_ascii_folds_as_it_does_beside_other_letters():
    for code in range(128):
        text = f" A{chr(code)}b{chr(code)}"
        assert f"{fold(text)} e" == fold(f"{text} é")
