"""The parts of a graffito in words."""

from typing import Any

from curation.faces.public.content import Fact, Section, Text, facts, joined, outside_link
from curation.ground.wording import named, say, sentences, series
from curation.records.documents.shapes import Document, Shape, shape_of
from curation.records.vocabularies.fields import UsesVocabulary
from curation.services.describing import Describer
from curation.services.publishing.publishers import Viewpoint
from graffiti.models import Graffito
from graffiti.models.summary import DIMENSIONS
from graffiti.slots import SLOTS
from graffiti.text.layers import LAYERS

_GROUP_TITLES = {"Summary": say("Description"), "Details": say("Writing, technique and date")}
_SHOWN_WITH_TEXT = {"text", *LAYERS}
_IMPRINT = ("container", "number", "place_pub", "publisher", "year_pub")
_IN_REFERENCE = {"key", "authors", "title", *_IMPRINT, "first_page", "last_page", "location"}
_IN_SIZE = {f"{side}{end}" for side in DIMENSIONS for end in ("", "_unit")}


class Wording:
    """The fields of any part in words."""

    def __init__(self, viewpoint: Viewpoint) -> None:
        self.describer = Describer()
        self.describer.thesaurus = viewpoint.thesaurus

    def facts(self, shape: Shape, values: Document, leave_out: set[str]) -> list[Fact]:
        return facts(
            *(
                (named(field.verbose_name), self._texts(shape, name, values[name]))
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


def part_sections(document: Document, wording: Wording) -> list[Section]:
    groups: dict[str, list[tuple[str, list[list[Fact]]]]] = {}
    for slot in SLOTS:
        value, shape = document[slot.name], shape_of(Graffito).children[slot.name]
        if not value or slot.name in _SHOWN_WITH_TEXT:
            continue
        if slot.name == "metadata":
            rows = [facts(*((row["name"], _linked(row["value"])) for row in value))]
        elif slot.name == "bibliography":
            rows = [_bibliography(value, wording, shape)]
        elif slot.name == "frame":
            rows = [facts((say("Size"), _size(value))) + wording.facts(shape, value, _IN_SIZE)]
        else:
            given = value if isinstance(value, list) else [value]
            rows = [wording.facts(shape, row, set()) for row in given]
        if any(rows):
            groups.setdefault(_GROUP_TITLES.get(slot.group, slot.group), []).append(
                (slot.label, rows)
            )
    return [Section(name, template="graffiti/parts.html", data=p) for name, p in groups.items()]


def _bibliography(entries: list[Document], wording: Wording, shape: Shape) -> list[Fact]:
    found = []
    for entry in entries:
        authors = "; ".join(
            ", ".join(filter(None, [author.get("lastName"), author.get("firstName")]))
            for author in entry["authors"]
        )
        pages = "–".join(str(entry[end]) for end in ("first_page", "last_page") if entry[end])
        where = ", ".join(map(str, filter(None, [*(entry[name] for name in _IMPRINT), pages])))
        reference = ". ".join(filter(None, [authors, entry["title"], where]))
        rest = wording.facts(shape, entry, _IN_REFERENCE)
        note = joined(*(f.label + ": " + series(", ", (v.text for v in f.values)) for f in rest))
        texts = [Text(reference, note=note), _linked(entry["location"])]
        found += facts((entry["key"] or say("Entry"), texts))
    return found


def _size(frame: Document) -> str:
    return joined(
        *(
            sentences(named(side), f"{frame[side]:.10g}", frame[f"{side}_unit"])
            for side in DIMENSIONS
            if frame[side] is not None
        )
    )
