import pytest

from curation.services.demo import load_demo


@pytest.fixture
def demo(db):
    assert not load_demo().refused
