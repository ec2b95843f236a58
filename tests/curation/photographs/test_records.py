"""Photographs as part of a record: rules, merging, undo, and the files that carry them."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from lxml import etree

from curation.records.documents.changes import Change
from curation.services.images.models import Image
from curation.services.photographs.purging import purge_unused
from tests.curation.desk.acting import propose, undo
from tests.curation.desk.staff import user_with
from tests.curation.photographs.images import decoded, invented
from tests.graffiti.samples import PUBLISHABLE
from tests.places.helpers import applied, edit, exported, feature, new_place, stored


@pytest.fixture
def rows(site, folder):
    site.add("G-1", PUBLISHABLE, status="published")
    for name in ("G-1 a.jpg", "G-1 b.jpg"):
        invented(folder / name)
    site.load(folder)
    return site.document("G-1")["photographs"]


def test_one_editors_order_merges_with_anothers_caption_and_both_undo(site, rows):
    (a, b), version = rows, site.stored("G-1").version
    captioned = a | {"caption": "Raking light"}
    site.save("G-1", {"photographs": [captioned, b]}, version)
    moved = site.save("G-1", {"photographs": [b, a]}, version)
    assert site.document("G-1")["photographs"] == [b, captioned]
    credited = b | {"photographer": "Survey"}
    site.save("G-1", {"photographs": [credited, captioned]})
    undo(moved.changeset)
    assert site.document("G-1")["photographs"] == [captioned, credited]
    assert site.save("G-1", {"photographs": [a | {"caption": "Other"}, b]}, version).conflicts


@pytest.mark.parametrize(
    "wrong",
    [
        {"image": "c" * 64},
        {"image": "../x"},
        {"region": "100,0,21,5"},
        {"region": "1,2,0,3"},
        {"date": "soon"},
    ],
)
def test_a_row_needs_a_stored_image_and_a_region_inside_it(site, rows, wrong):
    [error] = site.save("G-1", {"photographs": [rows[0] | wrong]}).errors
    assert error.path == ("photographs", "0", *wrong)


def test_only_images_that_no_version_or_proposal_ever_had_are_purged(
    site, rows, folder, admin_client, client, stored_files
):
    uploaded = {}
    for name in ("proposed.jpg", "abandoned.jpg", "recent.jpg"):
        uploaded[name] = invented(folder / name)
        file = SimpleUploadedFile(name, (folder / name).read_bytes())
        assert admin_client.post("/admin/photographs/upload/", {"file": file}).status_code == 200
    additions = {"photographs": [{"image": uploaded["proposed.jpg"]}]}
    propose(user_with("Contributor"), Change("graffito", "G-1", {}, additions=additions))
    removal = site.save("G-1", {"photographs": []})
    Image.objects.exclude(pk=uploaded["recent.jpg"]).update(offered=timezone.now() - timedelta(31))
    purge_unused()
    assert Image.objects.count() == 4
    assert not [path for path in stored_files() if uploaded["abandoned.jpg"] in str(path)]
    undo(removal.changeset)
    assert decoded(client.get(f"/iiif/{rows[0]['image']}/full/max/0/default.jpg")).width == 120


def test_a_places_photographs_are_its_depictions_and_its_export_changes_nothing(site, rows, client):
    row = rows[0] | {"caption": "West door", "licence": "CC BY 4.0", "region": "0,0,50,40"}
    applied(new_place(photographs=[row], depictions=[{"uri": "https://example.org/a.jpg"}]))
    _, depiction = feature(client)["depictions"]
    assert (depiction["title"], depiction["license"]) == ("West door", "CC BY 4.0")
    assert decoded(client.get(depiction["@id"])).width == 50
    files = [site.file(exported(name)) for name in ("lpif", "lpf")]
    assert [site.load(file).counts["unchanged"] for file in files] == [1, 1]
    edit(photographs=[])
    assert [site.load(file).counts["unchanged"] for file in files] == [1, 1]
    assert len(stored().document["depictions"]) == 1


def test_cadmus_json_carries_what_is_said_and_waits_for_an_image_that_is_not_here(
    site, rows, client
):
    site.save("G-1", {"photographs": [rows[0] | {"caption": "A", "region": "1,2,3,4"}]})
    [item], public = site.exported_items(), client.get("/api/graffiti/G-1/").json()
    assert "G-1 a.jpg" not in str(public)
    assert [site.load_items(one).counts["unchanged"] for one in (item, public)] == [1, 1]
    item["photographs"].append({"image": "c" * 64, "fileName": "later.jpg"})
    report = site.load_items(item | {"title": "G-2"})
    assert site.document("G-2")["photographs"] == site.document("G-1")["photographs"]
    assert "later.jpg" in report.warnings[0].message
    assert site.exported_items()[1]["photographs"] == item["photographs"]


def test_epidoc_has_a_surface_for_each_and_a_zone_for_a_region(site, rows, client, real_data):
    said = {"caption": "<A>", "photographer": "B", "date": "2021", "licence": "CC0"}
    site.save("G-1", {"photographs": [rows[0] | said | {"region": "0,2,30,40"}, rows[1]]})
    root = etree.fromstring(client.get("/api/graffiti/G-1/?format=epidoc").content)
    etree.RelaxNG(file=str(real_data / "schemas/epidoc/tei-epidoc.rng")).assertValid(root)
    [zone] = root.findall(".//{*}zone")
    assert dict(zone.attrib) == {"ulx": "0", "uly": "2", "lrx": "30", "lry": "42"}
    assert [decoded(client.get(g.get("url"))).width for g in root.iter("{*}graphic")] == [120, 120]


def test_a_pattern_gives_the_image_of_a_record_that_has_none_of_its_own(
    site, rows, client, admin_client, settings
):
    settings.CURATION_PHOTO_URLS = {"graffito": "http://images.example/{id_lower}.jpg"}
    site.add("G 2", PUBLISHABLE, status="published")
    pages = ["/", "/graffiti/G%202", "/api/graffiti/G%202/?format=epidoc"]
    for response in [*map(client.get, pages), admin_client.get("/admin/graffiti/graffito/")]:
        assert "http://images.example/g%202.jpg" in response.text
        assert "images.example/g-1" not in response.text
        assert "http://images.example" in response["Content-Security-Policy"]


def test_more_files_than_the_limit_are_refused_in_words(admin_client, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = settings.CURATION_MAX_UPLOAD_FILES = 2
    files = [SimpleUploadedFile(f"{number}.jpg", b"x") for number in range(3)]
    response = admin_client.post("/admin/jobs/job/upload/", {"file": files})
    assert (response.status_code, "CURATION_MAX_UPLOAD_FILES" in response.text) == (413, True)
