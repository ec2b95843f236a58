import gzip
import threading
from concurrent.futures import ThreadPoolExecutor

import jsonschema
import pytest
from django.db import connection, transaction

from curation.ground.database import sql
from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from tests.curation.public.reading import new_person
from tests.places.helpers import applied, edit, fetch, new_name, new_place

PATIENCE = 30


class Poller:
    def __init__(self, client, **query):
        self.client, self.query, self.cursor = client, query, ""

    def poll(self):
        page = fetch(self.client, "/api/changes/", cursor=self.cursor, **self.query)
        changes = page["results"]
        while page["next"]:
            page = self.client.get(page["next"]).json()
            changes += page["results"]
        self.cursor = page["cursor"]
        return [(change["id"], change["action"]) for change in changes]


def on_its_own_connection(work):
    try:
        return work()
    finally:
        connection.close()


def test_feed_tells_each_public_change_once_and_nothing_of_drafts(db, client):
    poller = Poller(client, page_size=2)
    assert poller.poll() == []
    applied(*map(new_place, "123"), new_place("4", status="draft"))
    assert poller.poll() == [("1", "created"), ("2", "created"), ("3", "created")]
    applied(new_name("1/draft", status="draft"))
    edit("4", status="withdrawn")
    assert poller.poll() == []
    applied(new_name("1/roma"))
    edit("2", status="withdrawn")
    edit("3", status="withdrawn", merged_into="1")
    assert poller.poll() == [("1", "updated"), ("2", "withdrawn"), ("3", "merged")]


def test_feed_can_start_from_now_and_keep_to_one_type(db, client):
    applied(new_person("early"))
    poller = Poller(client, type="person")
    poller.cursor = "latest"
    assert poller.poll() == []
    applied(new_place(), new_person("late"))
    assert poller.poll() == [("late", "created")]


@pytest.mark.parametrize(
    ("name", "value"),
    [("cursor", "-1"), ("cursor", "9" * 30), ("cursor", "5"), ("type", "x"), ("page_size", "0")],
)
def test_bad_value_is_a_400_that_names_it(db, client, name, value):
    response = client.get("/api/changes/", {name: value})
    assert (response.status_code, list(response.json())) == (400, [name])


def test_poller_misses_nothing_of_an_import_that_began_first_and_commits_last(
    transactional_db, client
):
    written, may_finish = threading.Event(), threading.Event()

    def dawdle(stage, done, total):
        if stage == "Publishing" and done == total:
            written.set()
            assert may_finish.wait(PATIENCE)

    def long_import():
        return apply(map(new_place, "12"), Intent(channel=Channel.IMPORT, progress=dawdle))

    poller = Poller(client)
    with ThreadPoolExecutor() as pool:
        late = pool.submit(on_its_own_connection, long_import)
        try:
            assert written.wait(PATIENCE)
            quick = applied(new_person())
            assert poller.poll() == [("anna", "created")]
        finally:
            may_finish.set()
        assert late.result().changeset < quick.changeset
    assert poller.poll() == [("1", "created"), ("2", "created")]


def test_edit_cannot_overtake_an_import_whose_feed_entries_await_their_commit(
    transactional_db, client
):
    poller = Poller(client)
    entered, may_commit = threading.Event(), threading.Event()

    def long_import():
        with transaction.atomic():
            applied(new_place())
            entered.set()
            assert may_commit.wait(PATIENCE)

    with ThreadPoolExecutor() as pool:
        late = pool.submit(on_its_own_connection, long_import)
        try:
            assert entered.wait(PATIENCE)
            quick = pool.submit(on_its_own_connection, lambda: applied(new_person()))
            # Either the edit commits, and the poller would pass the import by, or it has to wait.
            while not quick.done() and not sql.fetch("SELECT 1 FROM pg_locks WHERE NOT granted"):
                may_commit.wait(0.02)
            seen = poller.poll()
        finally:
            may_commit.set()
        late.result(), quick.result()
    assert seen + poller.poll() == [("1", "created"), ("anna", "created")]


@pytest.mark.parametrize("route", ["places", "people", "graffiti"])
def test_dump_is_gzipped_only_on_request(demo, client, route):
    plain = client.get(f"/api/{route}/dump/")
    packed = client.get(f"/api/{route}/dump/", headers={"Accept-Encoding": "gzip"})
    assert (plain.get("Content-Encoding"), packed["Content-Encoding"]) == (None, "gzip")
    assert "Accept-Encoding" in plain["Vary"]
    assert gzip.decompress(packed.getvalue()) == plain.getvalue()
    held = {"Accept-Encoding": "gzip", "If-None-Match": packed["ETag"]}
    assert client.get(f"/api/{route}/dump/", headers=held).status_code == 304


def test_feed_is_as_openapi_describes_it(db, client):
    applied(*map(new_place, "12"))
    openapi = client.get("/api/schema/", headers={"Accept": "application/json"}).json()
    operation = openapi["paths"]["/api/changes/"]["get"]
    schema = operation["responses"]["200"]["content"]["application/json"]["schema"]
    page = fetch(client, "/api/changes/", page_size=1)
    jsonschema.validate(page, schema)
    assert (
        page["results"][0].keys() == schema["properties"]["results"]["items"]["properties"].keys()
    )
