import pytest

from curation.ground.links import canonical_link


@pytest.mark.parametrize(
    ("short", "spelling"),
    [
        ("wd:Q84", "https://www.wikidata.org/wiki/Q84"),
        ("tgn:7011944", "http://vocab.getty.edu/page/tgn/7011944"),
        ("gn:2657780", "http://www.geonames.org/2657780/"),
        ("gn:2657780", "https://www.geonames.org/2657780/abingdon.html"),
        ("pl:579885", "http://pleiades.stoa.org/places/579885#this"),
    ],
)
def test_spellings_of_one_link_are_equal(short, spelling):
    assert canonical_link(spelling) == canonical_link(short)


def test_name_of_a_pleiades_place_is_not_the_place():
    name = "https://pleiades.stoa.org/places/579885/athenai#this"
    assert canonical_link(name) != canonical_link("pl:579885")
