import re

import pytest
from pyld import jsonld

from curation.faces.public import pages
from curation.faces.public.content import Text, joined
from curation.faces.public.timeline import Axis, years_in_words
from curation.faces.templatetags.public import shown
from curation.services.publishing import queries
from curation.services.publishing.publishers import publisher
from people.linked.context import SCTA_CONTEXT, SCTA_PREFIXES
from places.when import parse_timespans
from tests.curation.public.reading import links, new_graffito, new_person, source, words
from tests.places.helpers import applied, edit, fetch, new_location, new_name, new_place

pytestmark = pytest.mark.django_db

JSON_LD = {"Accept": "application/ld+json"}


def test_every_demo_record_has_a_page_whose_own_links_all_lead_somewhere(demo, client):
    paths = {publisher(k).path(key) for k, key in queries.published().values_list("kind", "key")}
    shown = {path: source(client, path) for path in paths}
    chosen = ("/places/1000000001", "/people/augustine", "/graffiti/DEMO_01-0001")
    linked = {address for path in chosen for address in links(shown[path]).values()}
    for address in linked - paths:
        if address.startswith("/") and not address.startswith("/admin/"):
            assert client.get(address, follow=True).status_code == 200, address


def test_place_shows_all_that_belongs_to_it(client):
    when = {"timespans": parse_timespans("-0027 to 0330")}
    image = {"uri": "https://example.org/a.jpg", "title": "A view", "license": "cc:by/4.0/"}
    applied(
        new_place("2", title="Italia"),
        new_place("3", title="Ostia"),
        new_place(
            title="Rome",
            creators=["A survey"],
            parents=[{"place": "2", "when": when}],
            connections=[{"place": "3"}],
            depictions=[image],
            relations=[{"type": "gvp:tgn3101_near-adjacent_to", "place": "3", "when": when}],
            types=["settlement"],
            type_attestations=[{"type": "settlement", "source_label": "urbs"}],
            references=[{"link": "https://example.org/b", "label": "A book", "type": ""}],
        ),
        new_name(
            attested="رومية",
            language="ar",
            when=when,
            citations=[{"label": "A geographer", "link": "", "year": "1224"}],
        ),
        new_place("4", title="Subura", parents=[{"place": "1"}]),
        new_person(birth_place="1"),
        new_graffito("G/1.a b", place="1"),
    )
    markup = source(client, "/places/1")
    assert '<bdi dir="auto" lang="ar">رومية</bdi>' in markup
    assert '<img src="https://example.org/a.jpg"' in markup
    for passage in (
        "Part of Italia 27 BCE – 330",
        "Parts Subura",
        "Near-adjacent to Ostia 27 BCE – 330",
        "Attested types settlement urbs",
        "Sources A geographer, 1224",
        "Connections Connected with Ostia",
        "Born here Anna",
        "Graffiti G/1.a b",
        "Contributors A survey",
        "A survey. “Rome”. Curation. Last changed",
        "http://127.0.0.1:8000/places/1 (accessed",
    ):
        assert passage in words(markup)
    assert links(markup)["cc:by/4.0/"] == "http://creativecommons.org/licenses/by/4.0/"
    assert "G/1.a b" in words(source(client, links(markup)["G/1.a b"]))


def test_person_shows_names_life_relationships_from_both_sides_and_places(demo, client):
    pupil, teacher = (words(source(client, f"/people/{key}")) for key in ("aristotle", "plato"))
    for passage in ("Philosophus alternate name", "384 BCE – 322 BCE", "Teacher Plato", "Stagira"):
        assert passage in pupil
    assert re.search(r"Relationships \w+ Aristotle", teacher)
    assert re.search(r"Places Athens born, \w+, died", teacher)


def test_graffito_marks_overlapping_layers_without_breaking_a_word(client):
    applied(
        new_graffito(
            text={"lines": "AVE MARIA\nGRATIA"},
            comment_fragments=[{"location": "1.1-1.2", "text": "A greeting"}],
            ligature_fragments=[{"location": "1.1@1x2", "types": ["joint"]}],
        )
    )
    markup = source(client, "/graffiti/G 1")
    line = re.search(r'<ol class="inscription".*?<li>(.*?)</li>', markup, re.DOTALL)[1]
    marks = re.findall(r'<mark class="([^"]*)">([^<]*)', line)
    assert marks == [("comment ligature", "AV"), ("comment", "E"), ("comment", " MARIA")]
    assert re.sub("<[^>]*>", "", line) == "AVE1 MARIA2"
    assert "2 AVE MARIA Comment at 1.1-1.2 Text A greeting" in words(markup)


def test_drafts_and_editors_data_leave_no_trace_on_a_page(client):
    secret = {"status": "draft", "creators": ["Secret author"]}
    applied(
        new_place("2", title="Secret parent", **secret),
        new_place(
            parents=[{"place": "2"}],
            connections=[{"place": "2"}],
            extras={"a": "secret"},
            relations=[{"type": "ex:secret", "place": "2", "label": "Secret"}],
        ),
        new_name(title="Secret", romanized="Secret", **secret),
        new_location(title="Secret", at=(77.77, 7), types=["temple-2"], **secret),
        new_place("3", title="Secret part", parents=[{"place": "1"}], **secret),
        new_person("secret", birth_place="1", status="draft"),
        new_person(birth_place="2", relationships=[{"role": "teacher", "person": "secret"}]),
        new_graffito("Secret", place="1", status="draft"),
        new_graffito(
            place="2",
            sheet_cells={"a": "secret"},
            text={"lines": "AVE"},
            comment_fragments=[{"location": "", "words": "secret", "text": "secret"}],
        ),
    )
    for path in ("/places/1", "/people/anna", "/graffiti/G 1"):
        for query in ({}, {"at": "2999-01-01"}, {"format": "jsonld"}):
            shown = source(client, path, **query).lower()
            assert not re.search(r"secret|temple|77\.77|/places/2", shown), (path, query)


def test_only_web_addresses_become_links(client):
    uris = ("urn:cts:greekLit:tlg0525", "mailto:a@example.org", "wd:Q84")
    applied(
        new_place(links=[{"type": "see_also", "uri": uri} for uri in uris]),
        new_name(publisher="javascript:void(0)"),
    )
    markup = source(client, "/places/1")
    assert all(uri in words(markup) for uri in (*uris, "javascript:void(0)"))
    outside = [a for a in links(markup).values() if not a.startswith(("/", "#"))]
    assert outside == ["http://www.wikidata.org/entity/Q84"]


@pytest.mark.parametrize("headers", [{}, JSON_LD])
def test_withdrawn_is_410_merged_is_301_and_a_draft_is_like_no_record(client, headers):
    applied(*map(new_place, "123"), new_place("4", status="draft"))
    edit("2", status="withdrawn")
    edit("3", status="withdrawn", merged_into="1")
    gone, merged, draft, unused, slashed = (
        client.get(f"/places/{key}", headers=headers) for key in ("2", "3", "4", "5", "1/")
    )
    assert (gone.status_code, draft.status_code) == (410, 404)
    assert b"Place 2" not in gone.content
    assert draft.content == unused.content
    assert {(r.status_code, r["Location"]) for r in (merged, slashed)} == {(301, "/places/1")}
    assert merged["Cache-Control"] == "no-cache"
    for response in (gone, merged, draft):
        assert response["Access-Control-Allow-Origin"] == "*"
        assert "Accept" in response["Vary"].split(", ")


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("*/*", "text/html"),
        ("text/html,application/xhtml+xml,*/*;q=0.8", "text/html"),
        ("application/ld+json;q=0.5, text/html", "text/html"),
        ("nonsense;q=x", "text/html"),
        ("text/html;q=0.5, application/json", "application/ld+json"),
        ("application/json, text/plain, */*", "application/ld+json"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', "application/ld"),
    ],
)
def test_uri_answers_in_the_form_that_is_asked_for(client, accept, expected):
    applied(new_place())
    assert client.get("/places/1", headers={"Accept": accept})["Content-Type"].startswith(expected)


@pytest.mark.parametrize("path", ["/places/1000000001", "/people/plato", "/graffiti/DEMO_01-0001"])
def test_json_ld_expands_to_a_node_named_by_the_uri(demo, client, path):
    def load(url, options):
        known = {"@context": SCTA_PREFIXES} if url == SCTA_CONTEXT else fetch(client, url)
        return {"contextUrl": None, "documentUrl": url, "document": known}

    response, dropped = client.get(path, headers=JSON_LD), []
    [node] = jsonld.expand(
        response.json(), {"documentLoader": load}, on_property_dropped=dropped.append
    )
    assert (node["@id"], dropped) == (f"http://127.0.0.1:8000{path}", [])
    assert node["@type"]
    again = client.get(path, headers=JSON_LD | {"If-None-Match": response["ETag"]})
    assert again.status_code == 304


def test_link_to_a_version_goes_on_showing_it(client):
    applied(new_place(title="Byzantion"))
    link = links(source(client, "/places/1"))["Link to this version"]
    edit(title="Constantinople")
    assert "Place updated version 2 · title" in words(source(client, "/places/1"))
    past = source(client, link)
    assert "Constantinople" not in past
    assert "“Byzantion”. Curation. Last changed" in words(past)
    assert f"http://127.0.0.1:8000{link} (accessed" in words(past)
    assert client.get(link, headers=JSON_LD).json()["properties"]["title"] == "Byzantion"
    assert "not published at that time" in source(client, "/places/1", 404, at="1999-01-01")
    assert "ISO 8601" in source(client, "/places/1", 400, at="yesterday")


def test_site_title_publisher_and_licence_are_settings(client, settings):
    settings.CURATION_SITE_TITLE, settings.CURATION_PUBLISHER = "Atlas", "Maps & Co"
    settings.CURATION_LICENSE, settings.CURATION_LICENSE_URL = "CC0", "https://example.org/cc0"
    applied(new_place(title="100% {Rome"))
    markup = source(client, "/places/1")
    assert "Atlas, Maps & Co. Last changed" in words(markup)
    assert r"title = {100\% \textbraceleft{}Rome}" in words(markup)
    assert links(markup)["CC0"] == "https://example.org/cc0"


def test_queries_do_not_grow_with_what_a_place_holds(
    client, django_assert_max_num_queries, monkeypatch
):
    monkeypatch.setattr(pages, "MOST_MENTIONS", 40)
    applied(
        new_place(),
        *(new_name(f"1/n{n}", language="la", periods=["roman"]) for n in range(30)),
        *(new_location(f"1/l{n}", types=["fort"]) for n in range(30)),
        *(new_place(str(n), parents=[{"place": "1"}]) for n in range(2, 70)),
        *(new_person(f"p{n}", birth_place="1") for n in range(30)),
    )
    with django_assert_max_num_queries(32):
        markup = source(client, "/places/1")
    assert "28 more records point to this place" in words(markup)
    assert "68 records" in words(source(client, links(markup)["All places within it"]))


def test_axis_keeps_history_readable_beside_the_palaeolithic():
    axis = Axis.covering([(-2_600_000, -18_000), (-30, 300)])
    assert axis.bar((-30, 300)).width > 5
    assert axis.bar((-2_600_000, -18_000))[:4] == (0, 0, True, False)
    assert [tick.label for tick in axis.ticks()] == ["4000 BCE", "2000 BCE", "1 CE"]


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ((-330, 640), "330 BCE – 640 CE"),
        ((1683, 1683), "1683"),
        ((1700, 2100), "1700 – present"),
        ((None, -18000), "until 18,000 BCE"),
        ((None, None), ""),
    ],
)
def test_years_read_as_a_historian_writes_them(span, expected):
    assert years_in_words(span) == expected


def test_timespan_that_begins_before_the_era_names_both_eras(client):
    applied(new_place(when={"timespans": parse_timespans("-0660 to 0330")}))
    assert "660 BCE – 330 CE" in words(source(client, "/places/1"))


def test_long_description_follows_the_facts(client):
    applied(new_place(description="Short."), new_place("2", description="Long. " * 100 + "End."))
    short, long = (words(source(client, f"/places/{key}")) for key in "12")
    assert short.index("Short.") < short.index("At a glance")
    assert long.index("At a glance") < long.index("End.")


def test_right_to_left_word_in_a_note_does_not_draw_the_years_along():
    markup = shown(Text("Tiberias", note=joined("قرية", "632 CE – 1250")))
    assert "<bdi>قرية</bdi> · <bdi>632 CE – 1250</bdi>" in markup


def test_burial_follows_the_death_in_the_same_year(client):
    applied(new_person(death="0337-05-22", events=[{"role": "burial", "date": "0337"}]))
    assert re.search(r"Life .*Died .*Buried", words(source(client, "/people/anna")))


def test_name_from_a_feed_is_credited_to_its_host(client):
    feed = "https://feeds.example/anna.json"
    name = {"value": "Hanna", "language": "de", "role": "alternate", "source": feed}
    applied(new_person(names=[name], sources=[feed]))
    page = words(source(client, "/people/anna"))
    assert "Hanna alternate name · feeds.example " in page
    assert page.count(feed) == 1
