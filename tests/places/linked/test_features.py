"""Reading other projects' LPIF, LPF and GeoJSON."""

import hypothesis
import orjson
import pytest
from hypothesis import strategies as st

from curation.records.vocabularies.models import Term
from curation.services.exchange.formats import ReadOptions
from places.models import Name, Place
from tests.places.helpers import edit, problems, run_import, stored
from tests.places.linked.helpers import (
    URI,
    accepted,
    altered,
    export,
    features,
    lpf,
    point,
    said,
    span,
    then_emptied,
)

FIRST = "1000000001"
RING = [[0, 0], [1, 0], [1, 1], [0, 0]]


def names(*toponyms):
    return [{"toponym": toponym} for toponym in toponyms]


def toponyms():
    return [name["toponym"] for name in features()[0]["names"]]


def test_loose_lpf_loads_and_its_extras_are_written_back(load_features):
    link = {"type": "closeMatch", "identifier": "wd:Q220", "certainty": "less-certain"}
    given = lpf(properties={"fclasses": "A", "pop": 0}, links=[link], note={"by": "x"})
    report = accepted(load_features(given))
    assert [note.column for note in report.warnings] == ["properties.fclasses"]
    [written], [draft] = features(), features("lpif")
    assert written["properties"] == {"title": "Roma", "ccodes": ["IT"], "fclasses": ["A"], "pop": 0}
    assert written["links"] == [{"type": "exactMatch", "identifier": URI}, link]
    assert "when" not in written
    assert written["note"] == draft["note"] == {"by": "x"}
    assert draft["properties"]["pop"] == 0


@pytest.mark.parametrize(
    "content",
    [
        orjson.dumps(lpf()),
        orjson.dumps([lpf()]),
        orjson.dumps(lpf()) + b"\n\n" + orjson.dumps(lpf()),
        orjson.dumps({"features": [{k: v for k, v in lpf().items() if k != "type"}]}),
    ],
    ids=["single feature", "bare list", "JSON Lines", "no types"],
)
def test_any_container_is_read(load, content):
    accepted(load(content))
    assert toponyms() == ["Roma"]


def test_plain_geojson_loads_and_is_not_created_twice(load_features):
    plain = {"type": "Feature", "properties": {"NAME": "Ostia", "depth": 3}, "geometry": point()}
    accepted(load_features(plain))
    assert features()[0]["properties"] == {"title": "Ostia", "ccodes": ["IT"], "depth": 3}
    assert accepted(load_features(plain)).changeset is None


def test_every_feature_that_has_no_single_reading_is_named(load_features):
    report = load_features(
        {"@id": f"{URI}1", "type": "Feature", "properties": {"depth": 3}, "geometry": point()},
        lpf(f"{URI}2", geometry=point(41.9, 120)),
        lpf(f"{URI}3", when=span("1600 or so")),
        "Roma",
        lpf(f"{URI}5"),
    )
    assert problems(report) == [(1, "properties.title"), (2, "geometry"), (3, "when"), (4, None)]
    assert "longitude comes first" in said(report.errors)
    assert not Place.objects.exists()


def test_skipping_invalid_features_leaves_none_of_their_names(load_features):
    bad = lpf(f"{URI}2", "Veii", geometry=point(41.9, 120))
    load_features(lpf(), bad, skip_invalid=True)
    assert list(Name.objects.values_list("title", flat=True)) == ["Roma"]


def test_coordinates_in_an_unknown_system_are_refused(load):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::99999"}}
    report = load(orjson.dumps({"type": "FeatureCollection", "crs": crs, "features": [lpf()]}))
    assert problems(report) == [(None, "crs")]


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ({"type": "Point", "coordinates": [[12.5, 41.9]]}, point()),
        ({"type": "point", "coordinates": ["12.5", "41.9"]}, point()),
        ({"coordinates": [12.5, 41.9]}, point()),
        ({"type": "Polygon", "coordinates": RING[:3]}, {"type": "Polygon", "coordinates": [RING]}),
    ],
)
def test_geometry_with_one_reading_is_repaired_with_a_warning(load_features, given, read):
    report = accepted(load_features(lpf(geometry=given)))
    assert {note.column for note in report.warnings} == {"geometry"}
    assert stored(f"{FIRST}/location", "location").document["geometry"] == read


def test_wkt_stands_in_for_coordinates(load_features):
    accepted(load_features(lpf(geometry={"type": "Point", "geo_wkt": "POINT(12.5 41.9)"})))
    assert features()[0]["geometry"]["coordinates"] == [12.5, 41.9]


@pytest.mark.parametrize("member", ["null", None, {"type": "Point", "coordinates": []}])
def test_each_spelling_of_an_unknown_location_is_read(load_features, member):
    accepted(load_features(lpf(geometry={"type": "GeometryCollection", "geometries": [member]})))
    assert features()[0]["geometry"] is None


@pytest.mark.parametrize(
    ("when", "read"),
    [
        ({"timespans": [{"start": 1542, "end": -1}]}, span("1542")),
        ({"timespans": [{"start": -1, "end": -1}]}, None),
        ({"timespans": [{"start": -50, "end": -1}]}, span("-0050", "-0001")),
        ({"timespan": {"start": "-330", "end": "640"}}, span("-0330", "0640")),
        ({"start": {"in": "1600"}, "end": {"in": "1700"}}, span("1600", "1700")),
        (span("0250", "0100"), span("0100", "0250") | {"label": "given as 0250 to 0100"}),
    ],
)
def test_dates_with_one_reading_are_repaired_with_a_warning(load_features, when, read):
    assert accepted(load_features(lpf(when=when))).warnings
    assert stored(FIRST).document["when"] == read


def test_missing_end_keeps_its_meaning_between_the_formats(load_features):
    draft = {"@id": f"{URI}2", "properties": {"title": "Veii"}, "namings": names("Veii")}
    accepted(load_features(lpf(when=span("1600")), draft | {"when": span("1600")}))
    assert [f["when"] for f in features("lpif")] == [span("1600", "1600"), span("1600")]
    open_ended = {"timespans": [{"start": {"in": "1600"}, "end": {"earliest": "1600"}}]}
    assert [f["when"] for f in features()] == [span("1600", "1600"), open_ended]


def test_what_our_model_has_no_room_for_is_kept_as_unread(load_features):
    given = lpf(properties={"ccodes": ["it", "Latium"]}, names=[{"when": span("1600")}, "Roma"])
    accepted(load_features(given))
    [written] = features()
    assert written["properties"]["ccodes"] == ["IT"]
    assert written["unread"] == {"names": [{"when": span("1600")}], "properties.ccodes": ["Latium"]}


def test_types_are_found_by_link_and_keep_the_sources_words(load_features):
    village = {"identifier": "aat:300008372", "label": "village"}
    pueblo = village | {"sourceLabels": [{"label": "Pueblo", "lang": "es"}]}
    dated = [pueblo | {"when": span("1701", "1750")}, village | {"when": span("1751", "1808")}]
    town = {"identifier": "wd:Q3957", "label": "town"}
    accepted(load_features(lpf(types=[*dated, town])))
    assert features()[0]["types"] == [*dated, town]
    assert stored(FIRST).document["types"] == ["village", "town-1"]
    assert Term.objects.get(key="town-1").reviewed is False


def test_relations_keep_their_kind_dates_and_sources(load_features):
    details = {"when": span("1600", "1700"), "certainty": "uncertain"}
    details["citations"] = [{"label": "Atlas", "year": "1635", "page": 4}]
    relations = [
        {"relationType": "gvp:broaderPartitive", "relationTo": "wd:Q38", "label": "Italy"}
        | details,
        {"relationType": "gvp:tgn3000_related_to", "relationTo": "wd:Q1"},
        {"relationType": "gvp:tgn3101_near-adjacent_to", "relationTo": "wd:Q2"} | details,
    ]
    accepted(load_features(lpf(relations=relations)))
    assert features()[0]["relations"] == relations
    document = stored(FIRST).document
    assert [len(document[name]) for name in ("parents", "connections", "relations")] == [1, 1, 1]


def test_relation_to_a_later_feature_leads_to_the_place_it_makes(load_features):
    part_of = [{"relationType": "gvp:broaderPartitive", "relationTo": f"{URI}2"}]
    accepted(load_features(lpf(relations=part_of), lpf(f"{URI}2", "Latium")))
    assert stored(FIRST).document["parents"][0]["place"] == "1000000002"


def test_second_run_changes_nothing_though_the_parent_has_come_since(load_features):
    child = lpf(relations=[{"relationType": "gvp:broaderPartitive", "relationTo": f"{URI}2"}])
    for given in (child, lpf(f"{URI}2", "Latium")):
        accepted(load_features(given))
    assert accepted(load_features(child)).changeset is None


def test_full_uri_is_one_place_from_any_source_and_a_bare_id_is_not(load_features):
    for source, title in (("a", "Roma"), ("b", "Rome")):
        accepted(load_features(lpf(title=title), lpf("1", title), source=source))
    assert sorted(Place.objects.values_list("title", flat=True)) == ["Roma", "Rome", "Rome"]


def test_repeated_id_that_differs_keeps_both_places(load_features):
    twins = (lpf(), lpf(), lpf(title="Veii"), lpf(title="Gabii"))
    report = accepted(load_features(*twins))
    assert [note.row for note in report.warnings] == [2, 3, 4]
    assert [f["properties"]["title"] for f in features()] == ["Roma", "Veii", "Gabii"]
    assert accepted(load_features(*twins)).changeset is None


def test_corrected_file_changes_the_one_name_and_keeps_the_editors_work(load_features):
    accepted(load_features(lpf(names=names("Roma", "Urbs Aeterma", "Rom"))))
    edit(f"{FIRST}/urbs-aeterma", "name", periods=["roman"])
    edit(FIRST, title="Rome")
    report = accepted(load_features(lpf(names=names("Urbs Aeterna", "Rom", "Roma"))))
    assert altered(report) == [("name", f"{FIRST}/urbs-aeterma")]
    name = stored(f"{FIRST}/urbs-aeterma", "name").document
    assert (name["attested"], name["periods"]) == ("Urbs Aeterna", ["roman"])
    assert stored(FIRST).document["title"] == "Rome"


def test_name_that_a_source_drops_is_withdrawn_and_can_come_back(load_features):
    for given in (["Roma", "Urbs"], ["Roma"], ["Roma", "Urbs"]):
        accepted(load_features(lpf(names=names(*given))))
        assert toponyms() == given
    assert Name.objects.count() == 2


def test_name_that_an_editor_withdrew_is_not_brought_back(load_features):
    given = lpf(names=names("Roma", "Urbs"))
    accepted(load_features(given))
    edit(f"{FIRST}/urbs", "name", status="withdrawn")
    assert accepted(load_features(given)).changeset is None


def test_absent_member_leaves_its_value_and_an_empty_one_clears_it(load_features):
    accepted(load_features(lpf(descriptions=[{"value": "A city."}])))
    assert accepted(load_features(lpf())).changeset is None
    accepted(load_features(lpf(descriptions=[])))
    assert stored(FIRST).document["description"] == ""


def test_queries_grow_with_batches_not_features(load_features, django_assert_max_num_queries):
    many = [lpf(f"{URI}/{number}", f"Place {number}") for number in range(120)]
    for _ in range(2):
        with django_assert_max_num_queries(110):
            accepted(load_features(*many))


def test_files_in_both_dialects_may_share_a_place(db, tmp_path):
    draft = {"@id": URI, "properties": {"title": "Roma"}, "namings": names("Roma")}
    for name, given in (("a.json", draft), ("b.json", lpf())):
        (tmp_path / name).write_bytes(orjson.dumps(given))
    assert accepted(run_import(tmp_path, options=ReadOptions())).counts["created"] == 3


KEYS = """@id id type properties title names namings toponym lang types identifier label when
    timespans start end in earliest periods uri duration geometry geometries coordinates geowkt
    relations relationType relationTo parthood parent links related see_also citations citation year
    descriptions value depictions record holds version attestation sourceLabels ccode ccodes
    fclasses certainty unread approximation whens relation_to description 0"""
WORDS = ["", "Roma", "1600", "-1", "Point", "Polygon", "null", "wd:Q1", "closeMatch", "en", "a\nb"]
# Each example is a whole import.
EXAMPLES = hypothesis.settings().max_examples // 4
json_values = st.recursive(
    st.sampled_from([None, True, -1, 0, 1.5, 10**12, *WORDS]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=4)
    ),
    max_leaves=8,
)
RICH = lpf(
    when=span("1600") | {"periods": [{"name": "P"}]},
    names=[{"toponym": "Roma", "citations": [{"label": "Atlas"}], "when": span("1600")}],
    types=[{"label": "town", "sourceLabels": [{"label": "urbs"}]}],
    links=[{"type": "closeMatch", "identifier": "wd:Q220"}],
    relations=[{"relationType": "gvp:broaderPartitive", "relationTo": "wd:Q38"}],
    descriptions=[{"value": "A city."}],
    depictions=[{"@id": "wd:Q5"}],
)


def objects_in(value):
    if isinstance(value, dict):
        yield value
    for inner in value.values() if isinstance(value, dict) else value:
        if isinstance(inner, dict | list):
            yield from objects_in(inner)


@hypothesis.settings(suppress_health_check=list(hypothesis.HealthCheck), max_examples=EXAMPLES)
@hypothesis.given(st.data(), st.sampled_from([None, "lpif", "lpf"]))
def test_any_damage_gives_an_error_or_a_place_that_can_be_written(load_features, data, own):
    with then_emptied():
        feature = orjson.loads(orjson.dumps(RICH))
        if own:
            accepted(load_features(feature))
            [feature] = features(own)
        for _ in range(3):
            target = data.draw(st.sampled_from(list(objects_in(feature))))
            key = data.draw(st.sampled_from([*target, *target, *KEYS.split()]))
            target[key] = data.draw(json_values)
        report = load_features(feature)
        assert report.refused or features()[0]["properties"]["title"]
        assert report.refused or export("lp-tsv")[0].count(b"\n") > 1
