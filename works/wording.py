"""A work in a few words, whatever the site's citation style."""

import re

from django.utils.text import Truncator

from curation.ground.wording import say
from curation.records.documents.shapes import Document
from works.names import names_in, surname

_YEAR = re.compile(r"-?\d{3,4}")


def year_of(work: Document) -> str:
    match = _YEAR.search(work["issued"])
    return match[0] if match else ""


def surnames(work: Document) -> list[str]:
    return list(map(surname, names_in(work["author"] or work["editor"])))


def author_and_year(work: Document) -> str:
    """Talbert 2000. Nothing, if it has no author or editor."""
    names = surnames(work)
    authors = say("{names} et al.", names=names[0]) if names[2:] else " and ".join(names)
    return authors and f"{authors} {year_of(work)}".strip()


def in_brief(work: Document) -> str:
    """Talbert 2000, Barrington Atlas of the Greek and Roman World."""
    title, start = Truncator(work["title"]).chars(100), author_and_year(work)
    return title if not start or title.startswith(start) else f"{start}, {title}"
