"""The manual's files as HTML. They keep their paths, so the links between them need no change."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import curation

FRONT = "README.md"
_PATTERNS = (FRONT, "CONTRIBUTING.md", "LICENSE", "docs/*.md", "docs/screenshots/*.png")
# The wheel carries them inside the package. In a checkout they lie beside it.
_PACKAGE = Path(curation.__file__).parent
_FOLDER = _PACKAGE / "manual" if (_PACKAGE / "manual").is_dir() else _PACKAGE.parent

# The first that matches an address in the admin says which page explains it.
_HELP = {
    r"/manual/": "",
    r"/jobs/job/.*/columns/": "own-files.md",
    r"/jobs/token/": "importing.md#by-token",
    r"/jobs/|/(import|export)/$": "importing.md",
    r"/quality/terms/|/vocabularies/": "merging.md#reviewing-terms",
    r"/quality/": "merging.md#the-data-quality-page",
    r"/merge/$": "merging.md",
    r"/matching/": "matching.md",
    r"/(aggregate|new-names)/$": "people.md#aggregation",
    r"/desk/": "editing.md#reviewing",
    r"/history/|/compare/$": "editing.md#history",
    r"^/admin/auth/": "editing.md#roles",
    r"^/admin/(places|people|graffiti|works)/": r"\1.md",
    r"^/admin/$": "tutorial.md",
    r"": "editing.md",
}


class Page(NamedTuple):
    title: str
    html: str
    sections: list[tuple[str, str]]
    """The anchor and the words of each."""


def files() -> dict[str, Path]:
    found = (path for pattern in _PATTERNS for path in _FOLDER.glob(pattern))
    return {path.relative_to(_FOLDER).as_posix(): path for path in found}


def help_for(address: str) -> str:
    """A path within the manual. For the manual itself, that of its front page."""
    matches = ((re.search(pattern, address), page) for pattern, page in _HELP.items())
    page = next(match.expand(page) for match, page in matches if match)
    return page and f"docs/{page}"


def rendered(path: Path) -> Page:
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(path.read_text(encoding="utf-8"))
    title, sections = path.stem, []
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            words = "".join(child.content for child in inline.children or ())
            anchor = re.sub(r"[^\w -]", "", words).lower().replace(" ", "-")  # As GitHub makes it.
            opening.attrSet("id", anchor)
            title = words if opening.tag == "h1" else title
            sections += [(anchor, words)] * (opening.tag == "h2")
        elif opening.type in ("fence", "table_open"):
            opening.attrSet("tabindex", "0")  # They may scroll sideways.
    return Page(title, markdown.renderer.render(tokens, markdown.options, {}), sections)
