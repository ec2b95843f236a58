"""The ways in which published files depart from LPF. The records are invented."""

import pytest

from curation.records.vocabularies.models import Term
from tests.places.helpers import stored
from tests.places.linked.helpers import accepted, features, lpf, point, said, span

FIRST = "1000000001"
LINK = {"type": "closeMatch", "identifier": "wd:Q220"}
IMAGE = "https://images.example.org/map"
PART_OF = {"relationType": "gvp:broaderPartitive", "relationTo": "wd:Q38"}


def plain(**properties):
    return {"type": "Feature", "properties": properties, "geometry": point()}


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ({"links": {"0": LINK, "2": None}}, {"links": [LINK]}),
        ({"links": [{"type": "closeMatch", "identifer": "wd:Q220"}]}, {"links": [LINK]}),
        (
            {"related": [{"relation_type": "gvp:broaderPartitive", "relation_to": "wd:Q38"}]},
            {"relations": [PART_OF]},
        ),
        (
            {"whens": [span("1600", "1600"), span("1700", "1700") | {"label": "twice"}]},
            {"when": {"timespans": ["1600", "1700"], "label": "twice"}},
        ),
        (
            {"when": {"timespans": [{"start": {"in": "1600"}}, {"end": {"in": "1650"}}]}},
            {"when": span("1600", "1650")},
        ),
        (
            {"when": span("12 March 1850", "1851-03-12T10:00Z")},
            {"when": span("1850-03-12", "1851-03-12")},
        ),
        ({"names": [{"toponym": "Roma", "lang": "null"}]}, {}),
        ({"properties": {"Description": ["A city."]}}, {"descriptions": [{"value": "A city."}]}),
        ({"geometry": point(180.00000000000006, 65)}, {"geometry": point(180, 65)}),
    ],
)
def test_other_spelling_gives_the_same_place_as_the_right_one(load_features, given, meant):
    def written(feature):
        links = feature["links"][1:]
        shared = {k: v for k, v in feature.items() if k not in ("@id", "record", "links")}
        return shared, links

    accepted(load_features(lpf("wd:Q1", **given), lpf("wd:Q2", **meant)))
    loose, right = features()
    assert written(loose) == written(right)
    assert stored(f"{FIRST}/roma", "name").document["language"] == ""


@pytest.mark.parametrize(
    ("given", "unread"),
    [
        (
            {"depictions": [{"@id": IMAGE, "title": "North"}, {"@id": IMAGE, "title": "South"}]},
            {"depictions": [{"@id": IMAGE, "title": "South"}]},
        ),
        (
            {"links": [LINK, LINK | {"label": "Rome"}, LINK | {"label": "Rom"}]},
            {"links": [LINK | {"label": "Rom"}]},
        ),
        ({"links": [LINK | {"@id": "gn:3169070"}]}, {"links": [{"@id": "gn:3169070"}]}),
        (
            {"geometry": point(geo_wkt="LINESTRING(0 0, 1 1)")},
            {"geometry": [{"geowkt": "LINESTRING(0 0, 1 1)"}]},
        ),
        (
            {"types": [{"label": "port", "when": span("1600") | {"citations": [{"label": "A"}]}}]},
            {"types": [[{"label": "A"}]]},
        ),
        (
            {"types": [{"label": "port", "sourceLabels": [{"label": "portus", "page": 4}]}]},
            {"types": [{"label": "portus", "page": 4}]},
        ),
        ({"names": [{"toponym": "Roma", "record": "f. 4r"}]}, {"names": ["f. 4r"]}),
    ],
)
def test_second_value_that_has_no_room_is_kept_with_a_warning(load_features, given, unread):
    assert "unread" in said(accepted(load_features(lpf(**given))).warnings)
    assert features()[0]["unread"] == unread


def test_type_of_pleiades_is_our_type_of_that_key(load_features):
    identifier = "https://pleiades.stoa.org/vocabularies/place-types/mountain"
    accepted(load_features(lpf(types=[{"identifier": identifier, "label": "mountain"}])))
    assert stored(FIRST).document["types"] == ["mountain"]
    assert not Term.objects.filter(reviewed=False).exists()


def test_map_names_the_properties_that_hold_the_title_and_the_id(load_features):
    given = plain(latin="Ostia", about={"code": "OS1"})
    mapping = {"latin": "title", "about.code": "id"}
    accepted(load_features(given, mapping=mapping))
    accepted(load_features(plain(latin="Ostia", about={"code": "OS1"}, depth=3), mapping=mapping))
    [written] = features()
    assert written["properties"].items() >= {"title": "Ostia", "depth": 3}.items()


def test_property_that_a_mapped_one_displaces_is_kept(load_features):
    accepted(load_features(plain(latin="Ostia", title="Plate 4"), mapping={"latin": "title"}))
    kept = {"title": "Ostia", "ccodes": ["IT"], "latin": "Ostia", "title_given": "Plate 4"}
    assert features()[0]["properties"] == kept
