from itertools import count

import pytest

from tests.places.helpers import run_import, write_csv


@pytest.fixture
def import_rows(db, tmp_path):
    """Imports dicts as a CSV file of a new name each time."""
    numbers = count(1)

    def import_rows(*rows, **options):
        return run_import(write_csv(tmp_path / f"rows{next(numbers)}.csv", rows), **options)

    return import_rows
