"""The `teiHeader` of a graffito: what and where it is, when it was made, and who saw it."""

from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

from django.conf import settings

from curation.ground.text import short_name
from curation.records.documents.shapes import Snapshot, shape_of
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.publishers import publisher
from graffiti.dates import CadmusDate
from graffiti.facets import date_of, language_tags
from graffiti.formats.epidoc.elements import Child, element, filled, separated, web_address
from graffiti.models import Graffito
from graffiti.models.summary import DIMENSIONS

_KEYWORDS = (
    *((part, "categories") for part in ("functions", "themes", "topics", "features")),
    ("figurative", "types"),
)


def publication(*identifiers: Child) -> Element:
    name, address = settings.CURATION_LICENSE, web_address(settings.CURATION_LICENSE_URL)
    return element(
        "publicationStmt",
        element("authority", settings.CURATION_PUBLISHER or settings.CURATION_SITE_TITLE),
        *identifiers,
        filled("availability", filled("licence", name or address, target=address)),
    )


def dated(tag: str, date: CadmusDate) -> Element:
    bounds = date.historical
    # A Julian or Venetian 29 February is no day in XML Schema's calendar.
    first, last = ((b or "").replace("-02-29", "-02") for b in (bounds.earliest, bounds.latest))
    when = {"when": first} if first == last else {"notBefore": first, "notAfter": last}
    doubts = {"precision": bounds.approximate and "low", "cert": bounds.uncertain and "low"}
    return element(tag, date.words, **when, **doubts)


class Header:
    """`titles` has those of the visible places and people, by kind and key."""

    def __init__(
        self, record: Snapshot, titles: Mapping[str, Mapping[str, str]], thesaurus: Thesaurus
    ) -> None:
        self.key, self.document = record.key, record.document
        self.titles, self.thesaurus = titles, thesaurus

    def element(self) -> Element:
        ours = (("filename", self.key), ("URI", publisher("graffito").uri(self.key)))
        description = element(
            "fileDesc",
            element("titleStmt", element("title", self.key)),
            publication(*(element("idno", value, type=kind) for kind, value in ours)),
            element("sourceDesc", self._source()),
        )
        return element("teiHeader", description, self._profile())

    def _source(self) -> Element:
        others = (
            element(
                "altIdentifier",
                filled("collection", row["scope"]),
                element("idno", row["value"]),
            )
            for row in self.document["external_ids"]
        )
        languages = ", ".join(self._labels("writing", "languages"))
        main, *further = language_tags(self.document) or [""]
        return element(
            "msDesc",
            element("msIdentifier", element("idno", self.key), *others),
            filled(
                "msContents",
                filled("summary", self.document["description"]),
                filled(
                    "msItem",
                    filled("textLang", languages, mainLang=main, otherLangs=" ".join(further)),
                ),
            ),
            filled("physDesc", self._object(), self._hand(), self._decoration()),
            filled("history", self._origin(), *self._surveys()),
        )

    def _object(self) -> Element | None:
        support = filled(
            "support",
            *self._terms("objectType", "support", "type"),
            *self._terms("material", "support", "material"),
            filled("p", self._value("support", "note")),
        )
        rows = next(
            (c.get("value") for c in self._value("writing", "counts") if c.get("id") == "row"), 0
        )
        layout = filled(
            "layout",
            *self._terms("rs", "technique", "techniques", type="execution"),
            *self._terms("rs", "technique", "tools", type="tool"),
            filled("dimensions", *self._measures()),
            filled("p", self._value("technique", "note")),
            filled("p", self._value("frame", "size_note")),
            filled("p", self._value("writing", "ruling")),
            writtenLines=max(rows or 0, 0),
        )
        return filled("objectDesc", filled("supportDesc", support), filled("layoutDesc", layout))

    def _measures(self) -> Iterator[Element]:
        frame = self.document["frame"]
        for side in DIMENSIONS if frame else ():
            if frame[side] is not None:
                unit = frame[f"{side}_unit"] and short_name(frame[f"{side}_unit"])
                yield element(side, f"{frame[side]:.10g}", unit=unit)

    def _hand(self) -> Element | None:
        kinds = {
            "system": "writingSystem",
            **dict.fromkeys(("script", "further_scripts"), "script"),
            "casing": "casing",
            **dict.fromkeys(("script_features", "letter_features"), "feature"),
        }
        terms = (
            t for name, kind in kinds.items() for t in self._terms("rs", "writing", name, type=kind)
        )
        return filled("handDesc", filled("handNote", *separated(", ", *terms)))

    def _decoration(self) -> Element | None:
        notes = (
            ("frame", "figure", "figure"),
            ("figurative", "description", "figure"),
            ("frame", "frame", "frame"),
        )
        return filled(
            "decoDesc",
            *(filled("decoNote", self._value(part, name), type=kind) for part, name, kind in notes),
        )

    def _origin(self) -> Element | None:
        place, date = self.document["place"], date_of(self.document)
        title = self.titles["place"].get(place)
        side = {True: "indoors", False: "outdoors"}.get(self._value("localization", "indoor"), "")
        where = separated(
            ", ",
            element("placeName", title, ref=publisher("place").uri(place)) if title else None,
            filled("placeName", self._value("localization", "location"), type="building"),
            *self._terms("placeName", "localization", "sestiere", type="sestiere"),
            filled("placeName", self._value("localization", "area"), type="area"),
            *self._terms("rs", "localization", "object_type", type="structure"),
            side,
        )
        return filled(
            "origin",
            filled("origPlace", *where),
            dated("origDate", date) if date else None,
            filled("note", self._value("date_note", "text"), type="date"),
        )

    def _surveys(self) -> Iterator[Element]:
        for state in self.document["states"]:
            said = separated(
                "; ",
                filled("rs", self.thesaurus.label("grf-states", state["type"]), type="condition"),
                state["note"],
                filled("name", state["reporter"], type="reporter"),
            )
            yield element("provenance", *said, type="observed", when=state["date"])

    def _profile(self) -> Element | None:
        keywords = [
            term for part, name in _KEYWORDS for term in self._terms("term", part, name, type=part)
        ]
        keywords += [
            element("term", row["value"], type="index") for row in self.document["index_keywords"]
        ]
        names, uri = self.titles["person"], publisher("person").uri
        people = (
            element(
                "person",
                element("persName", names[row["person"]], ref=uri(row["person"])),
                filled("note", row["note"]),
                role=row["role"],
            )
            for row in self.document["people"]
            if row["person"] in names
        )
        return filled(
            "profileDesc",
            filled("textClass", filled("keywords", *keywords)),
            filled("particDesc", filled("listPerson", *people)),
        )

    def _value(self, part: str, name: str) -> Any:
        return (self.document[part] or shape_of(Graffito).parts[part].blank)[name]

    def _labels(self, part: str, name: str) -> list[str]:
        field: Any = shape_of(Graffito).parts[part].fields[name]
        held = self._value(part, name)
        keys = held if isinstance(held, list) else [held]
        return [self.thesaurus.label(field.vocabulary, key) for key in keys if key]

    def _terms(self, tag: str, part: str, name: str, **attributes: str) -> list[Element]:
        return [element(tag, label, **attributes) for label in self._labels(part, name)]
