"""Walks every URL as an anonymous reader and as each role."""

import re
from urllib.parse import urlsplit

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from curation.faces.jobs.tokens import issue
from curation.services.jobs.models import Token
from tests.urls.expected import ALL, ANONYMOUS, EDITOR, URLS
from tests.urls.site import SECRETS, make_site, make_users


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def visit(client, url, objects):
    """The answer and its text. Whatever the request stores is rolled back."""
    address = url.address.format(**objects)
    with transaction.atomic():
        if url.post is None:
            response = client.get(address)
        else:
            response = client.post(address, {k: v.format(**objects) for k, v in url.post.items()})
        text = response.getvalue().decode(errors="replace").lower()
        transaction.set_rollback(True)
    is_login = response.get("Location", "").startswith("/admin/login/")
    return "login" if is_login else response.status_code, text


def expected_answer(url, visitor):
    if visitor in url.but:
        return url.but[visitor]
    if visitor in url.allowed:
        return url.status
    if visitor != ANONYMOUS:
        return url.others
    return "login" if url.address.startswith("/admin/") else 401


def test_every_url_has_an_expected_result():
    paths = (urlsplit(re.sub(r"\{\w+\}", "1", url.address)).path for url in URLS)
    covered = {resolve(path).route.removeprefix("^") for path in paths}
    assert set(routes(get_resolver().url_patterns)) - covered == set(), "Add it to expected.py."


@pytest.mark.django_db
@pytest.mark.parametrize("visitor", sorted(ALL))
def test_each_visitor_gets_what_their_role_allows_and_nothing_public_shows_a_secret(
    visitor, settings
):
    settings.CURATION_SUGGESTIONS = True
    users, client = make_users(), Client(raise_request_exception=False)
    objects = make_site(users)
    if user := users.get(visitor):
        client = Client(
            raise_request_exception=False,
            headers={"Authorization": f"Bearer {issue(Token(name='Walk', owner=user))}"},
        )
        client.force_login(user)

    surprises, showing_secrets = [], []
    for url in URLS:
        answer, text = visit(client, url, objects)
        if answer != (wanted := expected_answer(url, visitor)):
            surprises.append(f"{url.address} gave {answer}, not {wanted}")
        # A page may repeat what the address asked for.
        if any(secret in text and secret not in url.address.lower() for secret in SECRETS):
            showing_secrets.append(url)

    assert not surprises, "\n".join(surprises)
    leaks = [u.address for u in showing_secrets if u.allowed == ALL or visitor not in u.allowed]
    assert leaks == []
    if visitor == EDITOR:
        assert "/admin/desk/proposal/{proposal}/" in {url.address for url in showing_secrets}
