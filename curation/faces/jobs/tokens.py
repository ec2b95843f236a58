"""API tokens. Each is 256 random bits, so a plain SHA-256 of it is safe to store."""

import hashlib
import secrets
from typing import Any

from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from curation.services.jobs.models import Token

USE_TOKENS = "jobs.add_token"


def issue(token: Token) -> str:
    """Saves the token, and returns its secret, which nothing keeps."""
    secret = f"cur_{secrets.token_urlsafe(32)}"
    token.digest = _digest(secret)
    token.save()
    return secret


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        valid = Token.objects.filter(revoked=None, owner__is_active=True, owner__is_staff=True)
        token = valid.select_related("owner").filter(digest=_digest(secret.strip())).first()
        if token is None:
            raise AuthenticationFailed("This token is unknown or revoked. Make one in the admin.")
        valid.filter(pk=token.pk).update(last_used=timezone.now())
        return token.owner, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        description = "Made in the admin, under API tokens."
        return {"type": "http", "scheme": "bearer", "description": description}


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
