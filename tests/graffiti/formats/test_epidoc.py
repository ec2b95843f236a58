import io
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from lxml import etree

from curation.records.documents.changes import Change, Expect
from curation.records.documents.shapes import Snapshot, shape_of
from curation.services.demo import load_demo
from curation.services.publishing.publishers import Viewpoint
from graffiti.formats.epidoc.format import documents
from graffiti.models import Graffito
from tests.graffiti.editions import EDITIONS
from tests.graffiti.samples import EVERY_FIELD, PUBLISHABLE
from tests.places.helpers import applied, new_place

TEI = {"t": "http://www.tei-c.org/ns/1.0"}
# The rules that the schema states in Schematron, which lxml's Relax NG passes over.
BREACHES = (
    "//t:supplied//t:gap | //t:expan[not(.//t:ex)] | //t:ex[not(ancestor::t:expan)] | //t:abbr/t:ex"
)


@pytest.fixture(scope="module")
def check(real_data):
    schema = etree.RelaxNG(file=str(real_data / "schemas" / "epidoc" / "tei-epidoc.rng"))

    def check(content):
        root = etree.fromstring(content)
        assert schema.validate(root), f"{schema.error_log}\n{content.decode()}"
        assert root.xpath(BREACHES, namespaces=TEI) == [], content.decode()

    return check


def files(site):
    with zipfile.ZipFile(io.BytesIO(site.export("epidoc", "zip"))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def texts(content, path):
    found = etree.fromstring(content).xpath(path, namespaces=TEI)
    return [one if isinstance(one, str) else "".join(one.itertext()) for one in found]


def test_the_demo_the_sheets_and_odd_records_pass_the_schema(site, real_data, check):
    load_demo(photographs=True)
    for path in sorted((real_data / "vela").glob("*.xlsx")):
        site.load(path)
    site.load(real_data / "vela" / "original.csv", source="again")
    applied(Change("person", "ann", {"title": "Ann"}, expect=Expect.NEW))
    site.add("Full", EVERY_FIELD, people=[{"person": "ann", "role": "writer", "note": "Signed"}])
    site.add("Bare")
    site.add(
        "Odd",
        historical_date={"date": "29 feb 1700 AD"},
        states=[{"note": "<&>"}],
        frame={"depth": 0},
        external_ids=[{"scope": "a b"}],
        bibliography=[{"location": "https://example.org/a[1]%zz#b#é"}, {"location": "http://["}],
    )
    site.add("Old", historical_date={"date": "c. 44 BC ? --"})
    written = files(site)
    assert len(written) == Graffito.objects.count() > 20
    for content in (*written.values(), site.export("epidoc", "xml")):
        check(content)


@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(EDITIONS)
def test_any_edition_passes_the_schema(db, check, edition):
    shape = shape_of(Graffito)
    document = shape.updated(shape.blank, {"text": {"lines": edition[0]}})
    check(*documents([Snapshot("G-1", 1, document)], Viewpoint()))


def test_a_graffito_has_its_description_layers_and_bibliography(db, client):
    load_demo()
    response = client.get("/api/graffiti/DEMO_01-0001/?format=epidoc")
    assert response["Content-Type"].startswith("application/xml")
    expected = {
        "//t:support/*[not(self::t:p)]": ["jamb", "stone"],
        "//t:dimensions/*[@unit='cm']": ["24", "15.5"],
        "//t:rs[@type='execution']": ["engraving", "scratching"],
        "//t:origDate/@when": ["1683-10-07"],
        "//t:textLang/@*": ["la", "vec"],
        "//t:origPlace/t:placeName[@ref]": ["Venice"],
        "//t:provenance/@when": ["2021-03-04", "2023-05-04"],
        "//t:note[@target]/@type": ["comment", "comment", "chronology", "ligature", "ligature"],
        "//t:listBibl/t:bibl/t:title[1]": ["An invented survey of ship graffiti"],
    }
    assert {path: texts(response.content, path) for path in expected} == expected
    start, end = texts(response.content, "(//t:note[@target])[1]/@*[contains(name(), 'target')]")
    between = (
        f"//t:ab//text()[preceding::*[@xml:id='{start[1:]}']][following::*[@xml:id='{end[1:]}']]"
    )
    assert "".join(texts(response.content, between)) == "STELLA DEL MAR"


def test_the_api_names_no_draft_and_gives_past_versions(site, client):
    applied(new_place("1", title="Unveiled", status="draft"))
    site.add("G-1", PUBLISHABLE, status="published", place="1")
    then = Graffito.objects.get().modified.isoformat()
    site.save("G-1", {"text": {"lines": "NOVA"}})
    now, before = (
        client.get("/api/graffiti/G-1/", {"format": "epidoc", "at": at}).content
        for at in ("", then)
    )
    assert b"Unveiled" not in now
    assert [texts(c, "//t:ab")[0].strip() for c in (now, before)] == [
        "NOVA",
        "AVE MARIA GRATIA PLENA",
    ]


def test_each_id_has_a_file_of_its_own_inside_the_zip(site):
    for key in ("A-1", "a-1", "../x", "0003 BIS", "Città"):
        site.add(key)
    assert set(files(site)) == {"A-1.xml", "a-1-1.xml", "%2E.%2Fx.xml", "0003 BIS.xml", "Città.xml"}
