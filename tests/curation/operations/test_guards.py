from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db import OperationalError
from django.db.models import F
from django.http import HttpResponse
from django.urls import path
from django.views.decorators.clickjacking import xframe_options_exempt
from rest_framework.authentication import BasicAuthentication
from rest_framework.decorators import api_view, authentication_classes, permission_classes

from curation import urls
from curation.faces.serving import health, refusals
from tests.curation.processes import embedded_env, run

pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


def echo(request):
    return HttpResponse(f"{request.META['REMOTE_ADDR']} {len(request.POST)}")


def outage(*args):
    raise OperationalError("server closed the connection unexpectedly")


@api_view()
@authentication_classes([BasicAuthentication])
@permission_classes([])
def api(request):
    return HttpResponse()


urlpatterns = [
    path("api/", api),
    path("echo", echo),
    path("outage", outage),
    path("framed", xframe_options_exempt(echo)),
    path("inline", lambda request: HttpResponse("<script>document.title = 'ran'</script>")),
    *urls.urlpatterns,
]


def policy(response):
    return dict(part.split(" ", 1) for part in response["Content-Security-Policy"].split("; "))


def test_the_deployment_checks_pass_behind_https(tmp_path):
    env = embedded_env(tmp_path, CURATION_BASE_URL="https://places.example.org")
    status, _, errors = run(env, "check", "--deploy", "--fail-level", "WARNING")
    assert (status, errors) == (0, "")


def test_an_https_site_redirects_all_but_health_checks_and_its_own_machine(client, settings):
    settings.CURATION_HTTPS = True
    assert client.get("/echo?a=1")["Location"] == "https://testserver/echo?a=1"
    assert client.get("/echo", secure=True).status_code == 200
    assert client.get("/healthz").status_code == 200
    assert client.get("/echo", headers={"host": "127.0.0.1:8000"}).status_code == 200


@pytest.mark.parametrize(
    ("proxies", "header", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        (2, "192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_are_believed(client, settings, proxies, header, address):
    settings.CURATION_PROXY_COUNT = proxies
    assert client.get("/echo", headers={"x-forwarded-for": header}).text.split()[0] == address


def test_a_browser_refuses_an_inline_script(page, browser_errors):
    page.goto("/inline")
    assert page.title() == ""
    assert "Content Security Policy" in browser_errors.pop()


def test_only_a_view_that_asks_may_be_framed(client):
    assert policy(client.get("/echo"))["frame-ancestors"] == "'none'"
    framed = client.get("/framed")
    assert "frame-ancestors" not in policy(framed)
    assert "X-Frame-Options" not in framed


@pytest.mark.parametrize(
    ("template", "last_source"),
    [
        ("", "https:"),
        ("/tiles/{z}/{x}/{y}.png", "https:"),
        ("http://localhost:8080/{z}/{x}/{y}.png", "http://localhost:8080"),
        ("http://{s}.tiles.example/{z}/{x}/{y}.png", "http://*.tiles.example"),
        ("//tiles.example/{z}/{x}/{y}.png", "tiles.example"),
    ],
)
def test_images_may_come_from_the_tile_server(client, settings, template, last_source):
    settings.CURATION_TILE_URL = template
    assert policy(client.get("/echo"))["img-src"].split()[-1] == last_source


def test_images_may_come_from_each_further_tile_layer(client, settings):
    hosts = ["http://one.example", "http://two.example:81"]
    settings.CURATION_TILE_LAYERS = [{"url": host + "/{z}/{x}/{y}.png"} for host in hosts]
    assert policy(client.get("/echo"))["img-src"].split()[-2:] == hosts


def test_repeated_failed_logins_lock_out_that_address_only(client, admin_user):
    def log_in(password, address="192.0.2.1"):
        form = {"username": "admin", "password": password}
        return client.post("/admin/login/", form, REMOTE_ADDR=address).status_code

    assert [log_in("wrong") for _ in range(10)] == [200] * 9 + [429]
    assert log_in("password") == 429
    assert log_in("password", "192.0.2.2") == 302


class TestRequestRate:
    @pytest.fixture(autouse=True)
    def two_a_minute(self, settings, monkeypatch):
        settings.CURATION_MAX_REQUESTS_PER_MINUTE = 2
        monkeypatch.setattr(refusals, "time", self)
        self.now = 15

    def time(self):
        return self.now

    def statuses(self, client, url="/api/", **extra):
        return [client.get(url, **extra).status_code for _ in range(3)]

    def test_an_anonymous_caller_is_told_the_limit_and_when_to_return(self, client):
        assert self.statuses(client) == [200, 200, 429]
        refusal = client.get("/api/")
        assert "CURATION_MAX_REQUESTS_PER_MINUTE" in refusal.json()["detail"]
        assert refusal["Retry-After"] == "45"
        assert client.get("/api/", REMOTE_ADDR="192.0.2.1").status_code == 200
        self.now += 45
        assert client.get("/api/").status_code == 200

    def test_pages_and_editors_are_not_counted(self, client, admin_client):
        assert self.statuses(client, "/echo") == self.statuses(admin_client) == [200] * 3

    def test_only_credentials_that_work_lift_the_limit(self, client):
        User.objects.create_user("a", password="b")
        assert self.statuses(client, headers={"authorization": "Basic YTpi"}) == [200] * 3
        assert self.statuses(client, headers={"authorization": "Other x"}) == [200, 200, 429]


def test_an_oversized_upload_is_refused_by_its_declared_length(client, settings):
    length = str(settings.CURATION_MAX_UPLOAD_BYTES + 1)
    response = client.post("/echo", {}, CONTENT_LENGTH=length)
    assert response.status_code == 413
    assert "CURATION_MAX_UPLOAD_BYTES" in response.text


def test_an_editor_who_is_refused_is_led_back_to_the_admin(client, settings):
    length = str(settings.CURATION_MAX_UPLOAD_BYTES + 1)
    page = client.post("/admin/places/place/import/", {}, CONTENT_LENGTH=length).text
    assert "<h1>This file is too large</h1>" in page
    assert "Go to the editors’ pages" in page


def test_a_form_may_have_twenty_thousand_fields(client):
    body = "&".join(f"field{n}=x" for n in range(20_000))
    assert client.post("/echo", body, "application/x-www-form-urlencoded").text.endswith(" 20000")


def test_a_database_outage_is_a_503(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(health.connection, "cursor", outage)
        page = client.get("/outage")
        assert (page.status_code, "<h1>This is not available</h1>" in page.text) == (503, True)
        assert client.get("/healthz").status_code == 503


def test_null_character_in_an_address_is_refused_before_any_query(admin_client):
    assert admin_client.get("/admin/places/place/?status=%00").status_code == 400
    assert admin_client.get("/admin/places/place/1%00/change/").status_code == 404


def test_attempts_during_a_lock_out_do_not_prolong_it(client, admin_user):
    def log_in(password, minutes_later=0):
        AccessAttempt.objects.update(
            attempt_time=F("attempt_time") - timedelta(minutes=minutes_later)
        )
        return client.post("/admin/login/", {"username": "admin", "password": password}).status_code

    assert [log_in("wrong") for _ in range(10)][-1] == 429
    assert (log_in("wrong", minutes_later=14), log_in("password", minutes_later=2)) == (429, 302)
