"""A work's document as an item of CSL-JSON, and back. Every other format is read by way of this."""

import re
from html import unescape
from typing import Any

from curation.ground.validators import is_uri
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.files import clean_text
from curation.services.publishing.publishers import publisher
from works.identifiers import bare_doi, zotero_key
from works.models import LONGEST_TITLE, TYPES
from works.names import as_lines, names_in

Item = dict[str, Any]

UNTITLED = "[Untitled]"
NAMES, DATES = ("author", "editor", "translator"), ("issued", "accessed")
FIELDS = {
    variable: variable.lower().replace("-", "_")
    for variable in (
        *("title", "title-short", *NAMES, *DATES, "container-title", "volume", "issue", "page"),
        *("publisher", "publisher-place", "edition", "collection-title", "collection-number"),
        *("number", "genre", "language", "DOI", "ISBN", "ISSN", "URL", "abstract", "note"),
    )
}
"""The field for each variable."""

_FORMER_NAMES = {"shortTitle": "title-short", "journalAbbreviation": "container-title-short"}
_OUR_CUSTOM = ("uri", "version", "sameAs", "status")
_MARKUP = re.compile(r"</?(?:i|b|em|sup|sub|sc|span)(?: [^<>]*)?>")
_DAY = re.compile(r"(-?\d{1,4})(?:-(0?[1-9]|1[0-2])(?:-(0?[1-9]|[12]\d|3[01]))?)?", re.ASCII)


def csl_item(work: Snapshot) -> Item:
    document = work.document
    custom = {"uri": publisher("work").marked_uri(work.key), "version": work.version}
    if document["same_as"]:
        custom["sameAs"] = document["same_as"]
    if document["status"] == Status.DRAFT:
        custom["status"] = document["status"]
    return {"id": work.key, **variables_of(document), "custom": custom}


def variables_of(document: Document) -> Item:
    own = {
        variable: names_in(text)
        if variable in NAMES
        else _date(text)
        if variable in DATES
        else text
        for variable, name in FIELDS.items()
        if (text := document[name])
    }
    return {"type": document["type"], **document["variables"], **own}


def values_of(item: Item) -> Document:
    """Every field, so that what a library no longer says can go. What is not CSL is in `extras`."""
    import citeproc  # Slow to import.

    given = {_FORMER_NAMES.get(name, name): value for name, value in item.items()}
    custom = found if isinstance(found := given.pop("custom", None), dict) else {}
    outside_id, kind = _text(given.pop("id", "")), _text(given.get("type"))
    links = custom["sameAs"] if isinstance(custom.get("sameAs"), list) else []
    values: Document = {
        "type": given.pop("type") if kind in TYPES else "document",
        "same_as": [link for link in map(_text, links) if is_uri(link)],
        **dict.fromkeys(FIELDS.values(), ""),
        "variables": {},
        "extras": {},
    }
    if zotero_key(outside_id) and is_uri(outside_id) and outside_id not in values["same_as"]:
        values["same_as"].append(outside_id)
    given["custom"] = {n: v for n, v in custom.items() if n not in _OUR_CUSTOM}
    for name, value in given.items():
        variable = name.replace("-", "_")
        is_names, is_date = variable in citeproc.NAMES, variable in citeproc.DATES
        text = _lines(value) if is_names else _date_text(value) if is_date else _text(value)
        if text and name in FIELDS:
            values[FIELDS[name]] = text
        elif text and variable in citeproc.VARIABLES and "_" not in name:
            held = names_in(text) if is_names else _date(text) if is_date else text
            values["variables"][name] = held
        elif value:
            values["extras"][name] = value
    return values | {
        "title": values["title"][:LONGEST_TITLE] or UNTITLED,
        "doi": bare_doi(values["doi"]),
        "page": re.sub(r" ?[-–—]+ ?", "-", values["page"]),
    }


def date_text(*parts: Any) -> str:
    """Of a year, a month and a day, as far as they are numbers."""
    numbers: list[str] = []
    for part in (str(part).removesuffix(".0") for part in parts[:3]):
        if not re.fullmatch(r"-?\d{1,4}", part, re.ASCII) or not int(part):
            break
        numbers.append(f"{int(part):02}" if numbers else str(int(part)))
    return "-".join(numbers)


def _text(value: Any) -> str:
    """Zotero's italics and the like are dropped: a work's fields are plain text."""
    if isinstance(value, list):
        return ", ".join(filter(None, map(_text, value)))
    if type(value) not in (str, int, float):
        return ""
    text = str(value)
    return clean_text(unescape(_MARKUP.sub("", text)) if _MARKUP.search(text) else text)


def _lines(value: Any) -> str:
    if isinstance(value, str):
        return value
    names = (
        {part: _text(text) for part, text in name.items()}
        if isinstance(name, dict)
        else {"literal": _text(name)}
        for name in (value if isinstance(value, list) else [value])
    )
    return as_lines(names)


def _date_text(value: Any) -> str:
    if not isinstance(value, dict):
        return _text(value)
    ends = value.get("date-parts")
    ends = (
        [date_text(*end) for end in ends if isinstance(end, list)] if isinstance(ends, list) else []
    )
    text = "/".join(filter(None, ends[:2])) or _text(value.get("literal") or value.get("raw"))
    return f"c. {text}" if text and value.get("circa") else text


def _date(text: str) -> Item:
    bare = text.removeprefix("c. ")
    ends = [_DAY.fullmatch(end) for end in bare.split("/", 1)]
    if not all(ends):
        return {"literal": text}
    parts = [[int(part) for part in end.groups() if part] for end in ends if end]
    return {"date-parts": parts} | ({"circa": True} if bare != text else {})
