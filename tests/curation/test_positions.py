import hypothesis
import pytest
from hypothesis import strategies as st

from curation.ground.geometry import check_geometry
from curation.ground.positions import in_degrees, parse_degrees, parse_position, parse_shape
from curation.ground.projections import coordinate_system
from tests.places.helpers import applied, new_location, new_place

VENICE = (12.3358333, 45.4375)


@pytest.mark.parametrize(
    "text",
    [
        "45° 26′ 15″ N, 12° 20′ 9″ E",
        "45°26'15\"N 12°20'09\"E",
        "45º26’15’’N;12º20’9’’E",
        "N 45 26 15 E 12 20 9",
        "12°20'9\"E, 45°26'15\"N",
        "45:26:15N 12:20:09E",
        "45d26m15sN 12d20m9sE",
        "45° 26.25' Nord, 12° 20,15' Est",
        "45°26'15\" 12°20'9\"",
        "45.4375, 12.3358333",
        "(45.4375 12.3358333)",
        "45,4375; 12,3358333",
        "45,4375, 12,3358333",
        "45,4375 12,3358333",
        "45.4375°N 12.3358333°E",
        "lon: 12.3358333, lat: 45.4375",
        "geo:45.4375,12.3358333;u=35",
        "https://www.openstreetmap.org/?mlat=45.4375&mlon=12.3358333#map=9/45/12",
        "https://www.openstreetmap.org/#map=17/45.4375/12.3358333",
        "https://www.google.com/maps/@45.4375,12.3358333,15z",
        "https://www.google.com/maps/place/X/@45.1,12.1,15z/data=!3d45.4375!4d12.3358333",
        "https://maps.google.com/?q=45.4375%2C12.3358333",
        "POINT(12.3358333 45.4375)",
    ],
)
def test_one_position_in_every_spelling(text):
    assert parse_shape(text)["coordinates"] == pytest.approx(VENICE, abs=1e-7)


def test_south_and_west_are_negative_even_under_one_degree():
    assert parse_position("33.90S 0° 45′ W") == (-0.75, -33.9)
    assert parse_degrees("−0° 45′", "longitude") == -0.75
    assert parse_degrees("3,5 O", "longitude", "west") == -3.5
    assert parse_degrees("3,5 O", "longitude", "east") == 3.5


def test_a_pair_in_square_brackets_is_not_guessed_at():
    with pytest.raises(ValueError, match="needs a"):
        parse_shape("[12.5, 41.9]")


def test_a_bare_pair_is_latitude_first_unless_it_cannot_be():
    assert parse_position("139.69, 35.69") == parse_position("35.69, 139.69") == (139.69, 35.69)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("45.1N 12.3O", "west in Italian"),
        ("45° 61′ N, 12° E", "not a number of degrees"),
        ("45.5° 30′ N, 12° E", "not a number of degrees"),
        ("45N 12S", "not a longitude"),
        ("-45N 12E", "disagree"),
        ("95, 95", "beyond 90"),
        ("45° 26′", "not a position"),
        ("45,4375", "not a position"),
        ("about 45, 12", "not a"),
        ("https://maps.app.goo.gl/abc", "holds no position"),
        ("1" * 10_000, "too long"),
    ],
)
def test_what_could_be_misread_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        parse_position(text)


@hypothesis.given(st.floats(-180, 180), st.floats(-90, 90))
def test_a_position_survives_being_shown(x, y):
    assert parse_position(in_degrees((x, y))) == pytest.approx((x, y), abs=1e-5)


@hypothesis.given(st.text("0123456789 .,;°'\"NSEWO-:/latdm", max_size=30))
def test_any_text_is_a_position_or_a_clear_error(text):
    try:
        shape = parse_shape(text)
    except ValueError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert shape is None or check_geometry(shape) is None


def test_the_national_grid_is_shifted_to_our_datum():
    found = coordinate_system("urn:ogc:def:crs:EPSG::27700").position(412200, 142200)
    assert found == pytest.approx([-1.8268, 51.1789], abs=1e-4)


@pytest.mark.parametrize(
    "definition",
    [
        "EPSG:99999",
        "+proj=longlat +nadgrids=elsewhere",
        'GEOGCS["x",EXTENSION["PROJ4","+nadgrids=elsewhere"]]',
    ],
)
def test_a_system_is_a_code_or_plain_wkt(definition):
    with pytest.raises(ValueError, match="not a coordinate system"):
        coordinate_system(definition)


def test_near_takes_any_spelling_and_a_bare_pair_stays_longitude_first(db, client):
    applied(new_place(), new_location(at=(12.5, 41.9)))
    for near, count in (("41° 54′ N, 12° 30′ E", 1), ("12.5,41.9", 1), ("41.9,12.5", 0)):
        assert len(client.get("/api/places/", {"near": near}).json()["features"]) == count
