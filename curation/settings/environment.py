"""Reading environment variables. One that is empty counts as not set."""

import os
from collections.abc import Sequence

from django.core.exceptions import ImproperlyConfigured

MIB = 2**20
GIB = 2**30


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str, default: str = "") -> list[str]:
    """Separated by commas or spaces, in lower case."""
    return text(name, default).replace(",", " ").lower().split()


def number(name: str, default: int, *, least: int = 1) -> int:
    """Its digits may be grouped: 1,000 or 1_000."""
    value = text(name, str(default))
    digits = value.replace("_", "").replace(",", "")
    if not digits.isdecimal() or int(digits) < least:
        raise ImproperlyConfigured(f'{name} must be a whole number from {least} up, not "{value}".')
    return int(digits)


def choice(name: str, default: str, choices: Sequence[str]) -> str:
    value = text(name, default)
    if value.upper() not in choices:
        raise ImproperlyConfigured(f'{name} must be one of {", ".join(choices)}, not "{value}".')
    return value.upper()
