from itertools import count

import pytest
from django.db import connection

from curation.services.exchange.formats import ReadOptions
from tests.people.feed_server import feed_server
from tests.people.helpers import write_json
from tests.places.helpers import run_import, write_csv


@pytest.fixture(autouse=True)
def _loopback_only(settings, monkeypatch):
    """No test can reach a real host, whatever links its people have."""
    settings.CURATION_AGGREGATION_HOSTS = ["127.0.0.1"]
    settings.CURATION_AGGREGATION_CONTACT = "editor@example.org"
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def new_path(tmp_path):
    numbers = count(1)
    return lambda suffix: tmp_path / f"file{next(numbers)}.{suffix}"


@pytest.fixture
def import_rows(db, new_path):
    """Imports dicts as Linked People."""

    def import_rows(*rows, source="", **intent):
        options = ReadOptions(format="lpeople", source=source)
        return run_import(write_csv(new_path("csv"), rows), options=options, **intent)

    return import_rows


@pytest.fixture
def import_json(db, new_path):
    return lambda value, **intent: run_import(write_json(new_path("json"), value), **intent)


@pytest.fixture
def forget_people(db):
    """Leaves the database as if it had never held a person."""

    def forget():
        connection.check_constraints()
        with connection.cursor() as cursor:
            for table in ("name", "event", "relationship", "person"):
                cursor.execute(f"DELETE FROM people_{table}")
            for table in ("history_revision", "history_sourcememory", "publishing_listing"):
                cursor.execute(f"DELETE FROM {table} WHERE kind = 'person'")

    return forget


@pytest.fixture
def server():
    with feed_server() as running:
        yield running
