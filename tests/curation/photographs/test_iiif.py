import math

import pytest

from curation.services.images.models import Image
from tests.curation.photographs.images import decoded, invented, red_corners
from tests.graffiti.samples import PUBLISHABLE

WIDTH, HEIGHT = 2301, 1025


@pytest.fixture
def service(site, folder):
    site.add("G-1", PUBLISHABLE, status="published")
    digest = invented(folder / "G-1.jpg", WIDTH, HEIGHT)
    site.load(folder)
    return f"/iiif/{digest}"


def test_every_tile_that_the_information_promises_is_a_stored_file(
    service, client, stored_files, django_assert_num_queries
):
    response = client.get(client.get(service).url)
    information = response.json()
    assert (information["type"], response["Access-Control-Allow-Origin"]) == ("ImageService3", "*")
    [tiles], sent = information["tiles"], []
    for scale in tiles["scaleFactors"]:
        side = tiles["width"] * scale
        for x, y in ((x, y) for x in range(0, WIDTH, side) for y in range(0, HEIGHT, side)):
            sides = min(side, WIDTH - x), min(side, HEIGHT - y)
            size = tuple(math.ceil(length / scale) for length in sides)
            path = "{}/{},{},{},{}/{},{}/0/default.jpg".format(service, x, y, *sides, *size)
            with django_assert_num_queries(1):
                tile = decoded(response := client.get(path))
            assert (tile.width, tile.height) == size
            sent.append(response.content)
    assert sorted(sent) == sorted(p.read_bytes() for p in stored_files() if p.suffix == ".jpg")
    for size in information["sizes"]:
        image = decoded(
            client.get("{}/full/{width},{height}/0/default.jpg".format(service, **size))
        )
        assert (image.width, image.height) == (size["width"], size["height"])
    assert client.get(path, headers={"If-None-Match": response["ETag"]}).status_code == 304


def test_regions_sizes_rotations_qualities_and_formats(service, client):
    expected = {
        "full/max/0/default.jpg": (2048, 912, "nw"),
        "full/!256,256/0/default.jpg": (256, 114, "nw"),
        "full/,100/90/color.png": (100, 224, "ne"),
        "full/pct:10/180/default.jpg": (230, 102, "se"),
        "full/100,2/0/default.jpg": (100, 2),
        "square/100,/0/default.jpg": (100, 100),
        "565,246,600,900/max/0/default.jpg": (600, 779, "nw"),
        "580,246,600,900/max/0/default.jpg": (600, 779),
        "2300,1024,50,50/!256,256/0/default.jpg": (1, 1),
        "pct:0,0,20,20/46,/0/default.jpg": (46, 20, "nw", "ne", "sw", "se"),
    }
    seen = {}
    for path in expected:
        image = decoded(client.get(f"{service}/{path}"))
        seen[path] = (image.width, image.height, *(red_corners(image) if image.height > 2 else ()))
    assert seen == expected
    assert decoded(client.get(f"{service}/full/9,/0/gray.jpg")).bands == 1
    wrong = [
        *(f"{region}/max/0/default.jpg" for region in ("2301,0,1,1", "0,0,0,1", "-1,0,1,1", "a")),
        *(f"full/{size}/0/default.jpg" for size in ("2100,", "0,", ",", "!9,", "pct:101", "full")),
        *("0,0,9,9/10,/0/default.jpg", "full/max/45/default.jpg", "full/max/0/default.svg"),
    ]
    assert {client.get(f"{service}/{path}").status_code for path in wrong} == {400}
    assert client.get(f"{service}/full/^max/0/default.jpg").status_code == 501


def test_an_image_is_public_only_while_a_published_record_has_it(
    site, service, client, admin_client
):
    then = Image.objects.get().offered.replace(year=2999).isoformat()
    paths = [service, f"{service}/info.json", f"{service}/0,0,512,512/512,512/0/default.jpg"]
    unknown = client.get(f"/iiif/{'0' * 64}/info.json")
    site.add("G-2", photographs=site.document("G-1")["photographs"])
    for values in (
        {"status": "draft"},
        {"status": "withdrawn"},
        {"status": "published", "photographs": []},
    ):
        site.save("G-1", values)
        assert {(r.status_code, r.content) for r in map(client.get, paths)} == {
            (404, unknown.content)
        }
        assert service not in client.get("/graffiti/G-1", {"at": then}).text + client.get("/").text
        assert client.get("/api/graffiti/G-1/manifest/").status_code in (404, 410)
    assert admin_client.get(paths[2])["Cache-Control"] == "private, no-cache"


def test_the_manifest_has_a_canvas_for_each_photograph_with_its_credit_and_region(
    site, service, client
):
    [row] = site.document("G-1")["photographs"]
    licence = "https://creativecommons.org/licenses/by/4.0/"
    said = {
        "caption": "<b>A</b>",
        "photographer": "Survey",
        "licence": licence,
        "region": "1,2,30,40",
    }
    site.save("G-1", {"photographs": [row | said]})
    response = client.get("/api/graffiti/G-1/manifest/")
    manifest = response.json()
    assert "presentation/3/context.json" in response["Content-Type"]
    [canvas] = manifest["items"]
    assert (canvas["width"], canvas["height"]) == (WIDTH, HEIGHT)
    assert canvas["rights"] == licence.replace("https", "http")
    assert not canvas["label"]["none"][0].startswith("<")
    assert canvas["annotations"][0]["items"][0]["target"] == f"{canvas['id']}#xywh=1,2,30,40"
    [painting] = canvas["items"][0]["items"]
    body, image = painting["body"], decoded(client.get(painting["body"]["id"]))
    assert (painting["target"], body["width"], body["height"]) == (
        canvas["id"],
        image.width,
        image.height,
    )
    assert client.get(f"{body['service'][0]['id']}/info.json").json()["width"] == WIDTH
