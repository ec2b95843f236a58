import pytest

from tests.places.helpers import applied, new_place


@pytest.fixture
def place(db):
    applied(new_place("1"))
