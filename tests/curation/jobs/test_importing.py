"""Upload, preview and confirm."""

import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curation.records.models import Changeset
from curation.services.desk.models import Proposal
from curation.services.exchange.formats import readable_formats
from curation.services.jobs.models import Job
from places.models import Place
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import (
    UPLOAD,
    act,
    client_of,
    creation,
    downloaded,
    rows_of,
    sheet,
    shown,
    update,
    upload,
)
from tests.places.helpers import edit, stored

pytestmark = pytest.mark.usefixtures("places")


def imports():
    return Changeset.objects.filter(channel="import")


def test_preview_shows_each_field_and_changes_nothing(admin_client):
    job = upload(admin_client, sheet(update(title="Place one"), creation("Nova")))
    page = shown(admin_client, job)
    assert "<del>1</del><ins>one</ins>" in page
    created = shown(admin_client, job, show="created")
    assert "<ins>Nova</ins>" in created
    assert "<del" not in created
    assert (job.verdict, Place.objects.count(), imports().count()) == ("previewed", 3, 0)


def test_confirm_makes_one_changeset_and_links_each_row_to_its_record(admin_client, admin_user):
    files = sheet(update(title="Roma"), name="a.csv"), sheet(creation("Nova"), name="b.csv")
    job = act(admin_client, upload(admin_client, *files, why="Survey"), "confirm")
    made = imports().get()
    assert (made.author, made.comment, made.files) == (admin_user, "Survey", ["a.csv", "b.csv"])
    assert f"changeset {made.pk}" in shown(admin_client, job)
    nova = Place.objects.get(title="Nova")
    assert f"/places/place/{nova.pk}/change/" in shown(admin_client, job, show="created")


def test_reason_can_be_given_on_confirming(admin_client):
    act(admin_client, upload(admin_client, sheet(creation("Nova"))), "confirm", why="Later")
    assert imports().get().comment == "Later"


def test_second_confirm_does_nothing(admin_client):
    job = upload(admin_client, sheet(creation("Nova")), again="on")
    assert [act(admin_client, job, "confirm").verdict for _ in range(2)] == ["applied"] * 2
    assert Place.objects.filter(title="Nova").count() == 1


def test_edit_of_another_field_after_the_preview_is_merged(admin_client):
    job = upload(admin_client, sheet(update(title="Roma")))
    edit(description="Meanwhile")
    assert act(admin_client, job, "confirm").summary["merged"] == 1
    assert [stored().document[name] for name in ("title", "description")] == ["Roma", "Meanwhile"]


@pytest.mark.parametrize("options", [{}, {"skip_invalid": "on"}])
def test_conflict_that_arose_after_the_preview_applies_no_row(admin_client, options):
    job = upload(admin_client, sheet(update(title="Roma"), update("2", title="Ostia")), **options)
    edit(title="Rome")
    job = act(admin_client, job, "confirm")
    assert (job.state, job.summary["conflicts"], imports().count()) == ("previewed", 1, 0)
    assert "Nothing was applied" in shown(admin_client, job)


def test_confirm_from_a_page_that_shows_an_earlier_preview_applies_nothing(admin_client):
    first = upload(admin_client, sheet(creation("Nova")), draft="on")
    second = act(admin_client, first, "again")
    assert act(admin_client, first, "confirm").state == "previewed"
    act(admin_client, second, "confirm")
    assert Place.objects.get(title="Nova").status == "published"


def test_conflict_is_answered_in_the_preview(admin_client):
    edit(title="Rome")
    job = upload(admin_client, sheet(update(title="Roma")))
    assert "Rome" in shown(admin_client, job, show="conflicts")
    assert act(admin_client, job, "confirm").verdict == "refused"
    [question] = admin_client.get(job.get_absolute_url()).context["view"].conflict_form.questions
    job = act(admin_client, job, "resolve", **{question.choice.html_name: "proposed"})
    assert stored().document["title"] == "Rome"
    act(admin_client, job, "confirm")
    assert stored().document["title"] == "Roma"


def test_every_option_of_the_command_is_read(admin_client):
    file = sheet({"id": "1", "version": "1", "שם": "ירושלים"}, encoding="cp1255")
    options = {"format": "overlay", "encoding": "cp1255", "source": "survey"}
    job = upload(admin_client, file, map="שם = title", default="creators=Team\n", **options)
    act(admin_client, job, "confirm")
    assert (stored().document["title"], stored().document["creators"]) == ("ירושלים", ["Team"])


def test_file_that_was_applied_needs_again(admin_client):
    act(admin_client, upload(admin_client, sheet(creation("Nova"))), "confirm")
    job = upload(admin_client, sheet(creation("Nova")))
    assert f"applied as changeset {imports().get().pk}" in shown(admin_client, job)
    assert act(admin_client, job, "again", again="on").verdict == "previewed"


def test_rejected_rows_can_be_mended_and_imported(admin_client):
    job = upload(admin_client, sheet(update(title="Roma"), update("2", featureTypes="fortt")))
    assert job.verdict == "refused"
    job = act(admin_client, act(admin_client, job, "skip"), "confirm")
    assert (stored("1").version, stored("2").version) == (2, 1)
    [row] = rows_of(downloaded(admin_client, job, "rejected"))
    assert row["why rejected"].startswith('Row 3. featureTypes: "fortt" is not')

    again = upload(admin_client, sheet(row))
    assert list(rows_of(downloaded(admin_client, again, "rejected"))[0]) == list(row)
    mended = act(
        admin_client, upload(admin_client, sheet(row | {"featureTypes": "fort"})), "confirm"
    )
    assert stored("2").document["types"] == ["fort"]
    assert "why rejected" not in str(mended.summary["gists"])


def test_rejected_rows_of_files_with_one_name_stay_apart(admin_client):
    job = upload(admin_client, sheet(update("8", title="A")), sheet(update("9", title="B")))
    archive = zipfile.ZipFile(io.BytesIO(downloaded(admin_client, job, "rejected")))
    assert [rows_of(archive.read(name))[0]["id"] for name in archive.namelist()] == ["8", "9"]


def test_rejected_json_items_come_back_as_json_that_we_read(admin_client):
    items = [{"id": "a", "title": "Sound", "parts": []}, {"id": "b", "title": "Bad", "parts": 7}]
    job = upload(admin_client, SimpleUploadedFile("a.json", json.dumps(items).encode()))
    content = downloaded(admin_client, job, "rejected")
    assert json.loads(content)["items"] == items[1:]
    again = upload(admin_client, SimpleUploadedFile("again.json", content))
    assert json.loads(downloaded(admin_client, again, "rejected"))["items"] == items[1:]


def test_every_error_and_record_is_on_some_page_at_a_fixed_cost(admin_client):
    rows = [creation(f"Nova {n}") for n in range(101)] + [update(n) for n in range(900, 960)]
    job = upload(admin_client, sheet(*rows))
    assert "<td>162</td>" in shown(admin_client, job, show="errors", page=2)
    costs = []
    for number, entries in ((2, 50), (3, 1), (99, 1), ("x", 50)):
        with CaptureQueriesContext(connection) as queries:
            page = shown(admin_client, job, show="created", page=number)
        assert page.count('class="report-entry"') == entries
        costs.append(len(queries))
    assert len(set(costs)) == 1


def test_names_and_cells_stay_text(admin_client):
    file = sheet(creation("<b>x</b>", **{"<i>": "y"}), name='<u>"ירושלים.csv')
    job = upload(admin_client, file)
    for page in (shown(admin_client, job), admin_client.get("/admin/").text):
        assert not any(markup in page for markup in ("<b>x", "<i>", "<u>"))
    header = admin_client.get(job.files.get().get_absolute_url())["Content-Disposition"]
    assert header.startswith("attachment; filename*=utf-8''%3Cu%3E%22%D7")


@pytest.mark.parametrize("content", [b"", b"\x00\x01\x02", b'{"a', b"PK\x03\x04"])
def test_unreadable_file_is_refused_with_a_reason(admin_client, content):
    job = upload(admin_client, SimpleUploadedFile("ש" * 200 + ".csv", content))
    assert job.verdict == "refused"
    assert job.summary["gists"]["errors"]["lines"][0].startswith("שש")


@pytest.mark.parametrize("name", readable_formats())
def test_file_of_another_format_than_the_one_chosen_is_refused(admin_client, name):
    verdict = upload(admin_client, sheet({"a": "1"}), format=name).verdict
    assert verdict == ("mapping" if name == "table" else "refused")


@pytest.mark.parametrize("bad", [{"map": "title"}, {"format": "x"}, {"file": []}])
def test_bad_option_comes_back_on_the_form(admin_client, bad):
    response = admin_client.post(UPLOAD, {"file": sheet(update())} | bad)
    assert (list(response.context["form"].errors), Job.objects.count()) == (list(bad), 0)


def test_contributors_file_becomes_a_proposal():
    client = client_of(user_with("Contributor"))
    job = act(client, upload(client, sheet(update(title="Roma"), creation("Nova"))), "confirm")
    assert f"proposal {Proposal.objects.get().pk}" in shown(client, job)
    assert (stored().version, Place.objects.count()) == (1, 3)
    for home in (client.get("/admin/"), client_of(user_with("Editor")).get("/admin/")):
        assert reverse("admin:desk_proposal_change", args=[Proposal.objects.get().pk]) in home.text


def test_job_is_private_to_its_owner_and_the_administrator(admin_client, client):
    job = upload(client_of(user_with("Importer")), sheet(update(title="Roma"), name="mine.csv"))
    other, page = client_of(user_with("Editor")), job.get_absolute_url()
    for url in (page, f"{page}progress/", job.files.get().get_absolute_url()):
        assert [c.get(url).status_code for c in (admin_client, other, client)] == [200, 404, 302]
    assert "mine.csv" not in other.get("/admin/jobs/job/").text + other.get("/admin/").text
    confirmation = {"action": "confirm", "fingerprint": job.fingerprint}
    assert [c.post(page, confirmation).status_code for c in (admin_client, other)] == [403, 404]


def test_staff_without_a_role_cannot_upload():
    client = client_of(user_with(name="visitor"))
    for url in (UPLOAD, "/admin/jobs/job/upload/"):
        assert client.post(url, {"file": sheet(update())}).status_code == 403
    assert 'type="file"' not in client.get("/admin/").text


def test_right_that_was_lost_after_the_preview_counts():
    client = client_of(user := user_with("Importer"))
    job = upload(client, sheet(update(title="Roma")))
    user.groups.clear()
    assert (act(client, job, "confirm").verdict, stored().version) == ("refused", 1)
