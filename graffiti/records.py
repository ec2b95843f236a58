"""The rules that hold for a graffito, whoever changes it."""

from collections.abc import Iterator, Sequence

from curation.ground.finding import Pattern
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, Fault, Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from graffiti import completeness
from graffiti.formats.vela.edits import RowEdit
from graffiti.linked.members import WITHHOLDING_FLAGS
from graffiti.models import Graffito
from graffiti.text import layers
from graffiti.text.layers import LAYERS, text_of
from graffiti.text.leiden import problems_in

# These would name another page than the graffito's.
_RESERVED_IDS = {".", "..", "dump"}
_ROLES = {"writer": say("Graffiti written"), "named": say("Named in graffiti")}


class GraffitoType(RecordType):
    kind = "graffito"
    model = Graffito
    not_prose = (*RecordType.not_prose, "words", *(f"{layer}.location" for layer in LAYERS))

    def label(self, key: str, document: Document) -> str:
        return key

    def roles(self, document: Document, through: str, key: str, thesaurus: Thesaurus) -> list[str]:
        if through == "people":
            return [_ROLES[row["role"]] for row in document[through] if row["person"] == key]
        return super().roles(document, through, key, thesaurus)

    def aligned(
        self, base: Document, current: Document, proposed: Document, change: Change
    ) -> tuple[Document, Document, Document]:
        """Pairs the states, and moves every side's fragments onto the text that will result."""
        if isinstance(change.edit, RowEdit):
            base = change.edit.base_for_merge(base, current, proposed)
        base, current = _redated(base, current, like=proposed)
        base, proposed = _redated(base, proposed, like=current)
        old, own = text_of(base), text_of(proposed)
        final = _merged_text(old, text_of(current), own, change)
        moved_base, moved = _moved_onto(final, base), {}
        for layer in LAYERS:
            if proposed[layer] == base[layer]:
                moved[layer] = moved_base[layer]
            else:
                fragments = layers.brought_along(proposed[layer], own, base[layer], old)
                moved[layer] = layers.followed(layers.with_words(fragments, own), own, final)
        return moved_base, _moved_onto(final, current), proposed | moved

    def settled(self, document: Document, before: Document | None, change: Change) -> Document:
        if isinstance(change.edit, RowEdit):
            document = change.edit.with_beginnings(change.key, document, before)
        emptied = [name for name, part in self.shape.parts.items() if document[name] == part.blank]
        return {
            **document,
            **dict.fromkeys(emptied),
            **{
                layer: layers.with_words(document[layer], text_of(document))
                for layer in LAYERS
                if document[layer]
            },
        }

    def respelt(self, before: Document, after: Document, pattern: Pattern) -> Document:
        old, new = text_of(before), text_of(after)
        if old == new:
            return after
        splices = list(pattern.splices(old))
        return after | {layer: layers.respelt(after[layer], old, new, splices) for layer in LAYERS}

    def faults(self, key: str, document: Document) -> Iterator[Fault]:
        if (
            key in _RESERVED_IDS
            or key.endswith(("/versions", "/manifest"))
            or not key.isprintable()
        ):
            yield Fault(
                ("id",),
                say('{key} cannot be an id. Use one like "CASTELLO_01-0001".', key=quoted(key)),
            )
        for layer in filter(document.get, LAYERS):
            for index, message in layers.faults(document[layer], text_of(document)):
                yield Fault((layer, str(index), "location"), message)

    def warnings(self, steps: Sequence[Step]) -> Iterator[tuple[Step, Fault]]:
        for step in steps:
            if step.altered("text"):
                for problem in problems_in(text_of(step.document)):
                    yield step, Fault(("text", "lines"), str(problem))

    def gaps(self, document: Document) -> list[str]:
        return completeness.gaps(document)

    def embargo(self, document: Document) -> str:
        is_restricted = document["flags"] & WITHHOLDING_FLAGS
        return (
            say("Its flags restrict access. Publish it from its own page.") if is_restricted else ""
        )


def _redated(base: Document, other: Document, like: Document) -> tuple[Document, Document]:
    """States are paired by their dates, so one side's corrected date is given to the other two."""
    old, new, others = ([state["date"] for state in side["states"]] for side in (base, like, other))
    if len(old) != len(new) or len(set(old)) != len(old):
        return base, other
    corrected = {
        day: correct
        for day, correct in zip(old, new, strict=True)
        if day not in new and day in others and correct not in (*old, *others)
    }
    if not corrected:
        return base, other
    base, other = (
        side
        | {"states": [s | {"date": corrected.get(s["date"], s["date"])} for s in side["states"]]}
        for side in (base, other)
    )
    return base, other


def _merged_text(base: str, current: str, proposed: str, change: Change) -> str:
    if proposed == base:
        return current
    resolution = change.resolutions.get(("text", "lines"))
    if resolution and current not in (base, proposed) and resolution.current == current:
        return str(resolution.value)
    return proposed


def _moved_onto(text: str, document: Document) -> Document:
    own = text_of(document)
    return document | {layer: layers.followed(document[layer], own, text) for layer in LAYERS}
