import pytest

from curation.ground.countries import country_names
from curation.ground.country_outlines import countries_at, lie_in
from curation.ground.distances import kilometres_between


@pytest.mark.parametrize(
    ("position", "codes"),
    [
        pytest.param((22.5, 38.48), ["GR"], id="Delphi"),
        pytest.param((27.5, -29.3), ["LS"], id="an enclave"),
        pytest.param((12.453, 41.903), ["VA", "IT"], id="smaller than the grid"),
        pytest.param((-52.6, 4.5), ["GF", "FR"], id="overseas"),
        pytest.param((-179.9, 66.9), ["RU"], id="past the antimeridian"),
        pytest.param((0, -89), ["AQ"], id="round the pole"),
        pytest.param((34.85, 32.5), ["IL"], id="off Caesarea"),
        pytest.param((27.35, 36.99), ["TR"], id="nearer Bodrum than Kos"),
        pytest.param((18.5, 35), [], id="the open sea"),
    ],
)
def test_countries_at_a_position(position, codes):
    assert countries_at([position * 2]) == [codes]


def test_a_harbour_has_its_country_only_by_the_allowance():
    assert countries_at([(34.85, 32.5) * 2], offshore_km=0) == [[]]


def test_a_box_has_every_country_that_it_touches():
    assert countries_at([(-8, 40, -5, 41), (18, 35, 19, 36)]) == [["PT", "ES"], []]


def test_every_code_has_an_outline():
    [everywhere] = countries_at([(-180, -90, 180, 90)])
    assert set(everywhere) == set(country_names())


@pytest.mark.parametrize(
    ("position", "stated", "is_accepted"),
    [
        pytest.param((7.75, 48.58), ["DE"], True, id="Strasbourg is on the border"),
        pytest.param((7.36, 48.74), ["DE"], False, id="Saverne is not"),
        pytest.param((7.36, 48.74), ["DE", "FR"], True, id="the second country"),
        pytest.param((34.3, 32.5), ["IL"], True, id="a wreck in its waters"),
        pytest.param((32.9, 33), ["IL"], False, id="beyond them"),
        pytest.param((-45, 70), ["DK"], True, id="Greenland"),
        pytest.param((10, 56.2), ["GL"], False, id="but not the other way"),
        pytest.param((33.49, 44.61), ["UA"], True, id="Chersonesos"),
        pytest.param((33.9, 35.18), ["CY"], True, id="Salamis"),
    ],
)
def test_what_counts_as_lying_in_a_country(position, stated, is_accepted):
    assert lie_in([position * 2], [stated]) == [is_accepted]


@pytest.mark.parametrize(
    ("one", "other", "km"),
    [
        ((0, 0, 2, 2), (1, 1, 1, 1), 0),
        ((0, 0, 2, 2), (1, 3, 1, 3), 111),
        ((10, 60, 10, 60), (12, 50, 13, 70), 111),
        ((179.5, 0, 179.5, 0), (-179.5, 0, -170, 0), 111),
    ],
)
def test_boxes_are_measured_from_edge_to_edge(one, other, km):
    assert round(kilometres_between(one, other)) == round(kilometres_between(other, one)) == km
