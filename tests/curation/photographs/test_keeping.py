"""Real processes: a kill, a backup, and two hosts."""

import json
import zipfile

import psutil
import pytest
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.services.images.models import Image
from curation.services.images.storage import original_name, storage
from curation.services.images.tasks import remake_tiles
from graffiti.models import Photograph
from tests.curation import processes
from tests.curation.photographs.images import decoded, digest_of, invented
from tests.graffiti.helpers import Site
from tests.graffiti.samples import PUBLISHABLE


@pytest.fixture
def site(transactional_db, tmp_path):
    made = Site(tmp_path)
    made.add("G-1", PUBLISHABLE, status="published")
    return made


@pytest.fixture
def curation_env(curation_env, settings):
    return curation_env | {"CURATION_PHOTO_DIR": settings.CURATION_PHOTO_DIR}


def assert_every_row_has_its_files():
    assert {*Photograph.objects.values_list("image", flat=True)} <= {
        i.pk for i in Image.objects.all()
    }
    for image in Image.objects.all():
        with storage().open(original_name(image.pk)) as original:
            assert digest_of(original.read()) == image.pk


def test_a_kill_leaves_no_record_without_its_file_and_the_import_can_be_run_again(
    site, folder, curation_env, stored_files, client
):
    digests = [invented(folder / f"G-1 {n}.jpg", 2000, 1500) for n in range(12)]
    # Amid the first image's tiles, and again when some images are done.
    for files in (1, 70):
        process = processes.start(curation_env, "import", folder)
        processes.wait_until(lambda: len(stored_files()) >= files)  # noqa: B023
        children = psutil.Process(process.pid).children()
        process.kill()
        assert processes.finish(process)[0] < 0
        processes.wait_until(lambda: all(map(processes.is_gone, children)))  # noqa: B023
        assert_every_row_has_its_files()
    assert (Image.objects.exists(), Photograph.objects.exists()) == (True, False)
    assert site.load(folder).counts["updated"] == 1
    assert_every_row_has_its_files()
    assert {decoded(client.get(f"/iiif/{d}/full/max/0/default.jpg")).width for d in digests} == {
        2000
    }


def test_a_backup_restores_every_image_byte_for_byte_and_the_tiles_come_back(
    site, folder, tmp_path, settings, run_curation, stored_files, client
):
    digests = [invented(folder / f"G-1.{suffix}", 700, 600) for suffix in ("jpg", "tif", "png")]
    site.load(folder)
    site.save("G-1", {"photographs": site.document("G-1")["photographs"][:1]})
    before = {path: path.read_bytes() for path in stored_files()}
    backup = tmp_path / "site.backup"
    assert "3 image" in run_curation("backup", backup).stdout
    for path in before:
        path.unlink()

    with zipfile.ZipFile(backup) as whole, zipfile.ZipFile(tmp_path / "bad", "w") as bad:
        for name in whole.namelist():
            bad.writestr(name, whole.read(name) + b"x" * name.endswith(digests[0]))
    assert "damaged" in run_curation("restore", tmp_path / "bad", "--overwrite").stderr

    result = run_curation("restore", backup, "--overwrite")
    assert result.returncode == 0, result.stderr
    assert decoded(client.get(f"/iiif/{digests[0]}/full/max/0/default.jpg")).width == 700
    assert ProcrastinateJob.objects.filter(task_name="images.remake_tiles").exists()
    remake_tiles()
    assert {path: path.read_bytes() for path in stored_files()} == before


def test_what_one_host_imports_another_serves_from_the_storage_that_they_share(
    site, folder, tmp_path, settings, run_curation, stored_files, client, admin_client
):
    (bucket := tmp_path / "bucket").mkdir()
    backend = "tests.curation.photographs.shared_storage.Bucket"
    settings.CURATION_PHOTO_STORAGE = {"BACKEND": backend, "OPTIONS": {"folder": str(bucket)}}
    digest = invented(folder / "G-1.jpg", 700, 600)
    other_host = {
        "CURATION_PHOTO_STORAGE": json.dumps(settings.CURATION_PHOTO_STORAGE),
        "CURATION_DATA_DIR": str(tmp_path / "other"),
    }
    assert run_curation("import", folder, env=other_host).returncode == 0
    tile = f"/iiif/{digest}/512,0,188,512/188,512/0/default.jpg"
    first = client.get(tile).content
    for path in bucket.glob("tiles*0-1-0.jpg"):
        path.unlink()
    assert (decoded(client.get(tile)).width, client.get(tile).content) == (188, first)
    assert digest_of(admin_client.get(f"/admin/photographs/{digest}/").getvalue()) == digest
    assert (len(list(bucket.iterdir())), stored_files()) == (6, [])
