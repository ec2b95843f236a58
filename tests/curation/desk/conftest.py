import pytest

from tests.curation.desk.staff import user_with
from tests.places.conftest import import_rows

__all__ = ["import_rows"]


@pytest.fixture
def contributor(db):
    return user_with("Contributor")


@pytest.fixture
def editor(db):
    return user_with("Editor")


@pytest.fixture
def importer(db):
    return user_with("Importer")
