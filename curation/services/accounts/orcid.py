"""ORCID iDs, and how one stands in a credit."""

import re

from django.core.exceptions import ValidationError

from curation.ground.wording import say

ADDRESS = "https://orcid.org/"
_TYPED = re.compile(
    r"(?:(?:https?://)?(?:www\.)?orcid\.org/)?((?:[0-9]{4}[- ]?){3}[0-9]{3}[0-9X])/?", re.I
)
_IN_A_CREDIT = re.compile(rf"(.+) \(({re.escape(ADDRESS)}[0-9X-]{{19}})\)")


def parse_orcid(text: str) -> str:
    """From the iD or its address. Its last character checks the others (ISO 7064, 11-2)."""
    match = _TYPED.fullmatch(text.strip())
    figures = re.sub("[- ]", "", match[1]).upper() if match else ""
    total = 0
    for figure in figures[:-1]:
        total = (total + int(figure)) * 2
    if not match or "0123456789X"[(12 - total % 11) % 11] != figures[-1]:
        raise ValidationError(say("This is not an ORCID iD. Copy it from your page at orcid.org."))
    return "-".join(figures[start : start + 4] for start in range(0, 16, 4))


def with_orcid(name: str, orcid: str) -> str:
    return f"{name} ({ADDRESS}{orcid})" if orcid else name


def name_and_address(credit: str) -> tuple[str, str]:
    match = _IN_A_CREDIT.fullmatch(credit)
    return (match[1], match[2]) if match else (credit, "")
