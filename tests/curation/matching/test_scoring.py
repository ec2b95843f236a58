from dataclasses import replace

import pytest

from curation.services.matching.links import identity
from curation.services.matching.profiles import Profile
from curation.services.matching.scoring import compare, is_safe

ABINGDON = Profile(names=("Abingdon",), point=(-1.28, 51.67), countries=("GB",))
BACON = Profile(names=("Roger Bacon",), born=(1220, 1220), died=(1292, 1292))


def texts(comparison):
    return [r.text.replace("\u2068", "").replace("\u2069", "") for r in comparison.reasons]


def test_each_piece_of_evidence_is_a_sentence():
    other = Profile(names=("Абингдон",), point=(-1.28, 51.68), countries=("GB",))
    name, distance = texts(compare(ABINGDON, other))
    assert name.startswith("“Abingdon” and “Абингдон” are 9")
    assert name.endswith("% alike, across Latin and Cyrillic script")
    assert distance == "They are 1 km apart"


def test_a_near_misspelling_beats_a_distant_namesake():
    near = Profile(names=("Abington",), point=(-1.29, 51.67))
    distant = Profile(names=("Abingdon",), point=(-81.97, 36.71))
    assert compare(ABINGDON, near).score > 90
    assert compare(ABINGDON, distant).score < 20


def test_distance_is_measured_across_the_antimeridian():
    east, west = Profile(point=(179.99, 0)), Profile(point=(-179.99, 0))
    assert texts(compare(east, west)) == ["They are 2 km apart"]


def test_dates_tell_namesakes_apart():
    assert texts(compare(BACON, BACON))[1:] == ["Both were born in 1220", "Both died in 1292"]
    assert compare(BACON, replace(BACON, born=(1561, 1561), died=(1626, 1626))).score < 10


def test_a_shared_century_counts_for_less_than_a_shared_year():
    vague = replace(BACON, born=(1201, 1300), died=None)
    assert compare(BACON, vague).score < compare(BACON, replace(BACON, died=None)).score


def test_a_link_shared_by_unlike_names_is_likely_wrong():
    def linked(name):
        return Profile(names=(name,), links=("Wikidata Q1",))

    wrong = compare(linked("Arcadius"), linked("Roger Bacon"))
    right = compare(linked("André of Neufchâteau"), linked("Andreas de Novo Castro"))
    assert (wrong.likely_wrong_link, right.likely_wrong_link) == (True, False)
    assert wrong.score < right.score
    assert not is_safe(wrong, None)


def test_a_link_shared_by_unlike_names_at_one_spot_is_believed():
    york = Profile(names=("York",), links=("Wikidata Q1",), point=(-1.08, 53.96))
    assert not compare(york, replace(york, names=("Eboracum",))).likely_wrong_link


def test_different_records_of_one_authority_count_against():
    one, other = (replace(BACON, links=(f"Wikidata Q{n}",)) for n in (1, 2))
    assert "They link to different records in Wikidata" in texts(compare(one, other))
    assert not is_safe(compare(one, other), None)


def test_a_match_is_not_safe_with_a_close_rival():
    same = compare(Profile(names=("Abingdon",)), ABINGDON)
    assert is_safe(same, None)
    assert not is_safe(same, same)


def test_a_short_name_in_another_script_is_safe_only_with_more_evidence():
    tyre = Profile(names=("צור",), point=(35.2, 33.27))
    assert not is_safe(compare(Profile(names=("صور",)), tyre), None)
    assert is_safe(compare(Profile(names=("صور",), point=(35.2, 33.28)), tyre), None)


def test_nearness_alone_is_never_safe():
    assert not is_safe(compare(Profile(point=ABINGDON.point), ABINGDON), None)


@pytest.mark.parametrize(
    ("expected", "uris"),
    [
        (
            "Wikidata Q42",
            "wd:Q42 http://www.wikidata.org/entity/Q42 https://www.wikidata.org/wiki/Q42 "
            "https://www.wikidata.org/wiki/Special:EntityData/Q42.json",
        ),
        ("GeoNames 2657780", "gn:2657780 https://sws.geonames.org/2657780/"),
        ("Pleiades 79288", "pl:79288 https://pleiades.stoa.org/places/79288#this"),
        ("example.org/a", "http://example.org/a https://www.example.org/a/"),
    ],
)
def test_the_spellings_of_a_link_have_one_identity(expected, uris):
    assert {identity(uri) for uri in uris.split()} == {expected}
