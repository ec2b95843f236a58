"""A folder of images: which record each finds, what is refused, and what is stored."""

import random
import shutil
import struct
import zlib

import pytest
import pyvips

from curation.records.documents.changes import Change, Expect
from curation.records.models import Channel
from curation.records.writing.submission import Intent
from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import import_files
from curation.services.images.models import Image
from tests.curation.exchange.reading.samples import zipped
from tests.curation.photographs.images import decoded, invented, red_corners
from tests.graffiti.samples import PUBLISHABLE, survey_row
from tests.guarantees.sampling import IMAGE
from tests.places.helpers import applied, new_place, run_import, stored


def names(key, kind="graffito"):
    return [row["file_name"] for row in stored(key, kind).document["photographs"]]


def test_each_name_finds_the_longest_id_that_begins_it_and_the_rest_are_listed(site, folder):
    for key in ("CASTELLO_01-0001", "CASTELLO_01-0001bis", "Ann"):
        site.add(key)
    applied(new_place("12"), Change("person", "ann", {"title": "Ann"}, expect=Expect.NEW))
    found = {
        ("CASTELLO_01-0001", "graffito"): ["CASTELLO_01-0001_b.JPG", "castello_01-0001c.png"],
        ("CASTELLO_01-0001bis", "graffito"): ["CASTELLO_01-0001BIS (2).webp"],
        ("12", "place"): ["12.tif"],
        ("ann", "person"): ["ann at home.jpg"],
    }
    strays = ["123.jpg", "ANN.jpg", "CASTELLO_01-00012.jpg", "anna.jpg"]
    for name in [*strays, *(name for some in found.values() for name in some)]:
        invented(folder / name)
    report = site.load(folder)
    assert {owner: names(*owner) for owner in found} == found
    assert [note.file for note in report.warnings] == [None, *(f"photos/{n}" for n in strays)]
    assert report.warnings[0].message.startswith("4 of 9 photographs found no record: 123.jpg")
    assert Image.objects.count() == 5
    assert site.load(folder).counts["unchanged"] == 4


def test_a_zip_of_a_sheet_and_its_images_is_one_changeset_and_a_wall_is_stored_once(
    site, folder, stored_files
):
    invented(wall := folder / "wall.jpg")
    rows = (
        survey_row("G-1", IMMAGINE="foto\\Muro, nord.JPG; altra.jpg"),
        survey_row("G-2", IMMAGINE="muro, nord"),
        survey_row("G-3"),
    )
    members = {name: wall.read_bytes() for name in ("Muro, nord.jpg", "G-3.jpg", "G-3 copy.jpg")}
    archive = site.file(zipped(members | {"survey.csv": site.sheet(*rows).read_bytes()}))
    report = site.load(archive, publish=True, defaults={"photographer": "Survey", "taken": "2021"})
    assert (report.errors, report.warnings, report.counts["created"]) == ([], [], 3)
    assert [names(f"G-{n}") for n in (1, 2, 3)] == [["Muro, nord.jpg"]] * 2 + [["G-3 copy.jpg"]]
    document = site.document("G-2")
    [row] = document["photographs"]
    assert (document["status"], row["photographer"], row["date"]) == ("published", "Survey", "2021")
    originals = [path.read_bytes() for path in stored_files() if "originals" in path.parts]
    assert originals == [wall.read_bytes()]

    invented(folder / "altra.jpg")
    site.load(folder / "altra.jpg")
    assert names("G-1") == ["Muro, nord.jpg", "altra.jpg"]


def test_ones_own_table_is_still_read_beside_images(db, folder):
    (folder / "sites.csv").write_text("Place,Coordinates\nMockton,52.1N 1.9W\n")
    invented(folder / "logo.png")
    assert [entry.type for entry in run_import(folder).records] == ["place", "location"]


def test_a_dry_run_reads_every_image_and_stores_nothing(site, folder, stored_files):
    site.add("G-1")
    shutil.copy(IMAGE, folder / "G-1.png")
    assert run_import(folder, dry_run=True).counts["updated"] == 1
    (folder / "G-1 cut.png").write_bytes(IMAGE.read_bytes()[:-40])
    assert run_import(folder, dry_run=True).refused
    assert (stored_files(), Image.objects.count()) == ([], 0)


def test_every_type_rotation_and_depth_gives_upright_colour_without_metadata(site, folder, client):
    site.add("G", PUBLISHABLE, status="published")
    cases = {
        **{f"G.{suffix}": (0, (120, 80), "nw") for suffix in ("jpg", "png", "tif", "webp")},
        **{f"G 6.{suffix}": (6, (80, 120), "ne") for suffix in ("jpg", "tif", "webp")},
        **{"G 3.jpg": (3, (120, 80), "se"), "G 2.jpg": (2, (120, 80), "ne")},
    }
    for name, (orientation, *_) in cases.items():
        invented(folder / name, orientation=orientation)
    plain = pyvips.Image.new_from_file(str(folder / "G.png"))
    variants = {
        "G deep.tif": plain.colourspace("rgb16"),
        "G alpha.png": plain.bandjoin(255),
        "G cmyk.jpg": plain.colourspace("cmyk"),
        "G p3.jpg": plain.icc_transform("p3", input_profile="srgb"),
    }
    for name, image in variants.items():
        image.write_to_file(str(folder / name))
        cases[name] = (0, (120, 80), "nw")
    assert b"Unveiled" in (folder / "G.jpg").read_bytes()
    assert site.load(folder).errors == []
    seen = {}
    for row in site.document("G")["photographs"]:
        for size in ("max", "40,"):
            response = client.get(f"/iiif/{row['image']}/full/{size}/0/default.jpg")
            assert not [word for word in (b"Exif", b"Unveiled") if word in response.content]
        image = decoded(client.get(f"/iiif/{row['image']}/full/max/0/default.jpg"))
        seen[row["file_name"]] = ((image.width, image.height), *red_corners(image))
    assert seen == {name: case[1:] for name, case in cases.items()}


def png_claiming(width, height, interlaced=0):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + zlib.crc32(kind + data).to_bytes(4)

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 16, 6, 0, 0, interlaced))
    return (
        IMAGE.read_bytes()[:8]
        + head
        + chunk(b"IDAT", zlib.compress(bytes(999)))
        + chunk(b"IEND", b"")
    )


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("G.jpg", b"id,title\n1,A\n", "not a JPEG"),
        ("G.jpg", b"", "not a JPEG"),
        ("G.svg", b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a JPEG"),
        ("G.nef", b"II*\x00", "not a JPEG"),
        ("G.jpg", b"\xff\xd8\xff\xe0 no more", "damaged"),
        ("G.png", png_claiming(60_000, 60_000), "CURATION_MAX_IMAGE_PIXELS"),
        ("G.png", png_claiming(70_000, 2), "65,500"),
        ("G.png", png_claiming(15_000, 15_000, interlaced=1), "CURATION_MAX_IMAGE_MEMORY_BYTES"),
        ("G.png", IMAGE.read_bytes() + bytes(5000), "CURATION_MAX_IMAGE_BYTES"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_taken_is_refused_with_its_reason(
    site, folder, settings, stored_files, name, content, reason
):
    settings.CURATION_MAX_IMAGE_BYTES = 5000
    site.add("G")
    (folder / name).write_bytes(content)
    [error] = site.load(folder / name).errors
    assert (error.file, reason in error.message, stored_files()) == (name, True, [])


def test_damaged_images_refuse_the_folder_unless_they_are_skipped(site, folder):
    site.add("G")
    chance = random.Random(1)
    for number, suffix in enumerate(("jpg", "png", "tif", "webp") * 2):
        invented(path := folder / f"G {number}.{suffix}", 400, 300)
        content = bytearray(path.read_bytes())
        for _ in range(20 * (number < 4)):
            content[chance.randrange(12, len(content))] = chance.randrange(256)
        path.write_bytes(content if number < 4 else content[: len(content) * 2 // 3])
    invented(folder / "G whole.jpg")
    refused = {note.file.removeprefix("photos/") for note in site.load(folder).errors}
    assert refused >= {"G 4.jpg", "G 5.png", "G 6.tif", "G 7.webp"}
    assert names("G") == []
    import_files([folder], ReadOptions(), Intent(channel=Channel.IMPORT, skip_invalid=True))
    assert {*names("G")} == {path.name for path in folder.iterdir()} - refused
