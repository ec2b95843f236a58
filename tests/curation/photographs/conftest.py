import pytest

from tests.graffiti.helpers import Site


@pytest.fixture(autouse=True)
def stored_files(settings, tmp_path):
    settings.CURATION_PHOTO_DIR = str(folder := tmp_path / "stored")
    return lambda: sorted(path for path in folder.rglob("*") if path.is_file())


@pytest.fixture
def site(db, tmp_path):
    return Site(tmp_path)


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "photos").mkdir()
    return made
