"""Validators for model fields. A plan runs them, so they hold for forms and files alike."""

import re
from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError

from curation.ground.countries import country_names
from curation.ground.dates import stored_date
from curation.ground.geometry import check_geometry
from curation.ground.text import is_language_tag, quoted
from curation.ground.wording import say

_URI = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*):[^\x00-\x20<>\"]+")
_RUNNABLE_SCHEMES = {"javascript", "vbscript", "data", "file"}


def is_uri(text: str) -> bool:
    """A full URI, or a prefixed one such as wd:Q84, that a browser would not run."""
    match = _URI.fullmatch(text)
    return match is not None and match[1].lower() not in _RUNNABLE_SCHEMES


def is_web_address(text: str) -> bool:
    """Only these are shown as links; any other URI is shown as text."""
    return text.lower().startswith(("http://", "https://")) and is_uri(text)


def validate_uri(value: str) -> None:
    if not is_uri(value):
        raise ValidationError(
            say(
                "{value} is not a link. Write it in full and without spaces, like https://www.wikidata.org/entity/Q84.",
                value=quoted(value),
            )
        )


def validate_language_tag(value: str) -> None:
    if not is_language_tag(value):
        raise ValidationError(
            say(
                "{value} is not a BCP 47 language tag. Write one like en, grc or ar-Latn.",
                value=quoted(value),
            )
        )


def validate_date_range(value: str) -> None:
    date = _as_validation(stored_date, value)
    if value not in (date.text, f"{date.earliest}/{date.latest}"):
        raise ValidationError(
            say("Write {value} as {text}.", value=quoted(value), text=date.text or say("nothing"))
        )


def validate_geometry(value: Any) -> None:
    _as_validation(check_geometry, value)


def validate_country_code(value: str) -> None:
    if value not in country_names():
        raise ValidationError(
            say(
                "{value} is not a country code. Use the two capitals of ISO 3166-1, like GB.",
                value=quoted(value),
            )
        )


def _as_validation(check: Callable[[Any], Any], value: Any) -> Any:
    try:
        return check(value)
    except ValueError as error:
        raise ValidationError(str(error)) from None
