import pytest


@pytest.mark.parametrize(
    "path", ["admin/css/base.css", "leaflet/leaflet.js", "leaflet/draw/leaflet.draw.js"]
)
def test_static_files_are_served_without_being_collected(client, db, path):
    assert client.get(f"/static/{path}").status_code == 200


def test_a_browser_with_a_session_reaches_the_admin(page, log_in, admin_user):
    log_in(page, admin_user)
    page.goto("/admin/auth/user/")
    assert page.locator("#result_list").get_by_text("admin", exact=True).is_visible()


def test_the_command_prints_nothing_but_its_own_output(run_curation, admin_user):
    result = run_curation("shell", "-v0", "-c", "print(User.objects.get())")
    assert (result.returncode, result.stdout, result.stderr) == (0, "admin\n", "")
