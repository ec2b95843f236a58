"""/api/imports/ and its tokens."""

import hashlib
import json
import re

import jsonschema
import pytest
from django.test import Client

from curation.services.jobs.models import Job, Token
from curation.services.jobs.running import run_in_worker
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import client_of, creation, rows_of, sheet, update
from tests.places.helpers import edit, run_import, stored

pytestmark = pytest.mark.usefixtures("places")

IMPORTS = "/api/imports/"


def new_secret(user):
    page = client_of(user).post("/admin/jobs/token/add/", {"name": "nightly"}).text
    return re.search(r"cur_[\w-]+", page)[0]


def script_of(user):
    return Client(headers={"Authorization": f"Bearer {new_secret(user)}"})


@pytest.fixture
def importer():
    return user_with("Importer")


@pytest.fixture
def script(importer):
    return script_of(importer)


def body(response, status):
    assert response.status_code == status, response.getvalue()
    return json.loads(response.getvalue())


def test_token_is_shown_once_and_stored_as_a_hash(importer):
    secret, token = new_secret(importer), Token.objects.get()
    assert token.digest == hashlib.sha256(secret.encode()).hexdigest()
    assert secret not in str(Token.objects.values())
    assert secret not in client_of(importer).get(f"/admin/jobs/token/{token.pk}/change/").text


def test_stock_admin_list_writes_times_as_our_own_pages_do(script, importer):
    Token.objects.update(created="2024-03-05T15:04Z")
    assert "5 Mar 2024, 15:04" in client_of(importer).get("/admin/jobs/token/").text


def test_only_its_owner_or_the_administrator_revokes_a_token(script, importer):
    action = {"action": "revoke", "_selected_action": Token.objects.get().pk}
    for user, status in ((user_with("Importer", name="other"), 200), (importer, 401)):
        client_of(user).post("/admin/jobs/token/", action)
        assert script.get(IMPORTS).status_code == status


def test_token_lapses_with_its_owners_role_and_account(script, importer):
    importer.groups.clear()
    assert script.get(IMPORTS).status_code == 403
    importer.is_active = False
    importer.save()
    assert script.get(IMPORTS).status_code == 401


def test_session_is_no_token(admin_client):
    response = admin_client.post(IMPORTS, {"file": sheet(update(title="Roma"))})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_posted_file_is_applied_in_the_name_of_the_tokens_owner(script, importer):
    response = script.post(IMPORTS, {"file": sheet(update(title="Roma")), "why": "Nightly"})
    job = body(response, 201)
    assert (job["state"], job["report"]["status"]) == ("done", "applied")
    assert importer.changesets.get(pk=job["report"]["changeset"]).comment == "Nightly"
    assert body(script.get(response["Location"]), 200) == job
    assert [found["id"] for found in body(script.get(IMPORTS), 200)["results"]] == [job["id"]]


def test_stored_report_is_the_commands(admin_user, tmp_path):
    edit("3", title="Edited")
    rows = [creation("Nova"), update("2"), update(title="A"), update("3", title="B"), update("9")]
    (path := tmp_path / "overlay.csv").write_bytes(sheet(*rows).read())
    response = script_of(admin_user).post(IMPORTS, {"file": sheet(*rows), "dry_run": "1"})
    assert body(response, 201)["report"] == run_import(path, dry_run=True).as_json()


@pytest.mark.parametrize("flag", ["?dry_run=true", "?dry_run=1"])
def test_dry_run_is_confirmed_once(script, flag):
    job = body(script.post(IMPORTS + flag, {"file": sheet(update(title="Roma"))}), 201)
    assert stored().version == 1
    assert body(script.post(job["confirm"]), 200)["report"]["updated"] == 1
    assert script.post(job["confirm"]).status_code == 409
    assert script.post(job["url"] + "cancel/").status_code == 409


def test_repeated_request_does_not_confirm_the_preview_that_replaced_its_own(script):
    file = sheet(update(title="Roma"), update("2", title="Ostia"))
    first = body(script.post(IMPORTS, {"file": file, "dry_run": "1", "skip_invalid": "1"}), 201)
    edit(title="Rome")
    second = body(script.post(first["confirm"]), 200)
    assert (second["state"], script.post(first["confirm"]).status_code) == ("previewed", 409)
    assert body(script.post(second["confirm"]), 200)["report"]["updated"] == 1


@pytest.mark.parametrize(
    "bad", [{"dry-run": "1"}, {"dry_run": "maybe"}, {"map": "title"}, {"map": sheet(update())}]
)
def test_bad_parameter_is_named_and_imports_nothing(script, bad):
    refusal = body(script.post(IMPORTS, {"file": sheet(update(title="Roma"))} | bad), 400)
    assert (list(refusal), Job.objects.count()) == (list(bad), 0)


def test_zero_is_false_and_rejected_rows_are_offered(script):
    file = sheet(update(title="Roma"), update("9", title="Nowhere"))
    job = body(script.post(IMPORTS, {"file": file, "skip_invalid": "0"}), 201)
    assert (job["report"]["status"], stored().version) == ("refused", 1)
    assert [row["id"] for row in rows_of(script.get(job["rejected_rows"]).getvalue())] == ["9"]


def test_large_file_waits_for_a_worker_and_can_be_cancelled(script, everything_is_large):
    job = body(script.post(IMPORTS, {"file": sheet(update(title="Roma"))}), 202)
    assert (job["state"], job["report"]) == ("waiting", None)
    assert script_of(user_with("Importer", name="other")).get(job["url"]).status_code == 404
    assert body(script.post(job["url"] + "cancel/"), 200)["state"] == "cancelled"
    run_in_worker(job["id"])
    assert stored().version == 1


def test_answers_fit_the_openapi_schema(script, client):
    def strict(schema):
        if not isinstance(schema, dict):
            return schema
        inner = {key: strict(value) for key, value in schema.items()}
        return {"anyOf": [inner, {"type": "null"}]} if schema.get("nullable") else inner

    edit(title="Edited")
    file = sheet(update(title="A"), update("2", title="B"), update("9"))
    answer = body(script.post(IMPORTS, {"file": file, "skip_invalid": "true"}), 201)
    paths = client.get("/api/schema/", headers={"Accept": "application/json"}).json()["paths"]
    for method, status, given in (
        ("post", "201", answer),
        ("get", "200", script.get(IMPORTS).json()),
    ):
        described = paths[IMPORTS][method]
        assert described["security"] == [{"token": []}]
        schema = described["responses"][status]["content"]["application/json"]["schema"]
        jsonschema.validate(given, strict(schema))
