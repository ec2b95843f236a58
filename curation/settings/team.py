"""Mail, signing in with an outside account, and readers' suggestions. All are off by default."""

import json
import re
from typing import Any
from urllib.parse import parse_qs, unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from .environment import number, text
from .site import CURATION_BASE_URL

_MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_PROVIDER = {"id": "orcid", "name": "ORCID", "issuer": "https://orcid.org"}
_PROVIDER |= {"client_id": "…", "secret": "…"}


def mail_server(url: str) -> dict[str, Any]:
    """The arguments of Django's SMTP backend."""
    try:
        parts = urlsplit(url)
        if parts.hostname:
            return {
                "host": parts.hostname,
                "port": parts.port or _MAIL_PORTS[parts.scheme],
                "username": unquote(parts.username or ""),
                "password": unquote(parts.password or ""),
                "use_tls": _MAIL_PORTS[parts.scheme] == 587,
                "use_ssl": parts.scheme == "smtps",
                "timeout": 20,
            }
    except (KeyError, ValueError):
        pass
    # The value is left out, since it may hold a password.
    raise ImproperlyConfigured(
        "CURATION_MAIL_URL must look like smtp+tls://user:password@host:587?from=me@example.org, "
        "or begin with smtps:// or smtp://, with any special character percent-encoded."
    )


def identity_providers(given: str) -> list[dict[str, Any]]:
    """As django-allauth takes them."""
    try:
        listed = json.loads(given)
        is_sound = isinstance(listed, list) and all(
            found.keys() == _PROVIDER.keys()
            and all(isinstance(value, str) and value for value in found.values())
            and re.fullmatch(r"[a-z0-9-]+", found["id"])
            and re.match(r"https://|http://(127\.0\.0\.1|localhost)([:/]|$)", found["issuer"])
            for found in listed
        )
    except (ValueError, AttributeError):
        is_sound = False
    if not is_sound or len({found["id"] for found in listed}) < len(listed):
        example = json.dumps([_PROVIDER], ensure_ascii=False)
        raise ImproperlyConfigured(
            f"CURATION_SIGN_IN must be a JSON list such as {example}, "
            "each with an id of its own in lower case, and an https issuer."
        )
    return [
        {
            "provider_id": found["id"],
            "name": found["name"],
            "client_id": found["client_id"],
            "secret": found["secret"],
            "settings": {"server_url": found["issuer"].rstrip("/"), "oauth_pkce_enabled": True},
        }
        for found in listed
    ]


_mail = text("CURATION_MAIL_URL")
CURATION_MAIL_SERVER = mail_server(_mail) if _mail else None
EMAIL_BACKEND = "curation.services.accounts.mail.Outbox"
[DEFAULT_FROM_EMAIL, *_] = parse_qs(urlsplit(_mail).query).get(
    "from", [f"curation@{urlsplit(CURATION_BASE_URL).hostname}"]
)
CURATION_MAX_RESETS_PER_HOUR = number("CURATION_MAX_RESETS_PER_HOUR", 5)

CURATION_SIGN_IN = identity_providers(text("CURATION_SIGN_IN", "[]"))
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": CURATION_SIGN_IN}}
SOCIALACCOUNT_ADAPTER = "curation.faces.accounts.sign_in.OutsideAccounts"
ACCOUNT_ADAPTER = "curation.faces.accounts.sign_in.OwnAccounts"
SOCIALACCOUNT_ONLY = True
ACCOUNT_EMAIL_VERIFICATION = "none"
LOGIN_REDIRECT_URL = "admin:index"

CURATION_SUGGESTIONS = bool(number("CURATION_SUGGESTIONS", 0, least=0))
CURATION_MAX_SUGGESTIONS_PER_HOUR = number("CURATION_MAX_SUGGESTIONS_PER_HOUR", 5)
CURATION_MAX_SUGGESTIONS_PER_DAY = number("CURATION_MAX_SUGGESTIONS_PER_DAY", 200)
