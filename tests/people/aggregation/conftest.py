import pytest

from tests.people.aggregation.helpers import run
from tests.people.helpers import write_json


@pytest.fixture
def take(db, new_path):
    """Aggregates JSON values, each as a file."""

    def take(*feeds, source="Them", **options):
        return run(*(write_json(new_path("json"), f) for f in feeds), source=source, **options)

    return take
