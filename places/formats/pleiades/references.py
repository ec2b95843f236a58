"""Pleiades' references as citations of shared works."""

import re
from collections.abc import Iterator
from typing import Any

from curation.ground.html_text import text_of_html
from curation.ground.text import fold
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from places.linked.parsing import lenient
from works.fields import LONGEST_PART, Cite, cite
from works.identifiers import ZOTERO, catalogue_id, held_works, zotero_key
from works.models import LONGEST_TITLE
from works.names import as_lines
from works.short_references import purpose_named, work_and_locator

SOURCE = "Pleiades references"
OTHER_LINKS = "otherReferenceLinks"

# Zotero formats an entry for Pleiades in the Chicago style.
_ENTRY = re.compile(
    r"(?P<names>[^“<]*)(?:“(?P<part>[^”]+)”)?(?P<between>[^<]*)(?:<i>(?P<whole>.+?)</i>)?(?P<rest>.*)",
    re.S,
)
_IMPRINT = re.compile(r"(?:([^.:]+(?:, (?:[A-Z][a-z]*\.)+)?): )?([^:]+?), (\d{4})[-–.]")
_ARTICLE = re.compile(r" ?(\w+)?(?:, no\. ([\w/-]+))? \((?:\w+ )?(\d{4})\): ([\d–-]+)")
_ADDRESS = re.compile(r"https?://\S*[^\s.]")
_EDITORS = re.compile(r",? eds?\.?$")


class Bibliography:
    """The works that one import's references name."""

    def __init__(self) -> None:
        self._works: dict[Origin, tuple[Document, Where]] = {}

    def cites(self, references: Any, where: Where) -> tuple[list[Cite], list[str]]:
        """Also the links that no citation has room for."""
        cites, spare = list[Cite](), list[str]()
        for given in (found for found in lenient.as_list(references) if isinstance(found, dict)):
            texts = {name: lenient.text(value) for name, value in given.items()}
            if (found := self._cite(texts, where, spare)) and found not in cites:
                cites.append(found)
        return cites, list(dict.fromkeys(spare))

    def settle(self) -> tuple[dict[str, str], Iterator[Change]]:
        """The key of each work that we hold from elsewhere, by its provisional one; the changes."""
        kind = record_type("work")
        known = source_snapshots.known_keys(kind, self._works)
        new = [origin for origin in self._works if origin[:2] not in known]
        held = held_works(kind.shape.blank | self._works[origin][0] for origin in new)
        keys = {o.key: found[0].key for o, found in zip(new, held, strict=True) if found}
        # Only defaults: a reference says less of a work than its library or an editor will.
        changes = (
            Change("work", o.key, {}, None, Expect.EITHER, o, Where(where.file), defaults=work)
            for o, (work, where) in self._works.items()
            if o.key not in keys
        )
        return keys, changes

    def _cite(self, given: dict[str, str], where: Where, spare: list[str]) -> Cite | None:
        names = ("accessURI", "bibliographicURI", "alternateURI", "otherIdentifier")
        access, record, *others = (given.get(name, "") for name in names)
        entry, short = given.get("formattedCitation", ""), given.get("shortTitle", "")
        locator, name = given.get("citationDetail", ""), short
        if not short:
            name, within = work_and_locator(text_of_html(entry))
            locator = locator or within
        if not (name := name or access or record or next(filter(None, others), "")):
            return None
        catalogued = catalogue_id(record)
        if key := zotero_key(record):
            origin = Origin(ZOTERO, key)
        else:
            origin = Origin(SOURCE, catalogued or fold(name)[:300] or name[:300])
        is_full = "<" in entry
        if origin not in self._works or (is_full and not self._works[origin][0].get("note")):
            work = _described(entry) if is_full else {}
            # Under a short title, a plain entry names the work only if it comes from a library.
            plain = entry.removesuffix(f", {locator}.") if short and catalogued else name
            work.setdefault("title", text_of_html(plain) or name)
            work |= {"title": work["title"][:LONGEST_TITLE], "title_short": short}
            work["same_as"] = [link] if catalogued and (link := lenient.mended_link(record)) else []
            self._works[origin] = work, where
        links = [text for text in (access, "" if catalogued else record, *others) if text]
        link = next((m for m in map(lenient.mended_link, links) if m.startswith("http")), "")
        spare += [text for text in links if lenient.mended_link(text) != link or not link]
        purpose = purpose_named(given.get("type", ""))
        return cite(
            origin.key, locator[:LONGEST_PART], purpose or "", link * (len(link) <= LONGEST_PART)
        )


def _described(entry: str) -> Document:
    """What a formatted entry shows of its work. The note keeps all of it."""
    work = {"note": f"As Pleiades cites it: {text_of_html(entry)}"}
    match = _ENTRY.fullmatch(re.sub(r"</?(?:div|sup|span)[^<>]*>", "", entry[:3000]).strip())
    parts = {n: text_of_html(text or "") for n, text in match.groupdict().items()} if match else {}
    part, whole = (parts.get(name, "").rstrip(".,") for name in ("part", "whole"))
    if not (part or whole):
        return work | {"title": text_of_html(entry)}
    names = parts["names"].rstrip(" ,")
    names = names if re.search(r"\b\w\.$", names) else names.removesuffix(".")
    role = "editor" if _EDITORS.search(names) else "author"
    work |= {"title": part or whole, role: _names(_EDITORS.sub("", names))}
    work |= {
        "container_title": whole * bool(part),
        "type": "book" if not part else "chapter" if whole else "document",
    }
    rest = _ADDRESS.sub("", after := f"{parts['between']} {parts['rest']}".strip())
    if part and (article := _ARTICLE.match(rest)):
        found = zip(("volume", "issue", "issued", "page"), article.groups(""), strict=True)
        work |= dict(found) | {"type": "article-journal"}
    elif imprint := _IMPRINT.search(rest):
        place, publisher, work["issued"] = (text.strip(" .") for text in imprint.groups(""))
        work |= {"publisher_place": place, "publisher": publisher} if place else {}
    elif years := re.findall(r"\b(?:1[4-9]|20)\d\d\b", rest):
        work["issued"] = years[-1]
    return work | ({"url": address[0]} if (address := _ADDRESS.search(after)) else {})


def _names(listed: str) -> str:
    """Of "Pauly, August, Georg Wissowa, and Wilhelm Kroll". Only the first may be inverted."""
    pieces = [piece for piece in re.split(r",? and |, ", listed) if piece]
    names = []
    if pieces[1:] and (" " not in pieces[0] or " and " not in listed):
        names.append({"family": pieces.pop(0), "given": pieces.pop(0)})
    elif not pieces[1:]:
        return listed
    for piece in pieces:
        given, _, family = piece.rpartition(" ")
        names.append({"family": family, "given": given})
    return as_lines(names)
