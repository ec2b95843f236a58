import re

from django.core.management import call_command

from curation.records.documents.changes import Change, Expect
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from tests.graffiti.samples import EVERY_FIELD, PUBLISHABLE

KEY = "PROVA_01-0003 BIS"
URL = "/api/graffiti/PROVA_01-0003%20BIS/"


def save_place(**values):
    apply([Change("place", "7", values, expect=Expect.EITHER)], Intent(channel="form"))


def test_the_list_filters_published_graffiti(site, client):
    site.add(KEY, EVERY_FIELD)
    plain = {"support": {"type": "wall", "material": "brick"}, "text_note": {"text": "MAR<<CO>>"}}
    site.add("PLAIN", PUBLISHABLE, plain, status="published", historical_date={"date": "XV AD"})
    site.add("DRAFT", EVERY_FIELD, status="draft")
    expected = {
        ("PLAIN", KEY): "page_size=9 sestiere=Castello completeness=complete",
        ("PLAIN",): "support=muro material=brick,wood century=15 q=marco",
        (KEY,): "technique=engraving language=LAT century=XVIII q=gratia category=votive "
        "category=preghiera figure=sym year=1700",
        (): "century=16 tool=saw completeness=incomplete",
    }
    for titles, queries in expected.items():
        for query in queries.split():
            results = client.get(f"/api/graffiti/?{query}").json()["results"]
            assert tuple(item["title"] for item in results) == titles, query


def test_raw_cells_and_flagged_fragments_are_not_public_and_survive_the_apis_json(site, client):
    site.add(KEY, EVERY_FIELD)
    site.save(KEY, {"text": {"lines": "AVE GRATIA PLENA\n1683"}})
    response = client.get(URL)
    assert len(response.json()["parts"]) == 24
    assert "sheetCells" not in response.json()
    assert site.load(site.file(response.content)).actions["unchanged"] == 1


def test_the_link_to_a_place_shows_from_both_sides_while_both_are_public(site, client, settings):
    save_place(title="Venice")
    site.add(KEY, PUBLISHABLE, status="published", place="7")
    item = client.get(URL).json()
    assert item["place"] == {"uri": f"{settings.CURATION_BASE_URL}/places/7", "title": "Venice"}
    assert item["uri"] in client.get("/api/places/7/").content.decode()
    save_place(status="draft")
    assert "place" not in client.get(URL).json()
    assert client.get("/api/graffiti/?place=7").json()["results"] == []


def test_the_demo_has_a_drawn_photograph_and_each_download_is_named_for_what_it_holds(db, client):
    call_command("load_demo", verbosity=0)
    page = client.get("/graffiti/DEMO_01-0001").text
    assert "Invented: a drawing made by Curation" in page
    links = re.findall(r'href="(/api/graffiti/DEMO[^"]*)" download="[^"]*\.(\w+)"', page)
    openings = {suffix: client.get(address).content[:1] for address, suffix in links}
    assert openings == {"json": b"{", "xml": b"<"}
