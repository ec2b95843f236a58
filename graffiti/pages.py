"""The public page of a graffito."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import langcodes
from django.urls import path

from curation.editing.describing import Describer
from curation.history.shapes import Document, Shape, shape_of
from curation.public.content import Content, Fact, Section, Text, facts, joined, outside_link
from curation.public.pages import Facet, RecordPage, record_page
from curation.public.records import page_route
from curation.publishing.collections import entry_document
from curation.publishing.publishers import Bundle, Viewpoint
from curation.text import is_language_tag
from curation.vocabularies.fields import UsesVocabulary
from graffiti import linked_data
from graffiti.facets import TERM_FACETS, date_of, term_facets
from graffiti.models import Graffito
from graffiti.models.summary import DIMENSIONS
from graffiti.slots import SLOTS
from graffiti.text.layers import LAYERS, highlighted
from places.pages import place_points

_GROUP_TITLES = {"Summary": "Description", "Details": "Writing, technique and date"}
_SHOWN_WITH_TEXT = {"text", *LAYERS}
_IN_SIZE = {f"{side}{end}" for side in DIMENSIONS for end in ("", "_unit")}


class Annotation(NamedTuple):
    number: int
    layer: str
    location: str
    words: str
    facts: list[Fact]


class Piece(NamedTuple):
    """Letters under the same annotations, and those annotations that end with them."""

    text: str
    layers: str
    ending: list[Annotation]


class GraffitoPage(RecordPage):
    kind = "graffito"
    format_labels = {"cadmus": "Cadmus JSON"}

    def facets(self) -> Sequence[Facet]:
        telling = ("sestiere", "support")
        return [
            *(
                Facet(f.name, f.name.capitalize(), f.vocabularies, describes=f.name in telling)
                for f in TERM_FACETS
            ),
            Facet("place", "Found in", record_kind="place"),
        ]

    def linked_data(self, entry: bytes) -> bytes:
        return entry_document(linked_data.HEAD, entry)

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        document, wording = bundle.root.document, _Wording(viewpoint)
        key = document["place"]
        titles = viewpoint.titles("place", [key] if key else [])
        places = {key: record_page("place").link(key, title) for key, title in titles.items()}
        reporters = ", ".join(
            dict.fromkeys(filter(None, (s["reporter"] for s in document["states"])))
        )
        return Content(
            title=Text(bundle.root.key),
            lead=document["description"],
            shapes=place_points(places),
            map_first=False,
            facts=self._facts(document, list(places.values()), viewpoint),
            sections=[
                Section("Text", template="graffiti/text.html", data=_text(document, wording)),
                *_parts(document, wording),
            ],
            credits=facts(("Surveyed by", reporters)),
            stylesheets=["graffiti/page.css"],
        )

    def _facts(self, document: Document, places: list[Text], viewpoint: Viewpoint) -> list[Fact]:
        held = [value.split(":", 1) for value in term_facets(document)]
        terms = [
            (
                facet.title,
                [
                    self.search_link(name, key, facet.label(key, viewpoint.thesaurus))
                    for name, key in held
                    if name == facet.name
                ],
            )
            for facet in self.facets()
        ]
        date = date_of(document)
        return facts(
            ("Place", places),
            ("Date", date and date.words),
            *terms,
            ("Group", document["group_id"]),
        )


class _Wording:
    """The fields of any part in words."""

    def __init__(self, viewpoint: Viewpoint) -> None:
        self.describer = Describer()
        self.describer.thesaurus = viewpoint.thesaurus

    def facts(self, shape: Shape, values: Document, leave_out: set[str]) -> list[Fact]:
        return facts(
            *(
                (str(field.verbose_name), self._texts(shape, name, values[name]))
                for name, field in shape.fields.items()
                # A box that was never ticked says nothing; "no" where unknown is possible does.
                if name not in leave_out and (values[name] is not False or field.null)
            )
        )

    def _texts(self, shape: Shape, name: str, value: Any) -> list[Text]:
        field = shape.fields[name]
        if isinstance(field, UsesVocabulary):
            keys = value if isinstance(value, list) else [value]
            return [Text(self.describer.thesaurus.label(field.vocabulary, key)) for key in keys]
        return [_linked(text) for text in self.describer.items(shape, (name,), value)]


def _linked(text: str) -> Text:
    return outside_link(text) if text.lower().startswith("http") else Text(text)


def _text(document: Document, wording: _Wording) -> dict[str, Any] | None:
    lines = highlighted(document)
    if not lines:
        return None
    stretches = [stretch for line in lines for stretch in line]
    last = {name: stretch for stretch in stretches for name in stretch.fragments}
    # Numbered in the order in which their marks appear, as footnotes are.
    ordered = [name for s in stretches for name in s.fragments if last[name] is s]
    annotations = {}
    for number, (layer, index) in enumerate(ordered, 1):
        fragment, shape = document[layer][index], shape_of(Graffito).rows[layer]
        described = wording.facts(shape, fragment, {"location", "words"})
        annotations[layer, index] = Annotation(
            number, LAYERS[layer], fragment["location"], fragment["words"], described
        )
    return {
        "lines": [
            [
                Piece(
                    stretch.text,
                    " ".join(
                        dict.fromkeys(LAYERS[layer].lower() for layer, _ in stretch.fragments)
                    ),
                    [annotations[name] for name in stretch.fragments if last[name] is stretch],
                )
                for stretch in line
            ]
            for line in lines
        ],
        "annotations": list(annotations.values()),
        "layers": [LAYERS[layer] for layer in LAYERS if any(name[0] == layer for name in last)],
        "lang": _language(document),
        "citation": document["text"]["citation"],
    }


def _language(document: Document) -> str:
    """Empty, which HTML reads as unknown, unless the text is in just one."""
    languages = document["writing"]["languages"] if document["writing"] else []
    if len(languages) == 1 and is_language_tag(languages[0]):
        return langcodes.standardize_tag(languages[0])
    return ""


def _parts(document: Document, wording: _Wording) -> list[Section]:
    groups: dict[str, list[tuple[str, list[list[Fact]]]]] = {}
    for slot in SLOTS:
        value, shape = document[slot.name], shape_of(Graffito).children[slot.name]
        if not value or slot.name in _SHOWN_WITH_TEXT:
            continue
        if slot.name == "metadata":
            rows = [facts(*((row["name"], _linked(row["value"])) for row in value))]
        elif slot.name == "frame":
            rows = [facts(("Size", _size(value))) + wording.facts(shape, value, _IN_SIZE)]
        else:
            given = value if isinstance(value, list) else [value]
            rows = [wording.facts(shape, row, set()) for row in given]
        if any(rows):
            groups.setdefault(_GROUP_TITLES.get(slot.group, slot.group), []).append(
                (slot.label, rows)
            )
    return [Section(name, template="graffiti/parts.html", data=p) for name, p in groups.items()]


def _size(frame: Document) -> str:
    return joined(
        *(
            f"{side} {frame[side]:.10g} {frame[f'{side}_unit']}".strip()
            for side in DIMENSIONS
            if frame[side] is not None
        )
    )


urlpatterns = [
    page_route(GraffitoPage()),
    path(linked_data.CONTEXT_PATH, linked_data.ContextView.as_view(), name="api-graffiti-context"),
]
