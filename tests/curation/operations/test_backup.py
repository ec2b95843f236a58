import json
import stat
import zipfile
from pathlib import Path

import psycopg
import pytest
from django.contrib.auth.models import Group, User
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from procrastinate.contrib.django import app

from curation.records.documents import store
from curation.records.documents.record_types import record_type
from curation.records.models import Revision
from curation.services.backup import catalogue, saving
from curation.services.backup.manifest import BackupError
from curation.services.backup.restoring import restore_backup
from curation.services.backup.saving import save_backup
from curation.services.desk.models import Proposal
from curation.services.exchange.formats import ReadOptions
from tests.curation.operations.freeze_backup import SAMPLE
from tests.curation.processes import embedded_env, run
from tests.places.helpers import run_import

pytestmark = pytest.mark.django_db(transaction=True)

AWKWARD = "Ἀθῆναι\t\\N\r\n\\.\n𐀀"
FROZEN = sorted(Path(__file__).with_name("backups").glob("*.backup"))


def contents():
    return {
        table.name: sorted(catalogue.run_on("SELECT t::text FROM {} t", [table.name]))
        for table in catalogue.tables()
        if table.name != "django_migrations"
    }


def schema():
    return catalogue.run(
        "SELECT indexdef FROM pg_indexes WHERE schemaname = current_schema"
        " UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint"
        " UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal"
        " ORDER BY 1"
    )


def rewrite(path, member, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[member] = change(members[member])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


@pytest.fixture
def backup(tmp_path):
    editor = User.objects.create_user("editor", first_name=AWKWARD)
    editor.groups.add(Group.objects.create(name="Epigraphers"))
    save_backup(tmp_path / "site.backup")
    return tmp_path / "site.backup"


def test_a_backup_travels_to_a_new_embedded_site_and_back_unchanged(backup, tmp_path):
    call_command("load_demo", verbosity=0)
    app.configure_task("waiting").defer()
    save_backup(backup)
    before = contents(), schema()
    elsewhere = embedded_env(tmp_path / "elsewhere")
    assert run(elsewhere, "restore", backup)[::2] == (0, "")
    assert run(elsewhere, "backup", tmp_path / "returned.backup")[::2] == (0, "")
    latest = User.objects.get().pk
    User.objects.create_user("later")
    restore_backup(tmp_path / "returned.backup", overwrite=True)
    # Each restore asks the worker for the tiles of the demo's photograph.
    catalogue.run("DELETE FROM procrastinate_jobs WHERE task_name = %s", "images.remake_tiles")
    assert {table: rows for table, rows in contents().items() if rows != before[0][table]} == {}
    assert schema() == before[1]
    assert User.objects.create_user("next").pk == latest + 1


def test_only_its_owner_can_read_a_backup(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_restore_refuses_to_replace_data_unless_told_to(backup):
    with pytest.raises(CommandError, match="--overwrite"):
        call_command("restore", backup)


def test_a_write_during_a_backup_is_neither_blocked_nor_in_it(backup, database_url, monkeypatch):
    copy = saving._copy

    def write_then_copy(table, archive):
        if table.name == "auth_user":
            with psycopg.connect(database_url, options="-c lock_timeout=5s") as other:
                other.execute("UPDATE auth_user SET username = 'renamed'")
        return copy(table, archive)

    monkeypatch.setattr(saving, "_copy", write_then_copy)
    save_backup(backup)
    assert User.objects.get().username == "renamed"
    assert b"\teditor\t" in zipfile.ZipFile(backup).read("tables/auth_user.copy")


def test_a_failed_backup_leaves_the_previous_one(backup, monkeypatch):
    def fail(*args):
        raise OSError("full")

    before = backup.read_bytes()
    monkeypatch.setattr(saving, "_copy", fail)
    with pytest.raises(OSError, match="full"):
        save_backup(backup)
    assert [path.read_bytes() for path in backup.parent.iterdir()] == [before]


def test_a_backup_of_an_older_schema_is_migrated_forward(backup):
    MigrationExecutor(connection).migrate([("sessions", None)])
    try:
        save_backup(backup)
    finally:
        restore_backup(backup, overwrite=True)
    assert "django_session" in connection.introspection.table_names()
    assert User.objects.get().first_name == AWKWARD


def test_a_backup_from_before_a_change_to_the_job_queue_restores_without_its_jobs(backup):
    def forget_last_queue_migration(content):
        manifest = json.loads(content)
        manifest["migrations"].remove(
            max(m for m in manifest["migrations"] if m[0] == "procrastinate")
        )
        return json.dumps(manifest)

    app.configure_task("waiting").defer()
    save_backup(backup)
    rewrite(backup, "manifest.json", forget_last_queue_migration)
    restore_backup(backup, overwrite=True)
    assert User.objects.get().username == "editor"
    assert contents()["procrastinate_jobs"] == []


def add_future_migration(content):
    manifest = json.loads(content)
    manifest["migrations"].append(["places", "9999_future"])
    return json.dumps(manifest)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_text("id,title\n"), "not made by"),
        (lambda path: path.write_bytes(path.read_bytes()[:-200]), "damaged"),
        (lambda path: rewrite(path, "manifest.json", lambda _: "[]"), "not made by"),
        (lambda path: rewrite(path, "manifest.json", add_future_migration), "later release"),
        (lambda path: rewrite(path, "tables/auth_user.copy", lambda _: ""), "damaged"),
        (
            lambda path: rewrite(path, "tables/auth_user_groups.copy", lambda _: "1\t0\t0\n"),
            "foreign key",
        ),
    ],
    ids=["other file", "cut short", "other zip", "later release", "rows lost", "broken key"],
)
def test_a_bad_backup_changes_nothing(backup, spoil, message):
    User.objects.create_user("later")
    before = contents()
    spoil(backup)
    with pytest.raises(BackupError, match=message):
        restore_backup(backup, overwrite=True)
    assert contents() == before


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.name)
def test_the_backups_of_all_releases_restore(path, client):
    restore_backup(path)
    features = client.get("/api/places/", {"page_size": 1000}).json()["features"]
    expected = path.with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    assert sorted(feature["properties"]["title"] for feature in features) == expected
    for revision in Revision.objects.all():
        own = record_type(revision.kind)
        assert revision.document.keys() <= own.shape.blank.keys()
        now = store.current(own, [revision.key])[revision.key]
        if now.version == revision.version:
            assert own.shape.completed(revision.document) == now.document
    assert Proposal.objects.count() == 1
    again = run_import(SAMPLE, options=ReadOptions(source="sample"))
    assert (again.errors, again.counts["created"]) == ([], 0)
