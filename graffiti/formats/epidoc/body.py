"""The `body` of a graffito: its edition, the layers on it, the comments and the bibliography."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.publishers import publisher
from graffiti.dates import CadmusDate
from graffiti.facets import language_tags
from graffiti.formats.epidoc.edition import edition_block
from graffiti.formats.epidoc.elements import Child, element, filled, separated, web_address
from graffiti.formats.epidoc.header import dated
from graffiti.formats.vela.edition import differs_from_note, lines_of_note
from graffiti.text.layers import LAYERS, Fragment, is_lost, text_of
from graffiti.text.locations import Location, TokenText
from works.citing import Citation
from works.wording import in_brief


def body(
    document: Document, cited: Sequence[Citation], thesaurus: Thesaurus, prefix: str
) -> Element:
    """`prefix` keeps the ids of this graffito apart from those of others in the same file."""
    text = TokenText(text_of(document))
    anchors: list[tuple[int, str]] = []
    notes = []
    for layer, label in LAYERS.items():
        for number, fragment in enumerate((f for f in document[layer] if not is_lost(f)), 1):
            start, end = (f"{prefix}{label.lower()}-{number}{side}" for side in ("", "-end"))
            anchors += zip(
                text.span(Location.parse(fragment["location"])), (start, end), strict=True
            )
            words, said = element("mentioned", fragment["words"]), _said(layer, fragment, thesaurus)
            where = {"target": f"#{start}", "targetEnd": f"#{end}"}
            notes.append(
                element(
                    "note",
                    *separated(": ", words, *said[:1]),
                    *said[1:],
                    type=label.lower(),
                    **where,
                )
            )
    languages = language_tags(document)
    edition = element(
        "div",
        edition_block(text.content or lines_of_note(document), anchors),
        type="edition",
        xml_lang=languages[0] if len(languages) == 1 else "und",
    )
    remarks = [_paragraphs(document[part]) for part in ("comment", "note")]
    if differs_from_note(document) and document["text_note"]:
        remarks.append(
            [
                element(
                    "p", "As copied on the spot: ", element("quote", document["text_note"]["text"])
                )
            ]
        )
    return element(
        "body",
        edition,
        filled("div", *(p for some in remarks for p in some), *notes, type="commentary"),
        filled("div", filled("listBibl", *bibliography(document, cited)), type="bibliography"),
    )


def bibliography(document: Document, cited: Sequence[Citation]) -> Iterator[Element]:
    """A `bibl` for each work cited, each entry and each short reference."""
    for citation in cited:
        work = element("ref", in_brief(citation.work), target=publisher("work").uri(citation.key))
        yield element("bibl", *separated(", ", work, filled("citedRange", citation.locator)))
    yield from map(_entry, document["bibliography"])
    for row in document["references"]:
        yield element("bibl", *separated(" ", row["citation"], filled("note", row["note"])))


def _entry(entry: Document) -> Element:
    people = (
        filled(
            tag,
            *separated(
                " ",
                filled("forename", one.get("firstName")),
                filled("surname", one.get("lastName")),
            ),
        )
        for tag, name in (("author", "authors"), ("editor", "contributors"))
        for one in entry[name]
    )
    pages = "–".join(str(entry[end]) for end in ("first_page", "last_page") if entry[end])
    address = web_address(entry["location"])
    parts = separated(
        ", ",
        *people,
        filled("title", entry["title"], level="a" if entry["container"] else "m"),
        filled("title", entry["container"], type="container"),
        filled("biblScope", entry["number"], unit="volume"),
        filled("pubPlace", entry["place_pub"]),
        filled("publisher", entry["publisher"]),
        filled("date", str(entry["year_pub"] or "")),
        filled("biblScope", pages, unit="page"),
        filled("ref" if address else "idno", entry["location"], target=address),
        filled("note", entry["note"]),
    )
    return element("bibl", *parts, n=entry["key"])


def _said(layer: str, fragment: Fragment, thesaurus: Thesaurus) -> list[Child]:
    if layer == "chronology_fragments":
        date = dated("date", CadmusDate.parse(fragment["date"])) if fragment["date"] else None
        return separated(", ", date, fragment["label"])
    if layer == "ligature_fragments":
        types = (
            element("term", thesaurus.label("epi-ligature-types", key)) for key in fragment["types"]
        )
        return separated(", ", *types, fragment["note"])
    cited = (filled("bibl", reference.get("citation")) for reference in fragment["references"])
    return separated(" ", fragment["text"], *cited)


def _paragraphs(part: Document | None) -> list[Element]:
    lines = part["text"].split("\n") if part else []
    cited = [filled("bibl", row.get("citation")) for row in (part or {}).get("references", ())]
    found = [*(filled("p", line.strip()) for line in lines), filled("p", *separated("; ", *cited))]
    return [paragraph for paragraph in found if paragraph is not None]
