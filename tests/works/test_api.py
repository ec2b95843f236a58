"""Citations in published JSON and on pages, and what becomes of them when a work changes."""

from urllib.parse import parse_qs

import orjson
import pytest
from django.core.checks import run_checks
from lxml import html

from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from curation.services.merging.merger import merge_records
from curation.services.merging.pairs import pair_of
from tests.graffiti.helpers import Site
from tests.graffiti.samples import PUBLISHABLE
from tests.guarantees.sampling import exported as exported_all
from tests.places.helpers import (
    EDIT,
    applied,
    edit,
    exported,
    feature,
    fetch,
    found,
    new_name,
    new_place,
    run_import,
    stored,
)
from tests.works.helpers import new_work
from works.fields import cite

pytestmark = pytest.mark.usefixtures("cited")

ROUTES = ("/api/places/1/", "/api/places/1/?format=lpf", "/places/1", "/places/2")


def test_a_feature_cites_the_work_in_each_place(client, settings):
    expected = {
        "label": "Fable 2000, An Invented Atlas, p. 41",
        "@id": "https://example.org/41",
        "year": "2000",
        "work": f"{settings.CURATION_BASE_URL}/works/atlas",
        "locator": "p. 41",
        "purpose": "evidence",
        "link": "https://example.org/41",
    }
    lpif, lpf = feature(client), fetch(client, "/api/places/1/", format="lpf")
    holders = (lpif, lpif["namings"][0], lpf, lpf["names"][0], lpf["geometry"], lpf["relations"][0])
    assert [holder["citations"] for holder in holders] == [[expected]] * 6
    assert (found(client, cites="atlas"), found(client, cites="secret")) == (["1"], [])


def test_correcting_a_work_corrects_all_that_cites_it_and_a_draft_is_never_shown(client):
    applied(new_place("3"), new_name("3/only", cites=[cite("atlas")]))
    edit("atlas", "work", title="A Corrected Atlas")
    for route in (*ROUTES, "/api/places/3/"):
        text = client.get(route).text
        assert "A Corrected Atlas" in text and "Unveiledword" not in text and "p. 9" not in text
    edit("secret", "work", status="published")
    edit("atlas", "work", status="draft")
    for route in ROUTES:
        text = client.get(route).text
        assert "Unveiledword" in text and "Atlas" not in text


def test_a_page_formats_it_for_readers_and_for_zotero(client):
    edit("atlas", "work", publisher="<b>Fabel", publisher_place="Köln", isbn="0306406152")
    [entry] = html.fromstring(client.get("/places/1").text).xpath("//ul[@class='references']/li")
    words = "Fable, Ann 2000, An Invented Atlas. Köln: <b>Fabel. p. 41 evidence"
    assert (entry.text_content(), entry.findtext(".//i")) == (words, "An Invented Atlas")
    assert entry.xpath(".//a/@href") == ["/works/atlas", "https://example.org/41"]
    coins = parse_qs(entry.xpath(".//span[@class='Z3988']/@title")[0])
    assert (coins["rft.btitle"], coins["rft.au"]) == (["An Invented Atlas"], ["Fable, Ann"])


def test_the_site_chooses_the_style(client, settings, tmp_path):
    settings.CURATION_CITATION_STYLE = "harvard-cite-them-right"
    assert "Fable, A. (2000)" in client.get("/works/atlas").text and not run_checks(tags=["site"])
    (path := tmp_path / "broken.csl").write_text("<style")
    settings.CURATION_CITATION_STYLE = str(path)
    assert [error.id for error in run_checks(tags=["site"])] == ["works.E001"]
    assert "Fable 2000, An Invented Atlas" in client.get("/places/1").text


def test_a_works_page_lists_what_cites_it_but_for_drafts(client):
    atlas = [cite("atlas")]
    applied(
        new_place("3", status="draft"),
        new_name("3/published", cites=atlas),
        new_place("4"),
        new_name("4/draft", cites=atlas, status="draft"),
        Change(
            "person",
            "bo",
            {"title": "Bo", "events": [{"role": "teaching", "cites": atlas}]},
            expect=Expect.NEW,
        ),
    )
    page = html.fromstring(client.get("/works/atlas").text)
    assert page.xpath("//section[contains(h2, 'that cite it')]//a/@href") == [
        "/places/1",
        "/people/bo",
    ]
    [citation] = fetch(client, "/api/people/bo/")["curation:citation"]
    assert citation["curation:about"] == "event: teaching"
    assert "An Invented Atlas" in client.get("/people/bo").text


def test_merging_two_works_redirects_their_citations_until_it_is_undone(client):
    applied(new_work("twin", title="Twin"), new_name("2/a", cites=[cite("twin"), cite("atlas")]))
    works, keys = record_type("work"), ["atlas", "twin"]
    state = pair_of(works, keys, "twin").state
    merge = merge_records(works, keys, keep="twin", state=state, answers={}, editor=None)
    assert stored("2/a", "name").document["cites"] == [cite("twin")]
    assert all("Twin" in client.get(route).text for route in ROUTES)
    changeset = Changeset.objects.get(pk=merge.changeset)
    assert not apply(undo_of(changeset), Intent(channel=Channel.UNDO, undoes=changeset)).refused
    assert stored().document["connections"][0]["cites"][0]["work"] == "atlas"


@pytest.mark.parametrize(
    ("cites", "advice"),
    [([cite("none")], "no work"), ([cite("atlas", purpose="x")], "one of"), (["a"], "has a work")],
)
def test_a_wrong_citation_is_refused(cites, advice):
    assert advice in apply([Change("place", "2", {"cites": cites})], EDIT).errors[0].message


@pytest.mark.parametrize("name", ["lpif", "lpf"])
def test_an_edited_export_keeps_the_citations_that_it_could_not_show(tmp_path, name):
    collection = orjson.loads(exported(name))
    edit("atlas", "work", title="Corrected since")
    edit("secret", "work", status="published")
    place = collection["features"][0]
    place["citations"][0]["locator"] = "p. 42"
    (place.get("names") or place["namings"])[0]["citations"] = [{"label": "In free text"}]
    (path := tmp_path / "edited.json").write_bytes(orjson.dumps(collection))
    assert run_import(path).counts["updated"] == 2
    assert [c["locator"] for c in stored().document["cites"]] == ["p. 9", "p. 42"]
    name = stored("1/roma", "name").document
    assert (name["cites"], name["citations"][0]["label"]) == (
        [cite("secret", "p. 9")],
        "In free text",
    )


@pytest.mark.parametrize("name", ["scta", "lpeople", "lp-tsv", "overlay-places", "overlay-names"])
def test_formats_that_do_not_carry_citations_leave_them_alone(tmp_path, name):
    atlas = [cite("atlas")]
    person = {"title": "Bo", "cites": atlas, "names": [{"value": "Boz", "cites": atlas}]}
    applied(Change("person", "bo", person, expect=Expect.NEW))
    (path := tmp_path / "export").write_bytes(exported_all(name))
    edit("atlas", "work", title="Corrected since")
    report = run_import(path)
    assert (report.errors, report.changeset) == ([], None)


def test_a_graffito_cites_in_every_output_and_its_files_come_back(client, tmp_path):
    site, cites = Site(tmp_path), [cite("atlas", "tav. 3", "evidence"), cite("secret")]
    site.add("G-1", PUBLISHABLE, status="published", cites=cites)
    item = fetch(client, "/api/graffiti/G-1/")
    assert [(c["workId"], c["title"]) for c in item["cites"]] == [
        ("atlas", "Fable 2000, An Invented Atlas, tav. 3")
    ]
    assert len(fetch(client, "/api/graffiti/", cites="atlas")["results"]) == 1
    for route in ("/graffiti/G-1", "/api/graffiti/G-1/?format=epidoc"):
        text = client.get(route).text
        assert "An Invented Atlas" in text and "tav. 3" in text and "Unveiledword" not in text
    assert "/graffiti/G-1" in client.get("/works/atlas").text

    item["cites"][0]["locator"] = "tav. 4"
    (path := tmp_path / "item.json").write_bytes(orjson.dumps(item))
    assert not run_import(path).refused
    assert site.document("G-1")["cites"] == [cite("atlas", "tav. 4", "evidence"), cite("secret")]
