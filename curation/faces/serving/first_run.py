"""The first administrator of a new site."""

import secrets

from django.contrib.auth.models import User
from django.db.models import Q

ADMINISTRATOR = "admin"


def create_administrator() -> str | None:
    """Give the new administrator's password, or None if the site already has one."""
    if User.objects.filter(Q(is_superuser=True) | Q(username=ADMINISTRATOR)).exists():
        return None
    # Without the characters that are easily misread, or that a double click stops at.
    password = "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(20))
    User.objects.create_superuser(ADMINISTRATOR, password=password)
    return password
