import pytest

from curation.demo import load_demo


@pytest.fixture
def demo(db):
    assert not load_demo().refused
