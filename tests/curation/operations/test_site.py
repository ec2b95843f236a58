import pytest
from django.db import connection

from curation.ground.database.readiness import ready_database
from curation.services.demo import load_demo


@pytest.mark.parametrize(
    "path", ["admin/css/base.css", "leaflet/leaflet.js", "leaflet/draw/leaflet.draw.js"]
)
def test_static_files_are_served_without_being_collected(client, db, path):
    assert client.get(f"/static/{path}").status_code == 200


def test_the_schema_is_json_when_its_address_says_so(client, db):
    assert client.get("/api/schema/").text.startswith("openapi: ")
    assert "/api/places/" in client.get("/api/schema/?format=json").json()["paths"]


def test_a_replica_serves_what_is_public_and_says_why_it_refuses_the_rest(client, admin_user):
    load_demo()
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION READ ONLY")
    ready_database()
    place = "places/1000000003"
    pages = ["", "?q=roma", place, "people/plato", "sitemap.xml", "healthz"]
    api = [f"{place}/", f"{place}/versions/", "people/", "graffiti/", "changes/", "vocabularies/"]
    for path in [*pages, *(f"api/{path}" for path in api)]:
        assert client.get(f"/{path}").status_code == 200, path
    assert b"Piraeus" in client.get("/api/places/dump/").getvalue()
    refusal = client.post("/admin/login/", {"username": "admin", "password": "password"})
    assert (refusal.status_code, "read-only copy" in refusal.text) == (503, True)


def test_a_worker_on_a_replica_is_told_where_to_run(run_curation):
    result = run_curation("worker", env={"PGOPTIONS": "-c default_transaction_read_only=on"})
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "Run this on the primary" in result.stderr


def test_a_browser_with_a_session_reaches_the_admin(page, log_in, admin_user):
    log_in(page, admin_user)
    page.goto("/admin/auth/user/")
    assert page.locator("#result_list").get_by_text("admin", exact=True).is_visible()


def test_the_command_prints_nothing_but_its_own_output(run_curation, admin_user):
    result = run_curation("shell", "-v0", "-c", "print(User.objects.get())")
    assert (result.returncode, result.stdout, result.stderr) == (0, "admin\n", "")
