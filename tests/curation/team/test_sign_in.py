import json

import httpx
import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured
from playwright.sync_api import expect

from curation.faces.accounts import sign_in as adapters
from curation.settings.team import identity_providers, mail_server
from tests.browsing import press
from tests.curation.jobs.helpers import client_of
from tests.curation.team.provider import CLIENT, SECRET, Provider
from tests.curation.team.test_joining import ORCID, invite

pytestmark = pytest.mark.django_db
START = "/accounts/sign-in/uni/"


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    server = Provider()
    given = {"id": "uni", "name": "University", "issuer": server.url}
    apps = identity_providers(json.dumps([given | {"client_id": CLIENT, "secret": SECRET}]))
    settings.CURATION_SIGN_IN = apps
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": apps}}
    yield server
    server.stop()


def sign_in(client, altered=lambda address: address, **form):
    answer = httpx.get(client.post(START, form).url, trust_env=False)
    return client.get(altered(answer.headers["Location"]), follow=True)


def signed_in(client):
    return User.objects.filter(pk=client.session.get("_auth_user_id")).first()


def test_it_is_off_by_default(client):
    response = client.get("/admin/login/")
    assert "Sign in with" not in response.text
    assert "form-action 'self'" in response["Content-Security-Policy"]
    assert client.post(START).status_code == 404


def test_a_new_outside_account_has_no_rights_until_it_is_given_a_role(provider, page, admin_client):
    provider.person = {"sub": "7", "name": "Invented Person", "preferred_username": "invented"}
    page.goto("/admin/")
    press(page, "Sign in with University")
    expect(page.get_by_text("Your account has no role yet")).to_be_visible()
    user = User.objects.get(username="invented")
    assert (user.is_staff, user.get_all_permissions(), user.last_name) == (False, set(), "Person")

    page.goto(invite(admin_client))
    press(page, "Join")
    expect(page.locator("#review-queue")).to_be_visible()


def test_a_name_or_an_address_never_leads_to_an_account_that_is_here(provider, client, admin_user):
    provider.person |= {"email": admin_user.email, "email_verified": True}
    provider.person |= {"preferred_username": admin_user.username}
    sign_in(client)
    assert signed_in(client) not in (None, admin_user)
    assert client.get("/admin/places/place/").status_code == 302


def test_a_user_connects_an_account_and_then_signs_in_with_it(
    provider, client, editor, monkeypatch
):
    monkeypatch.setattr(adapters, "ADDRESS", f"{provider.url}/")
    provider.person = {"sub": ORCID}
    assert "Disconnect" in sign_in(client_of(editor), process="connect").text
    assert User.objects.get(pk=editor.pk).profile.orcid == ORCID
    assert sign_in(client).request["PATH_INFO"] == "/admin/"
    assert signed_in(client) == editor
    assert "only way" in client.post("/admin/profile/", {"disconnect": "uni"}, follow=True).text

    client.logout()
    User.objects.update(is_active=False)
    assert "has been closed" in sign_in(client).text
    assert not signed_in(client)


@pytest.mark.parametrize("fault", ["state", "code", "aud", "iss", "exp", "away"])
def test_a_faulty_answer_lets_nobody_in(fault, provider, client):
    provider.claims = {fault: {"exp": 1}.get(fault, "other")}
    if fault == "away":
        provider.stop()
        response = client.post(START, follow=True)
    else:
        response = sign_in(client, lambda address: address.replace(f"{fault}=", f"{fault}=x"))
    assert "did not succeed" in response.text
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("read", "text"),
    [(identity_providers, text) for text in ("not json", "{}", '[{"id": "secret"}]', "[1]")]
    + [(mail_server, text) for text in ("mail.example.org", "imap://u:secret@h", "smtp://h:x")],
)
def test_a_mistaken_setting_is_explained_without_its_secret(read, text):
    with pytest.raises(ImproperlyConfigured, match="must") as error:
        read(text)
    assert text not in str(error.value)
