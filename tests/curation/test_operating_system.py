"""The portable ways, which a Mac takes, tried on this system."""

import subprocess
import sys

import pytest

from curation.ground import operating_system
from curation.ground.operating_system import MemoryCap
from curation.services.images.tiling import ImageError, Tiler
from tests.conftest import ROOT
from tests.curation.exchange.reading.samples import numbered, refusal, workbook
from tests.curation.photographs.images import invented

MIB = 2**20
FILL = "import sys, time; held = b'x' * int(sys.stdin.read()); time.sleep(0.5)"


@pytest.fixture
def elsewhere(monkeypatch):
    monkeypatch.setattr(operating_system, "IS_LINUX", False)


@pytest.mark.parametrize("is_linux", {False, operating_system.IS_LINUX})
@pytest.mark.parametrize(("taken", "ends_well"), [(MIB, True), (200 * MIB, False)])
def test_a_child_is_held_to_its_cap(monkeypatch, is_linux, taken, ends_well):
    monkeypatch.setattr(operating_system, "IS_LINUX", is_linux)
    with subprocess.Popen([sys.executable, "-c", FILL], stdin=subprocess.PIPE) as child:
        MemoryCap(child, 100 * MIB)
        child.communicate(str(taken).encode())
    assert (child.returncode == 0) == ends_well


def test_a_watched_workbook_is_read_or_refused_by_the_name_of_the_limit(elsewhere, settings):
    settings.CURATION_MAX_WORKBOOK_MEMORY_BYTES = 100 * MIB
    assert numbered(workbook(S={"A1": "id", "A2": "x"}))[1] == (2, ["x"])
    error = refusal(workbook(S={"A1": "id", "Z1048576": "x"}))
    assert "CURATION_MAX_WORKBOOK_MEMORY_BYTES" in error.message


def test_a_watched_image_is_read_or_refused_by_the_name_of_the_limit(elsewhere, settings, tmp_path):
    invented(path := tmp_path / "a.png")
    with Tiler() as tiler:
        assert tiler.cut(path, "png", None).width == 120
    settings.CURATION_MAX_IMAGE_MEMORY_BYTES = 5 * MIB
    with Tiler() as tiler, pytest.raises(ImageError, match="CURATION_MAX_IMAGE_MEMORY_BYTES"):
        tiler.cut(path, "png", None)


def test_elsewhere_a_child_gets_the_whole_path(elsewhere, tmp_path):
    assert operating_system.path_for_child(tmp_path) == str(tmp_path)


def test_no_other_module_leans_on_linux():
    marks = ("/proc/", "rlimit(", "sys.platform", "sched_getaffinity", "prctl", "memfd_", "pidfd")
    packages = ("curation", "places", "people", "graffiti", "works")
    paths = (path for package in packages for path in (ROOT / package).rglob("*.py"))
    leaning = [path.name for path in paths if any(mark in path.read_text() for mark in marks)]
    assert leaning == ["operating_system.py"]
