from datetime import timedelta

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client
from django.utils import timezone

from curation.services.accounts.models import Invitation
from tests.curation.editing.posting import form_data
from tests.curation.jobs.helpers import client_of
from tests.curation.team.conftest import link_in
from tests.places.helpers import applied, new_place, stored

pytestmark = pytest.mark.django_db
PASSWORD = "long and unlikely"
ORCID = "0000-0002-1825-0097"  # ORCID's own fictitious researcher.


def invite(admin_client, role="Editor", **data):
    form = {"name": "New Colleague", "roles": Group.objects.get(name=role).pk} | data
    return link_in(admin_client.post("/admin/accounts/invitation/add/", form).text)


def join(link, client=None, **data):
    form = {"username": "colleague", "password1": PASSWORD, "password2": PASSWORD} | data
    return (client or Client()).post(link, form)


def logs_in(username, password):
    form = {"username": username, "password": password}
    return Client().post("/admin/login/", form).status_code == 302


def test_a_link_makes_one_member_of_staff_with_the_roles_chosen(admin_client, client):
    link = invite(admin_client)
    assert link.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert join(link, client).url == "/admin/"
    assert client.get("/admin/desk/proposal/").status_code == 200
    user = User.objects.get(username="colleague")
    assert ([g.name for g in user.groups.all()], user.is_superuser) == (["Editor"], False)
    assert logs_in("colleague", PASSWORD)
    assert "Joined as colleague" in admin_client.get("/admin/accounts/invitation/").text


@pytest.mark.parametrize("fate", ["used", "expired", "altered", "revoked", "inviter has left"])
def test_a_link_that_is_not_open_lets_nobody_in(fate, admin_client, client):
    link = invite(admin_client)
    if fate == "used":
        join(link, username="first")
    elif fate == "expired":
        Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    elif fate == "altered":
        link = link[:-2] + ("b/" if link[-2] == "a" else "a/")
    elif fate == "revoked":
        form = {"action": "delete_selected", "_selected_action": Invitation.objects.get().pk}
        admin_client.post("/admin/accounts/invitation/", form | {"post": "yes"})
    else:
        User.objects.update(is_active=False)
    assert (client.get(link).status_code, join(link, client).status_code) == (404, 404)
    assert not User.objects.filter(username="colleague").exists()
    assert client.get("/admin/").status_code == 302


@pytest.mark.parametrize(
    "mistake", [{"password2": "other"}, {"username": "ADMIN"}, {"orcid": "0000-0002-1825-0098"}]
)
def test_a_mistake_in_the_form_does_not_use_the_link_up(mistake, admin_client):
    link = invite(admin_client)
    assert list(join(link, **mistake).context["form"].errors) == list(mistake)
    assert join(link).status_code == 302


def test_one_who_has_an_account_gets_the_roles_on_it(admin_client, importer):
    assert client_of(importer).post(invite(admin_client)).status_code == 302
    assert {group.name for group in importer.groups.all()} == {"Editor", "Importer"}


def test_a_name_and_an_orcid_are_the_credit_for_later_edits(editor, client):
    applied(new_place("1", creators=["Earlier"]))
    own, address = client_of(editor), "/admin/places/place/1/change/"
    profile = {"first_name": "Josiah", "last_name": "Carberry", "orcid": f"orcid.org/{ORCID}"}
    assert own.post("/admin/profile/", profile).status_code == 302
    own.post(address, form_data(own.get(address)) | {"title": "Roma"})
    credit = f"Josiah Carberry (https://orcid.org/{ORCID})"
    assert stored().document["creators"] == ["Earlier", credit]
    page = client.get("/places/1").text
    assert f'href="https://orcid.org/{ORCID}"' in page
    assert credit not in page


def test_an_invitation_and_a_reset_are_mailed(post_office, admin_client, client, settings):
    link = invite(admin_client, email="colleague@example.org")
    [letter] = post_office.delivered()
    assert (letter["To"], link_in(letter.get_content())) == ("colleague@example.org", link)
    join(link, email="colleague@example.org")

    for address in ("nobody@example.org", "Colleague@example.org"):
        response = client.post("/accounts/password/", {"email": address}, HTTP_HOST="127.0.0.1")
        assert response.url == "/admin/login/"
    [letter] = post_office.delivered()
    assert f"{settings.CURATION_BASE_URL}/accounts/" in letter.get_content()
    link = link_in(letter.get_content())
    assert client.get(link[:-2] + "x/").status_code == 404
    new = {"new_password1": "another one again", "new_password2": "another one again"}
    assert client.post(client.get(link).url, new).url == "/admin/login/"
    assert logs_in("colleague", "another one again")
    assert Client().get(link).status_code == 404


def test_resets_are_limited_by_address(post_office, client):
    answers = [client.post("/accounts/password/", {"email": "a@example.org"}) for _ in range(6)]
    assert [answer.status_code for answer in answers] == [302] * 5 + [429]


def test_without_mail_the_administrator_makes_the_reset_link(
    admin_client, client, editor, settings
):
    assert "Ask its administrator" in client.get("/accounts/password/").text
    form = {"action": "make_reset_links", "_selected_action": editor.pk}
    link = link_in(admin_client.post("/admin/auth/user/", form).text)
    assert client.get(link, follow=True).status_code == 200
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert Client().get(link).status_code == 404
