"""Exports from a list, and blank templates."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import writable_formats
from curation.services.exchange.tables import TableFormat
from curation.services.jobs.models import Job
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import client_of, downloaded, rows_of, shown, upload
from tests.places.helpers import edit, exported

pytestmark = pytest.mark.usefixtures("places")

LIST = "/admin/places/place/"
AS_CSV = {"format": "overlay-places", "file_type": "csv"}
TABLES = [name for name, found in writable_formats().items() if isinstance(found, TableFormat)]


def export(client, query="", **data):
    return client.post(f"{LIST}export/{query}", AS_CSV | data, follow=True)


def ids(response):
    return [row["id"] for row in rows_of(response.getvalue())]


def test_small_export_is_downloaded_at_once_and_equals_the_commands(admin_client):
    response = export(admin_client)
    assert response.getvalue() == exported("overlay-places")
    assert response["Content-Disposition"].startswith('attachment; filename="overlay-places-')


def test_export_follows_the_lists_search_and_filters(admin_client):
    edit("1", title="Róma", types=["fort"])
    edit("2", title="Ostia", types=["fort"])
    assert f"{LIST}export/?type=fort" in admin_client.get(f"{LIST}?type=fort").text
    assert ids(export(admin_client, "?type=fort")) == ["1", "2"]
    assert ids(export(admin_client, "?type=fort&q=roma")) == ["1"]
    assert ids(export(admin_client, "?q=nowhere")) == []


@pytest.mark.parametrize(("across", "wanted"), [("0", ["2"]), ("1", ["1", "2", "3"])])
def test_action_exports_the_selection(admin_client, across, wanted):
    chosen = {"action": "export_selected", "_selected_action": "2", "select_across": across}
    selected = admin_client.post(LIST, chosen | {"index": 0}).context["selected"]
    assert ids(export(admin_client, selected=selected)) == wanted


def test_drafts_that_are_left_out_are_counted(admin_client):
    edit("3", status="draft")
    assert "Left out 1 draft place." in export(admin_client).text
    assert len(rows_of(downloaded(admin_client, Job.objects.get(), "export"))) == 2
    assert ids(export(admin_client, drafts="on")) == ["1", "2", "3"]


def test_json_format_ignores_the_choice_of_table(admin_client):
    assert len(json.loads(export(admin_client, format="lpif").getvalue())["features"]) == 3


def test_failed_export_says_why_and_leaves_no_file(admin_client):
    edit(details="x" * 40_000)
    export(admin_client, file_type="xlsx")
    job = Job.objects.get()
    assert (job.state, job.files.count()) == ("failed", 0)
    assert "Export as CSV instead." in shown(admin_client, job)


def test_unknown_filter_exports_nothing(admin_client):
    assert "no such filter" in export(admin_client, "?colour=red").text
    assert not Job.objects.exists()


def test_export_needs_the_right_to_view():
    assert export(client_of(user_with(name="visitor"))).status_code == 403


@pytest.mark.parametrize("name", writable_formats())
def test_every_format_is_exported_from_the_list_of_its_records(admin_client, name):
    meta = record_type(writable_formats()[name].kind).model._meta
    admin_client.post(reverse(f"admin:{meta.app_label}_{meta.model_name}_export"), {"format": name})
    assert downloaded(admin_client, Job.objects.get(state="done"), "export")


@pytest.mark.parametrize("name", TABLES)
def test_blank_template_is_offered_and_recognised(admin_client, name):
    url = f"/admin/jobs/job/templates/{name}.xlsx"
    assert url in admin_client.get("/admin/jobs/job/upload/").text
    job = upload(admin_client, SimpleUploadedFile("blank.xlsx", admin_client.get(url).getvalue()))
    assert job.summary["gists"]["errors"]["lines"] == []
