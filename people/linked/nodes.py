"""The many ways in which JSON-LD says one thing, brought to one."""

import re
from collections.abc import Iterator
from typing import Any

from curation.ground.text import is_language_tag
from people.linked.context import LINK_TERMS, PREFIXES, VARIATION_KEY, Json
from people.names import Literal

_SYNONYMS = {
    "schema:alternativeName": "schema:alternateName",
    "sctap:nameVariation": VARIATION_KEY,
    "sctap:numberId": "sctap:numberID",
    "sctap:shortID": "sctap:shortId",
    "event:isAgentIn": "event:agent_in",
}
_SCHEMA = re.compile(r"^https?://(www\.)?schema\.org/")
_IN_NODES = ("@id", "@type", "@value", "@language", "@list", "@set")


class Context:
    """SCTA's prefixes, with the prefixes, terms and language that a document declares itself."""

    def __init__(self, *given: Any) -> None:
        self.terms: dict[str, str] = {**PREFIXES, "seeAlso": "rdfs:seeAlso"}
        self.link_terms, self.language = {"seeAlso"}, ""
        for local in (found for context in given for found in listed(context)):
            for term, meaning in local.items() if isinstance(local, dict) else ():
                self._declare(term, meaning)

    def expand(self, text: str) -> str:
        prefix, colon, rest = text.partition(":")
        is_compact = colon and prefix in self.terms and not rest.startswith("//")
        return self.terms[prefix] + rest if is_compact else text

    def normalised(self, value: Any, is_link: bool = False) -> Any:
        """With our spelling of each key, and with nothing left that depends on this context."""
        if isinstance(value, list):
            return [self.normalised(item, is_link) for item in value if item is not None]
        if not isinstance(value, dict):
            return {"@id": self.expand(value)} if is_link and isinstance(value, str) else value
        node: Json = {}
        for given, member in value.items():
            key = self._key(given)
            if key in ("@id", "@type") and isinstance(member, str):
                node[key] = self.expand(member)
            elif member is not None and (key in _IN_NODES or not key.startswith("@")):
                found = self.normalised(member, given in self.link_terms)
                node[key] = [*listed(node[key]), *listed(found)] if key in node else found
        return node

    def _key(self, given: str) -> str:
        key = _SCHEMA.sub("schema:", self.expand(self.terms.get(given, given)))
        for prefix, namespace in PREFIXES.items() if "://" in key else ():
            if key.startswith(namespace):
                key = f"{prefix}:{key.removeprefix(namespace)}"
        return _SYNONYMS.get(key, key)

    def _declare(self, term: str, meaning: Any) -> None:
        if isinstance(meaning, dict):
            self.link_terms.update([term] if meaning.get("@type") == "@id" else [])
            meaning = meaning.get("@id")
        if term == "@language":
            self.language = meaning if isinstance(meaning, str) else ""
        # Each site has "curation" under its own address, and means the same by it.
        elif isinstance(meaning, str) and not term.startswith("@") and term != "curation":
            self.terms[term] = meaning


def listed(value: Any) -> list[Any]:
    """The values of a property, however many there are."""
    if isinstance(value, dict) and (inner := value.get("@set", value.get("@list"))) is not None:
        value = inner
    if isinstance(value, list):
        return [item for member in value for item in listed(member)]
    return [] if value is None else [value]


def text_of(value: Any) -> str:
    """A literal's text or a node's id; nothing for anything else."""
    if isinstance(value, dict):
        value = value.get("@value", value.get("@id"))
    return str(value) if isinstance(value, str | int | float) and value is not True else ""


def local_name(uri: str) -> str:
    """What follows the namespace."""
    return re.split("[/#:]", uri.rstrip("/#"))[-1]


def first_text(value: Any) -> str:
    return next(filter(None, map(text_of, listed(value))), "")


def literal_of(value: Any, language: str = "") -> Literal:
    """`language` is that of a bare string. The tag of a value object is not checked."""
    if isinstance(value, dict):
        return Literal(text_of(value.get("@value")), text_of(value.get("@language")))
    return Literal(text_of(value), language)


def has_valid_tag(name: Literal) -> bool:
    return not name.language or is_language_tag(name.language)


def objects(value: Any) -> Iterator[Json]:
    return (item for item in listed(value) if isinstance(item, dict))


def is_name(value: Any) -> bool:
    """Whether it can be an id, a type or a language: a text that does not look like a keyword."""
    return isinstance(value, str) and value[:1] not in ("", "@")


def writable(value: Any) -> Any:
    """A value that we only keep, without what would make a processor reject our whole document."""
    if isinstance(value, list):
        return list(map(writable, value))
    if not isinstance(value, dict):
        return value
    if "@value" in value:
        text = value["@value"]
        mark = next((k for k in ("@language", "@type") if is_name(value.get(k))), "")
        mark = "" if mark and value[mark].startswith("_:") else mark
        is_plain = isinstance(text, str) or (mark != "@language" and isinstance(text, int | float))
        return {"@value": text if is_plain else str(text), **({mark: value[mark]} if mark else {})}
    if "@list" in value or "@set" in value:
        items = writable(listed(value))
        return {"@list": items} if "@list" in value else items
    node = {key: writable(member) for key, member in value.items() if not key.startswith("@")}
    for key in LINK_TERMS.keys() & node.keys():
        node[key] = [{"@value": v} if isinstance(v, str) else v for v in listed(node[key])]
    if is_name(value.get("@id")):
        node["@id"] = value["@id"]
    if types := [found for found in listed(value.get("@type")) if is_name(found)]:
        node["@type"] = types if len(types) > 1 else types[0]
    return node
