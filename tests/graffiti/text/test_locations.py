import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graffiti.text.locations import Location, LocationError, Point, TokenText

TEXT = TokenText("AVE MARIA GRATIA PLENA\nDOMINUS  TECUM")
numbers = st.integers(1, 500)
points = st.builds(Point, numbers, numbers) | st.builds(Point, numbers, numbers, numbers, numbers)


@settings(derandomize=True, deadline=None)
@given(points, points)
def test_a_location_survives_its_text(one, other):
    first, last = sorted([one, other], key=lambda point: (point.line, point.token, point.at))
    for location in (Location(first, first), Location(first, last)):
        assert Location.parse(str(location)) == location


@pytest.mark.parametrize(
    ("location", "words"),
    [
        ("1.2", "MARIA"),
        ("1.2-1.4", "MARIA GRATIA PLENA"),
        ("1.2@3", "R"),
        ("1.2@3x2", "RI"),
        ("1.2@3×2", "RI"),
        ("1.4@4-2.2@1x2", "NA DOMINUS TE"),
    ],
)
def test_a_location_covers_words_or_letters(location, words):
    assert TEXT.words(Location.parse(location)) == words


@pytest.mark.parametrize(
    ("location", "message"),
    [
        ("1", "is not a location"),
        ("0.1", "is not a location"),
        ("1.1@0", "is not a location"),
        ("1.3-1.2", "ends before it begins"),
        ("1.5", "no word 5 in line 1"),
        ("1.1@3x2", '"AVE" has no letter 4'),
    ],
)
def test_a_location_outside_the_text_says_why(location, message):
    with pytest.raises(LocationError, match=message):
        TEXT.span(Location.parse(location))
