"""What we write as LPF, and whether other programs can read it and our LPIF."""

import orjson
import pytest
import rdflib
from pyld import jsonld

from curation.records.vocabularies.models import Term
from places.linked.context import CONTEXT
from places.linked.feature_classes import CLASS_OF_TYPE
from places.models import TYPES
from tests.places.helpers import applied, fetch, new_location, new_name, new_place
from tests.places.linked.helpers import BASE_URL, accepted, export, features, lpf, span, walk
from tests.places.linked.test_lp_tsv import FULL

pytestmark = pytest.mark.django_db
BOWTIE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}


def test_api_and_export_give_the_same_lpf(athens, client):
    athens()
    assert fetch(client, "/api/places/dump/", format="lpf")["features"] == features()
    assert fetch(client, "/api/places/1/", format="lpf")["names"] == features()[0]["names"]


def test_lpf_has_no_heights_line_breaks_or_drafts(athens):
    athens()
    athenae = features()[0]
    assert athenae["geometry"]["geometries"][1]["coordinates"] == [[23.6, 37.9], [23.7, 37.95]]
    assert athenae["descriptions"] == [{"value": "A city. In Attica."}]
    assert [(r["relationType"], r["relationTo"]) for r in athenae["relations"]] == [
        ("gvp:broaderPartitive", f"{BASE_URL}/places/2"),
        ("gvp:tgn3000_related_to", f"{BASE_URL}/places/2"),
        ("gvp:tgn3000_related_to", "wd:Q58976"),
    ]
    assert not any(word in export("lpf")[0].decode().lower() for word in ("secret", "unsure"))


def test_unlocated_undated_place_gets_no_invented_values():
    applied(new_place(title="Thule"))
    [feature] = features()
    assert (feature["geometry"], feature["names"]) == (None, [{"toponym": "Thule"}])
    assert feature.keys() == {"@id", "type", "properties", "names", "types", "geometry", "record"}


def test_private_tags_and_weeks_are_spelled_as_whg_takes_them():
    applied(new_place(when={"duration": "2W"}), new_name(attested="nwt", language="egy-mdcegyp"))
    [feature] = features()
    assert feature["when"] == {"timespans": [], "duration": "P14D"}
    assert (feature["names"][0]["lang"], feature["names"][0]["fullLang"]) == (
        "egy",
        "egy-x-mdcegyp",
    )


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"connections": [{"uri": "wd:Q1"}]}, "relations but no date"),
        ({"links": [{"type": "see_also", "uri": "http://localhost/1"}]}, "domain name"),
        ({"depictions": [{"uri": "https://a.example.org/1.jpg", "title": "A"}]}, "no licence"),
        ({"countries": ["PS"]}, "country code PS"),
        ({"when": span("-12000-03")}, "-12000-03"),
    ],
)
def test_export_names_each_place_that_whg_would_refuse(values, reason):
    applied(new_place(**values), new_place("2"))
    [line] = export("lpf")[1]
    assert f'{BASE_URL}/places/1 "Place 1"' in line
    assert reason in line


def test_export_names_a_polygon_that_crosses_itself():
    applied(new_place(), new_location(geometry=BOWTIE))
    assert "Self-intersection" in export("lpf")[1][0]


def test_feature_classes_are_given_only_for_shipped_types():
    shipped = Term.objects.filter(vocabulary=TYPES).values_list("key", flat=True)
    assert CLASS_OF_TYPE.keys() <= set(shipped)


@pytest.fixture(params=["lpif", "lpf"])
def dump(request, athens, load_rows, load_features):
    athens()
    relation = {"relationType": "gvp:x", "relationTo": f"{BASE_URL}/places/1", "label": "near"}
    names = [{"ethnonym": "Romani", "lang": "la-x-old"}]
    accepted(load_rows(FULL))
    accepted(load_features(lpf(relations=[relation], names=names, geometry=None)))
    return export(request.param, drafts=True)[0]


def test_every_key_has_a_term_and_a_files_own_keys_survive_expansion(dump):
    document = orjson.loads(dump) | {"@context": CONTEXT}
    keys = {key for key, _ in walk(document["features"], "features")}
    assert keys - CONTEXT.keys() == {"@id", "checked"}
    assert ("@value", "yes") in list(walk(jsonld.expand(document)))


@pytest.mark.filterwarnings("ignore:ConjunctiveGraph")
def test_rdflib_reads_the_dump(dump):
    document = orjson.loads(dump) | {"@context": CONTEXT}
    graph = rdflib.Graph().parse(data=orjson.dumps(document), format="json-ld")
    feature = rdflib.URIRef("https://purl.org/geojson/vocab#Feature")
    assert rdflib.URIRef(f"{BASE_URL}/places/1") in set(graph.subjects(rdflib.RDF.type, feature))
    assert rdflib.Literal("Ἀθῆναι") in set(graph.objects())


def test_gdal_reads_the_dump(dump, tmp_path):
    raw = pytest.importorskip("pyogrio.raw")
    (path := tmp_path / "places.json").write_bytes(dump)
    _, _, geometries, [titles] = raw.read(path, columns=["title"])
    assert list(titles) == [f["properties"]["title"] for f in orjson.loads(dump)["features"]]
    assert geometries[0] is not None


def test_leaflet_draws_both_dumps(athens, page):
    athens()
    page.goto("/healthz")
    page.add_script_tag(url="/static/leaflet/leaflet.js")
    count = """async (format) => {
        const dump = await (await fetch(`/api/places/dump/?format=${format}`)).json();
        const layer = L.geoJSON(dump);
        return [layer.getLayers().length, layer.getBounds().getNorth()];
    }"""
    assert [page.evaluate(count, name) for name in ("lpif", "lpf")] == [[2, 38], [2, 38]]
