"""Stored files, their purging, other kinds of job, and the menu."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from curation.faces.editing import menu
from curation.records.documents.changes import Change
from curation.records.writing.submission import Submission
from curation.services.jobs import base, files, purging
from curation.services.jobs.lifecycle import start
from curation.services.jobs.models import FileChunk, Job
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import act, client_of, sheet, shown, update, upload
from tests.places.helpers import EDIT, stored

pytestmark = pytest.mark.usefixtures("places")


class Retitling(base.ChangeKind):
    name = label = "retitling"

    def prepare(self, job, progress):
        return Submission([Change("place", "1", {"title": job.parameters["title"]})]), EDIT


@pytest.fixture
def retitling(monkeypatch):
    monkeypatch.setitem(base._registry, Retitling.name, kind := Retitling())
    return kind


def test_any_kind_that_makes_changes_gets_a_preview_and_a_report(
    admin_client, admin_user, retitling
):
    job = start("retitling", admin_user, "New title", {"title": "Roma"})
    assert "<ins>Roma</ins>" in shown(admin_client, job)
    assert act(admin_client, job, "confirm").verdict == "applied"
    assert stored().document["title"] == "Roma"


def test_kind_that_prepares_something_else_the_second_time_is_not_applied(
    admin_client, admin_user, retitling
):
    job = start("retitling", admin_user, "New title", {"title": "Roma"})
    Job.objects.update(parameters={"title": "Ostia"})
    job = act(admin_client, job, "confirm")
    assert "<ins>Ostia</ins>" in shown(admin_client, job)
    assert (job.state, stored().version) == ("previewed", 1)


def test_fault_after_the_writing_fails_the_job_and_stores_nothing(admin_user, retitling, caplog):
    retitling.finished = lambda job, report: 1 / 0
    job = start("retitling", admin_user, "New title", {"title": "Roma"}, preview=False)
    assert (job.state, stored().version) == ("failed", 1)
    assert "ZeroDivisionError" in caplog.text
    assert "ZeroDivisionError" not in job.message


def test_file_is_stored_in_even_chunks(admin_user, monkeypatch):
    monkeypatch.setattr(files, "CHUNK_BYTES", 4)
    job = Job.objects.create(owner=admin_user)
    file = files.store_file(job, "upload", "../a\n.csv", [b"ab", b"", b"cdefghi", b"j"])
    assert list(files.file_chunks(file)) == [b"abcd", b"efgh", b"ij"]
    assert (file.name, file.size) == (".._a .csv", 10)


def test_purge_takes_old_files_and_previews_and_keeps_reports(admin_client):
    done = act(admin_client, upload(admin_client, sheet(update(title="Roma"))), "confirm")
    upload(admin_client, sheet(update("2", title="Abandoned")))
    Job.objects.create(owner=done.owner, state="failed")
    Job.objects.update(modified=timezone.now() - timedelta(days=purging.KEPT_DAYS, hours=1))
    recent = upload(admin_client, sheet(update("3", title="Recent")))
    purging.purge_old()
    assert list(Job.objects.all()) == [recent, done]
    assert FileChunk.objects.get().file.job == recent
    assert "<ins>Roma</ins>" in shown(admin_client, done)


def test_expired_logins_are_purged(db):
    for days in (-1, 1):
        expiry = timezone.now() + timedelta(days=days)
        Session.objects.create(session_key=str(days), expire_date=expiry)
    purging.purge_old()
    assert Session.objects.get().session_key == "1"


def test_menu_puts_records_first_and_leaves_plumbing_out(admin_client):
    response = admin_client.get("/admin/")
    groups = response.context["groups"]
    assert list(groups) == ["Records", "Desk", "Vocabularies", "Administration"]
    assert groups["Records"][0].label == "Places"
    assert [item.label for item in groups["Desk"][:3]] == ["Review queue", "Threads", "Changesets"]
    assert "procrastinate" not in response.text


def test_menu_marks_only_the_nearest_entry_as_current(admin_client):
    groups = admin_client.get("/admin/people/person/aggregate/").context["groups"]
    current = [item.label for items in groups.values() for item in items if item.is_current]
    assert current == ["Aggregate names"]


def test_registered_link_is_shown_with_its_count_to_those_who_may(admin_client, monkeypatch):
    link = menu.Link("A queue", "admin:jobs_job_upload", "auth.add_user", lambda _: 1234)
    monkeypatch.setitem(menu._links, link.url_name, link)
    assert all(text in admin_client.get("/admin/").text for text in ("A queue", "1,234"))
    assert "A queue" not in client_of(user_with("Editor")).get("/admin/").text
