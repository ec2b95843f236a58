"""Values as real files spell them: an object for a list, a number for a text, a sloppy link."""

import re
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from typing import Any

from curation.ground.countries import country_codes
from curation.ground.dates import parse_date
from curation.ground.text import is_language_tag, quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from places.linked.members import CITATIONS, MEMBERS, Json, citation_key, filled
from places.linked.reading.entries import Remarks
from places.models import FEATURE_CLASSES
from places.when import CERTAINTIES

_SEPARATORS = re.compile(r"[\s,;|]+")
_CITATION = (("label",), ("@id", "id", "uri"), ("year",))
_CITATION_KEYS = {key for keys in _CITATION for key in keys}


def is_blank(value: Any) -> bool:
    """Whether it says nothing, like the unfilled templates that some files are made from."""
    if isinstance(value, dict):
        return all(map(is_blank, value.values()))
    if isinstance(value, list):
        return all(map(is_blank, value))
    return value is None or value == ""


def text(value: Any) -> str:
    """A text or a number as text, and anything else as nothing."""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value) if type(value) in (int, float) else ""


def first_text(entry: Json, keys: Iterable[str], column: str, remarks: Remarks) -> str:
    """The first that is filled of these spellings of one member. One that differs is set aside."""
    first = first_key = ""
    for key in keys:
        if (value := entry.get(key)) is None:
            continue
        if isinstance(value, list) and len(value) == 1 and text(value[0]):
            remarks.warn(column, say('"{key}" is a list of one. It is read as that one.', key=key))
            value = value[0]
        if not (found := text(value)):
            if not is_blank(value):
                remarks.set_aside(column, {key: value}, say('"{key}" is not a text.', key=key))
        elif not first:
            first, first_key = found, key
        elif found != first:
            remarks.set_aside(
                column,
                {key: value},
                say('"{key}" differs from "{first_key}".', key=key, first_key=first_key),
            )
    return first


def as_list(value: Any) -> list[Any]:
    """For a member that may be one value or several."""
    return value if isinstance(value, list) else [value]


def listed(value: Any, column: str, remarks: Remarks) -> list[Any]:
    if isinstance(value, list):
        return [item for item in value if not is_blank(item)]
    if is_blank(value):
        return []
    if isinstance(value, dict) and all(map(str.isdecimal, value)):
        remarks.warn(
            column, say("This should be a list. It is read as a list of its numbered members.")
        )
        return listed(list(value.values()), column, remarks)
    remarks.warn(column, say("This should be a list. It is read as a list of one."))
    return [value]


def objects(value: Any, main: str, column: str, remarks: Remarks) -> Iterator[Json]:
    """The objects of a list. A bare text stands for an object with only its `main` member."""
    for item in listed(value, column, remarks):
        if isinstance(item, dict):
            yield item
        elif text(item):
            remarks.warn(
                column, say('An item should be an object. It is read as its "{main}".', main=main)
            )
            yield {main: item}
        else:
            remarks.set_aside(column, item, say("An item is not an object."))


def others(entry: Json, known: Container[str]) -> Json:
    """The members that we do not model."""
    return {key: v for key, v in entry.items() if key not in known and not is_blank(v)}


def extras(entry: Json, known: Container[str]) -> Document:
    return filled({MEMBERS: others(entry, known)})


def mended_link(given: str) -> str:
    """The link, with the slips that have one reading put right. "" if it is no link."""
    if is_uri(given):
        return given
    link = given.strip("<>")
    link = f"https://{link}" if link.lower().startswith("www.") else link
    if link.lower().startswith(("http://", "https://")) and link.count("://") == 1:
        link = re.sub(r"(?<=/)\s+", "", link).replace(" ", "%20").replace('"', "%22")
    return link if is_uri(link) else ""


def link(given: str, column: str, remarks: Remarks) -> str:
    mended = given and mended_link(given)
    if given and not mended:
        remarks.set_aside(column, given, say("{given} is not a link.", given=quoted(given)))
    elif mended != given:
        remarks.warn(
            column,
            say(
                "{given} is not a valid link. It is read as {mended}.",
                given=quoted(given),
                mended=quoted(mended),
            ),
        )
    return mended


def language_tag(entry: Json, column: str, remarks: Remarks) -> str:
    tag = given_tag(entry, column, remarks)
    if tag and not is_language_tag(tag):
        remarks.set_aside(
            column, {"lang": tag}, say("{tag} is not a language tag.", tag=quoted(tag))
        )
        return ""
    return tag


def given_tag(entry: Json, column: str, remarks: Remarks) -> str:
    """As it stands, which may be no tag. `fullLang` is where our LPF keeps a private part."""
    tag = first_text(entry, ("lang", "language"), column, remarks)
    full = text(entry.get("fullLang"))
    if tag == "null":
        remarks.warn(column, say('The language "null" is read as none.'))
        return ""
    return full if full.lower().startswith(f"{tag.lower()}-x-") else tag.replace("_", "-")


def certainty(value: Any, column: str, remarks: Remarks) -> str:
    spelled = "-".join(text(value).lower().replace("_", " ").split())
    if spelled not in CERTAINTIES and not is_blank(value):
        reason = say(
            "A certainty is one of {certainties}, not {value}.",
            certainties=", ".join(CERTAINTIES),
            value=quoted(value),
        )
        remarks.set_aside(column, {"certainty": value}, reason)
    return spelled if spelled in CERTAINTIES else ""


def countries(values: Iterable[Any], column: str, remarks: Remarks) -> list[str]:
    return _codes(values, country_codes, "a country", column, remarks)


def classes(values: Iterable[Any], column: str, remarks: Remarks) -> list[str]:
    return _codes(values, _feature_classes, say("a feature class"), column, remarks)


def cited(sources: Iterable[Json], column: str, remarks: Remarks) -> Document:
    """The values `citations` and `extras`, which holds the members that a citation lacks."""
    citations: list[dict[str, str]] = []
    kept: Json = {}
    for source in sources:
        label, uri, date = (first_text(source, keys, column, remarks) for keys in _CITATION)
        uri, date = link(uri, column, remarks), year(date, column, remarks)
        citation = {"label": label, "link": uri, "year": date}
        rest = others(source, _CITATION_KEYS)
        if rest and (not any(citation.values()) or kept.get(citation_key(citation), rest) != rest):
            remarks.set_aside(column, source, say("A citation cannot be told from the others."))
        elif any(citation.values()):
            if citation not in citations:
                citations.append(citation)
            kept |= filled({citation_key(citation): rest})
    return {"citations": citations, "extras": filled({CITATIONS: kept})}


def year(given: str, column: str, remarks: Remarks) -> str:
    with suppress(ValueError):
        if (date := parse_date(given)) or not given:
            return date.text
    remarks.set_aside(column, {"year": given}, say("{given} is not a year.", given=quoted(given)))
    return ""


def _feature_classes(given: str) -> list[str]:
    pieces = list(filter(None, _SEPARATORS.split(given.upper())))
    return pieces if all(piece in FEATURE_CLASSES for piece in pieces) else []


def _codes(
    values: Iterable[Any],
    read: Callable[[str], list[str]],
    name: str,
    column: str,
    remarks: Remarks,
) -> list[str]:
    codes = []
    for value in values:
        try:
            found = read(text(value))
        except ValueError:
            found = []
        if not found:
            remarks.set_aside(
                column, value, say("{value} is not {name}.", value=quoted(value), name=name)
            )
        codes += found
    return list(dict.fromkeys(codes))
