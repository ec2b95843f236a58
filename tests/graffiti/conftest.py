import pytest

from tests.graffiti.helpers import Site


@pytest.fixture
def site(db, tmp_path):
    return Site(tmp_path)
