import pytest

from tests.curation.matching.records import location, name, place, write


@pytest.fixture
def towns(db):
    """Two Abingdons far apart, a misspelling of the first, and a place with no name beside it."""
    write(
        place("1", "Abingdon", countries=["GB"], types=["settlement"], periods=["roman"]),
        name("1", "Æbbandun"),
        location("1", -1.28, 51.67),
        place("2", "Abingdon", countries=["US"], periods=["modern"]),
        location("2", -81.97, 36.71),
        place("3", "Abbendon", links=[{"type": "close_match", "uri": "wd:Q321381"}]),
        location("3", -1.285, 51.671),
        place("4", "Untitled"),
        location("4", -1.28, 51.67),
        place("5", "Damascus"),
        name("5", "دمشق"),
    )
