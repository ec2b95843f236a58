import pytest

from tests.places.helpers import applied, new_place


@pytest.fixture
def places(db):
    applied(*(new_place(key, status="published") for key in "123"))


@pytest.fixture
def everything_is_large(monkeypatch):
    """Sends even a small file to the worker."""
    monkeypatch.setattr("curation.services.jobs.progress.MOST_IN_A_REQUEST", 0)
