"""The words of a piece of HTML, as plain text."""

import re
from html.parser import HTMLParser

_BLOCKS = {
    "p",
    "div",
    "blockquote",
    "ul",
    "ol",
    "dl",
    "table",
    "hr",
    *(f"h{n}" for n in range(1, 7)),
}
_LINES = {"br", "li", "tr", "dt", "dd"}
_UNSEEN = {"script", "style"}


def text_of_html(html: str) -> str:
    """Paragraphs stay apart, and a link's address follows its words."""
    if "<" not in html and "&" not in html:
        return html.strip()
    parser = _Words()
    parser.feed(html)
    parser.close()
    lines = (" ".join(line.split()) for line in "".join(parser.pieces).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


class _Words(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._link, self._is_unseen = "", False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_unseen |= tag in _UNSEEN
        self.pieces.append(
            "\n\n" if tag in _BLOCKS else "\n" if tag in _LINES else " " * (tag == "td")
        )
        if tag == "a":
            self._link = dict(attrs).get("href") or ""

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen &= tag not in _UNSEEN
        if tag == "a" and self._link.startswith("http") and self._link != self.pieces[-1].strip():
            self.pieces.append(f" ({self._link})")
        self.pieces.append("\n\n" * (tag in _BLOCKS))

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            self.pieces.append(re.sub(r"[\x00-\x1f]", " ", data))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        return self.parse_bogus_comment(i)  # The base class asserts that "<![" is well formed.
