"""How to cite a record."""

from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone
from django.utils.dateformat import format as format_date

from curation.faces.public.content import Content
from curation.ground.text import short_name, tex_escaped


class Citation(NamedTuple):
    text: str
    bibtex: str


def cite(content: Content, uri: str, changed: datetime) -> Citation:
    today, title = timezone.now(), content.title.text
    sentences = [
        content.authors.rstrip(". "),
        f"“{title}”",
        ", ".join(filter(None, [settings.CURATION_SITE_TITLE, settings.CURATION_PUBLISHER])),
        f"Last changed {format_date(changed, 'j F Y')}",
        f"{uri} (accessed {format_date(today, 'j F Y')}).",
    ]
    words = {
        "title": title,
        "organization": settings.CURATION_SITE_TITLE,
        "publisher": settings.CURATION_PUBLISHER,
    }
    fields = {
        # Credits are free text, so a second pair of braces keeps BibTeX from parsing them as names.
        "author": content.authors and f"{{{tex_escaped(content.authors)}}}",
        **{name: tex_escaped(value) for name, value in words.items()},
        "year": str(changed.year),
        "url": uri,
        "urldate": today.date().isoformat(),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return Citation(
        ". ".join(filter(None, sentences)), f"@misc{{{short_name(title)}-{changed.year},\n{lines}}}"
    )
