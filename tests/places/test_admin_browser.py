"""The editor as a person uses it."""

import pytest
from playwright.sync_api import expect

from tests.places.helpers import applied, feature, new_location, new_name, new_place, stored

KINDS = ("exact_match", "close_match", "primary_topic_of", "subject_of", "see_also")


@pytest.fixture
def editor(page, log_in, admin_user):
    log_in(page, admin_user)
    return page


def add(page, tab, section, **typed):
    """Adds an item and fills it in, unfolding whatever hides a field."""
    page.get_by_role("tab", name=tab).click()
    page.locator(f"#section-{section} > [data-add]").click()
    item = page.locator(f"#section-{section} .item").last
    for name, text in typed.items():
        field = item.locator(f"[name$='-{name}']")
        if not field.is_visible():
            item.locator(".more > summary").click()
        field.select_option(text) if name == "type" else field.fill(text)
    return item


def choose(page, within, name, typed, label):
    within.locator(f".field-{name} .select2-selection").first.click()
    page.keyboard.type(typed)
    page.get_by_role("option", name=label, exact=True).click()


def without_marks(value):
    if isinstance(value, dict):
        return {key: without_marks(item) for key, item in value.items() if key != "record"}
    return list(map(without_marks, value)) if isinstance(value, list) else value


def span(start, end=None):
    return {"timespans": [{"start": {"in": start}} | ({"end": {"in": end}} if end else {})]}


def test_example_of_the_specification_can_be_typed_in_and_comes_out_whole(
    editor, client, live_server
):
    applied(new_place("3456", title="Oxfordshire (UK)"))
    editor.goto("/admin/places/place/add/")
    editor.fill("#id_title", "Abingdon (UK)")
    editor.fill("#id_countries", "gb")
    choose(editor, editor, "types", "inhab", "inhabited place")
    editor.fill("[name=when_timespans]", "from 676")
    editor.locator(".when > summary").first.click()
    editor.fill("[name=when_periods]", "Anachronistic Period https://periods.example/p4")
    editor.fill("[name=when_label]", "for a century")
    editor.fill("[name=when_duration]", "P100Y")
    editor.fill("[name=when_follows]", "mygaz:places/p_9876")
    attestation = {"publisher": "https://pub.example/", "evidence": "https://pub.example/321/"}
    for toponym, more in (("Abingdon", attestation), ("Abingdon-on-Thames", {})):
        item = add(editor, "Names", "name", attested=toponym, when_timespans="from 1600", **more)
        choose(editor, item, "language", "engl", "English")
    add(
        editor,
        "Locations",
        "location",
        geometry="POINT(-1.2879 51.6708)",
        when_timespans="1600 to 1699",
    )
    pasted = '{"type": "Point", "coordinates": [-1.30, 51.68]}'
    add(editor, "Locations", "location", geometry=pasted, when_timespans="from 1700")
    expect(editor.locator(".leaflet-marker-pane img")).to_have_count(2)
    outside = {"uri": "mygaz:places/p_9876", "label": "Berkshire (UK)"}
    add(editor, "Relations", "parents", when_timespans="1600 to 1974", **outside)
    item = add(editor, "Relations", "parents", when_timespans="from 1974")
    choose(editor, item, "place", "oxf", "Oxfordshire (UK) (3456)")
    for kind in KINDS:
        add(editor, "Links", "links", type=kind, uri=f"https://links.example/{kind}")
    image = {"title": "The Thames", "license": "cc:by-sa/3.0/"}
    add(editor, "Links", "depictions", uri="https://images.example/1.jpg", **image)
    description = {"value": "A market town", "source": "https://texts.example/1"}
    add(editor, "Links", "descriptions", language="en", **description)
    editor.get_by_role("button", name="Save", exact=True).click()
    expect(editor.get_by_text("Saved “Abingdon (UK)”.")).to_be_visible()

    def parent(uri, label, when):
        return {"parent": uri, "parentLabel": label, "label": label, "when": when}

    def point(x, y, when):
        return {"type": "Point", "coordinates": [x, y], "geo_wkt": f"POINT({x} {y})", "when": when}

    assert without_marks(feature(client, "1000000001")) == {
        "@context": f"{live_server.url}/api/contexts/lpif.jsonld",
        "@id": f"{live_server.url}/places/1000000001",
        "type": "Feature",
        "properties": {"title": "Abingdon (UK)", "ccode": "GB"},
        "when": span("0676")
        | {"periods": [{"name": "Anachronistic Period", "uri": "https://periods.example/p4"}]}
        | {"label": "for a century", "duration": "P100Y", "follows": "mygaz:places/p_9876"},
        "namings": [
            {"toponym": "Abingdon", "lang": "en", "attestation": attestation, "when": span("1600")},
            {"toponym": "Abingdon-on-Thames", "lang": "en", "when": span("1600")},
        ],
        "placetypes": [{"@id": "aat:300008347", "label": "inhabited place"}],
        "geometry": {
            "type": "GeometryCollection",
            "geometries": [
                point(-1.2879, 51.6708, span("1600", "1699")),
                point(-1.3, 51.68, span("1700")),
            ],
        },
        "descriptions": [description | {"lang": "en"}],
        "parthood": [
            parent("mygaz:places/p_9876", "Berkshire (UK)", span("1600", "1974")),
            parent(f"{live_server.url}/places/3456", "Oxfordshire (UK)", span("1974")),
        ],
        "related": [{kind: f"https://links.example/{kind}"} for kind in KINDS],
        "depictions": [{"@id": "https://images.example/1.jpg", **image}],
    }


def test_one_of_many_names_is_fetched_when_opened_and_saved(editor):
    applied(new_place(), *(new_name(f"1/n{n}", romanized=f"Name {n}") for n in range(9)))
    editor.goto("/admin/places/place/1/change/")
    editor.get_by_role("tab", name="Names").click()
    item = editor.locator(".item", has_text="Name 4")
    item.locator("summary").click()
    choose(editor, item, "language", "latin", "Latin")
    editor.get_by_role("button", name="Preview").click()
    expect(editor.locator(".preview ins")).to_have_text(["admin", "Latin"])
    editor.get_by_role("button", name="Save", exact=True).click()
    expect(editor.get_by_text("Saved")).to_be_visible()
    assert stored("1/n4", "name").document["language"] == "la"
    assert stored("1/n5", "name").version == 1


def test_the_map_shows_what_is_around_and_its_box_jumps_or_takes_a_position(editor):
    applied(new_place(), new_location(), new_location("1/gate", (12.6, 41.8), title="<b>Gate"))
    applied(new_place("2", title="Ostia"), new_location("2/a", (12.45, 41.85)))
    applied(new_place("3", title="Athenae", status="draft"), new_location("3/a", (23.72, 37.97)))
    editor.goto("/admin/places/place/1/change/")
    expect(editor.locator("#id_countries")).to_have_attribute(
        "placeholder", "Italy (from its position)"
    )
    item = add(editor, "Locations", "location")
    expect(item.locator(".other-location")).to_have_count(2)
    expect(item.locator(".neighbour-label")).to_have_text(["Ostia"])
    box, geometry = item.get_by_label("Go to a place"), item.locator("[name$=geometry]")
    box.fill("athen")
    item.get_by_role("button", name="Athenae").click()
    expect(item.locator(".neighbour-label")).to_have_text(["Athenae"])
    expect(geometry).to_have_value("")
    box.fill("38° 30′ N, 22° 30′ E")
    box.press("Enter")
    expect(geometry).to_have_value('{"type":"Point","coordinates":[22.5,38.5]}')
    box.fill("38 N 22 E")
    box.press("Enter")
    item.get_by_role("button", name="Move the location here").click()
    expect(geometry).to_have_value('{"type":"Point","coordinates":[22,38]}')
    box.fill("Atlantis")
    expect(item.locator(".meanings")).to_contain_text("No place")
