"""A work as the site's citation style writes it."""

import logging
import re
import warnings
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

import orjson
from django.conf import settings
from django.core import checks
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from curation.records.documents.shapes import Document
from works.display import markers
from works.linked.csl import variables_of
from works.wording import in_brief

_OWN_STYLE = Path(__file__).with_name("author-date.csl")
_MARKERS = re.compile(f"[{''.join(markers.TAGS)}{markers.END}]")
# A style keeps the state of what it is writing.
_writing = Lock()


def formatted(work: Document) -> SafeString:
    item = {name: v for name, v in variables_of(work).items() if name not in ("abstract", "note")}
    if item.keys() <= {"type", "title", "title-short", "URL"}:
        return escape(work["title"])  # A style would only add that it has no date.
    text = _formatted(settings.CURATION_CITATION_STYLE, orjson.dumps(item)) or in_brief(work)
    opened: list[str] = []

    def tag(marker: re.Match[str]) -> str:
        if marker[0] != markers.END:
            opened.append(markers.TAGS[marker[0]])
            return f"<{opened[-1]}>"
        return f"</{opened.pop()}>" if opened else ""

    html = _MARKERS.sub(tag, escape(text))
    return mark_safe(html + "".join(f"</{name}>" for name in reversed(opened)))


def check_style(**kwargs: Any) -> list[checks.Error]:
    if not settings.CURATION_CITATION_STYLE:
        return []  # Loading it would slow every start.
    try:
        if _style(settings.CURATION_CITATION_STYLE).has_bibliography():
            return []
        reason = "It has no bibliography."
    except (ValueError, SyntaxError, AttributeError, OSError):
        reason = "It cannot be read."
    hint = "Give the path of an independent .csl file, such as those at zotero.org/styles."
    return [checks.Error(f"CURATION_CITATION_STYLE will not do. {reason}", hint, id="works.E001")]


@cache
def _style(name: str) -> Any:
    import citeproc  # Slow to import.

    return citeproc.CitationStylesStyle(name or str(_OWN_STYLE), validate=False)


@lru_cache(maxsize=2000)
def _formatted(style: str, item: bytes) -> str:
    import citeproc
    from citeproc.source.json import CiteProcJSON

    with _writing, warnings.catch_warnings(action="ignore"):
        try:
            source = CiteProcJSON([{"id": "work", **orjson.loads(item)}])
            bibliography = citeproc.CitationStylesBibliography(_style(style), source, markers)
            bibliography.register(citeproc.Citation([citeproc.CitationItem("work")]))
            return "".join(map(str, bibliography.bibliography()))
        except Exception:  # It fails in many ways on what a style does not expect.
            logging.getLogger(__name__).warning("The style %s cannot write %s", style, item)
            return ""
