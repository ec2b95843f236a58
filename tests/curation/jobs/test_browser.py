"""Importing and exporting as a person does it."""

import json
from pathlib import Path

from playwright.sync_api import expect

from curation.services.jobs.models import Job
from curation.services.jobs.run_locks import claimed
from curation.services.jobs.running import run_in_worker
from places.models import Place
from tests.browsing import follow
from tests.curation.jobs.helpers import creation, rows_of, sheet, update


def choose_file(page, *rows):
    file = {"name": "overlay.csv", "mimeType": "text/csv", "buffer": sheet(*rows).read()}
    page.set_input_files("[name=file]", file)
    page.get_by_role("button", name="Preview", exact=True).click()


def test_place_that_is_drawn_and_place_that_is_imported_are_both_in_the_api(page, admin_user):
    page.goto("/admin/")
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill("password")
    page.get_by_role("button", name="Log in").click()

    follow(page, "Add to Places")
    page.fill("#id_title", "Drawn fort")
    page.get_by_role("tab", name="Locations").click()
    page.locator("#section-location > [data-add]").click()
    location = page.locator("#section-location .item").last
    location.locator(".leaflet-draw-draw-marker").click()
    location.locator(".map").hover(position={"x": 200, "y": 120})
    location.locator(".map").click(position={"x": 200, "y": 120})
    expect(location.locator("[name$='-geometry']")).not_to_have_value("")
    drawn = json.loads(location.locator("[name$='-geometry']").input_value())
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved “Drawn fort”.")).to_be_visible()
    fort = Place.objects.get().pk

    page.goto("/admin/places/place/")
    follow(page, "Import", exact=True)
    choose_file(page, creation("Imported port"), update(fort, description="On a hill"))
    expect(page.locator(".report-entry ins", has_text="On a hill")).to_be_visible()
    assert Place.objects.count() == 1
    page.get_by_role("button", name="Confirm").dblclick()
    expect(page.get_by_role("heading", name="Applied as changeset")).to_be_visible()

    features = page.request.get("/api/places/").json()["features"]
    assert [found["properties"]["title"] for found in features] == ["Drawn fort", "Imported port"]
    assert features[0]["geometry"]["geometries"][0]["coordinates"] == drawn["coordinates"]
    assert features[0]["descriptions"][0]["value"] == "On a hill"


def test_page_follows_a_job_from_the_home_pages_box_to_its_report(
    page, log_in, admin_user, everything_is_large
):
    log_in(page, admin_user)
    page.goto("/admin/")
    choose_file(page, *(creation(f"Nova {n}") for n in range(51)), update("9", title="Nowhere"))
    expect(page.get_by_role("status")).to_contain_text("Waiting for a worker")

    job = Job.objects.get()
    with claimed(job.pk):
        Job.objects.update(state="running", stage="Checking", done=2000, total=8000)
        expect(page.get_by_role("status")).to_have_text("Checking: 2,000 of 8,000")
        expect(page.get_by_role("progressbar")).to_have_js_property("position", 0.25)
        expect(page.locator("h1 .badge")).to_have_text("running")
    run_in_worker(job.pk)
    follow(page, "Next")
    expect(page.locator(".report-entry")).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the rejected rows").click()
    assert [row["id"] for row in rows_of(Path(download.value.path()).read_bytes())] == ["9"]


def test_selected_places_are_exported(page, log_in, admin_user, places):
    log_in(page, admin_user)
    page.goto("/admin/places/place/")
    page.locator(".action-select[value='2']").check()
    page.select_option("[name=action]", "export_selected")
    page.get_by_role("button", name="Go").click()
    page.get_by_label("Overlay of places").check()
    page.get_by_label("Save a table as").select_option("csv")
    with page.expect_download() as download:
        page.get_by_role("button", name="Export").click()
    assert [row["id"] for row in rows_of(Path(download.value.path()).read_bytes())] == ["2"]
