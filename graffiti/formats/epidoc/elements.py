"""Making TEI elements, so that nothing empty and nothing that XML forbids is written."""

import re
from urllib.parse import quote
from xml.etree.ElementTree import Element, tostring

from curation.ground.links import expanded_link
from curation.ground.validators import is_web_address

NAMESPACE = "http://www.tei-c.org/ns/1.0"
Child = Element | str | None

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ADDRESS = re.compile(r"https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?([/?#].*)?", re.IGNORECASE)
# Only these are indented: inside any other, white space would be part of the text.
_CONTAINERS = {
    *("TEI", "teiHeader", "fileDesc", "titleStmt", "publicationStmt", "availability", "sourceDesc"),
    *("msDesc", "msIdentifier", "altIdentifier", "msContents", "msItem", "physDesc", "objectDesc"),
    *("supportDesc", "layoutDesc", "handDesc", "decoDesc", "history", "dimensions", "profileDesc"),
    *("langUsage", "textClass", "keywords", "particDesc", "listPerson", "person", "facsimile"),
    *("surface", "text", "body", "div", "listApp", "listBibl", "support", "layout", "origin"),
}


def element(tag: str, *children: Child, **attributes: object) -> Element:
    """`xml_id` is xml:id. An empty attribute is left out."""
    named = {name.replace("_", ":"): str(value) for name, value in attributes.items() if value}
    made = Element(tag, named)
    for child in children:
        append(made, child)
    return made


def filled(tag: str, *children: Child, **attributes: object) -> Element | None:
    made = element(tag, *children, **attributes)
    return made if made.text or len(made) else None


def append(parent: Element, child: Child) -> None:
    if isinstance(child, Element):
        parent.append(child)
    elif child and len(parent):
        parent[-1].tail = (parent[-1].tail or "") + child
    elif child:
        parent.text = (parent.text or "") + child


def separated(separator: str, *children: Child) -> list[Child]:
    present = [child for child in children if isinstance(child, Element) or child]
    pieces: list[Child] = [piece for child in present for piece in (separator, child)]
    return pieces[1:]


def web_address(text: str) -> str:
    """As an attribute may hold it, or nothing."""
    address = expanded_link(text)
    if not (is_web_address(address) and _ADDRESS.fullmatch(address)):
        return ""
    halves = re.sub("%(?![0-9A-Fa-f]{2})", "%25", address).split("#", 1)
    return "#".join(quote(half, safe="%/:?=&;,+@!$'()*") for half in halves)


def serialised(root: Element) -> bytes:
    _indent(root, 0)
    return _FORBIDDEN.sub("\ufffd", tostring(root, "unicode")).encode() + b"\n"


def _indent(parent: Element, depth: int) -> None:
    if parent.tag in _CONTAINERS and len(parent):
        parent.text = "\n" + "  " * (depth + 1)
        for child in parent:
            child.tail = parent.text
            _indent(child, depth + 1)
        parent[-1].tail = "\n" + "  " * depth
