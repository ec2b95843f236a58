"""The text with its layers, and their fragments as numbered notes."""

from typing import Any, NamedTuple

from curation.faces.public.content import Fact
from curation.records.documents.shapes import Document, shape_of
from graffiti.display.parts import Wording
from graffiti.facets import language_tags
from graffiti.models import Graffito
from graffiti.text.layers import LAYERS, Stretch, highlighted


class Annotation(NamedTuple):
    number: int
    layer: str
    location: str
    words: str
    facts: list[Fact]


class Piece(NamedTuple):
    """Letters under the same layers, and the fragments whose marks follow them."""

    text: str
    layers: str
    calls: list[tuple[str, int]]


def annotated_text(document: Document, wording: Wording) -> dict[str, Any] | None:
    lines = _pieces(highlighted(document))
    if not lines:
        return None
    languages = language_tags(document)
    # Numbered in the order in which their marks appear, as footnotes are.
    names = [name for line in lines for piece in line for name in piece.calls]
    annotations = {}
    for number, (layer, index) in enumerate(names, 1):
        fragment, shape = document[layer][index], shape_of(Graffito).rows[layer]
        described = wording.facts(shape, fragment, {"location", "words"})
        annotations[layer, index] = Annotation(
            number, LAYERS[layer], fragment["location"], fragment["words"], described
        )
    return {
        "lines": [[(p, [annotations[name] for name in p.calls]) for p in line] for line in lines],
        "annotations": list(annotations.values()),
        "layers": [label for layer, label in LAYERS.items() if layer in dict(names)],
        # Empty, which HTML reads as unknown, unless the text is in just one.
        "lang": languages[0] if len(languages) == 1 else "",
        "citation": document["text"]["citation"],
    }


def _pieces(lines: list[list[Stretch]]) -> list[list[Piece]]:
    """A fragment's mark waits for the end of its last word, so that no word is broken."""
    last = {name: stretch for line in lines for stretch in line for name in stretch.fragments}
    result = []
    for line in lines:
        pieces: list[Piece] = []
        waiting: list[tuple[str, int]] = []
        for stretch in line:
            layers = " ".join(dict.fromkeys(LAYERS[name].lower() for name, _ in stretch.fragments))
            rest_of_word, space, further = stretch.text.partition(" ")
            if waiting and space:
                pieces += [Piece(rest_of_word, layers, waiting), Piece(space + further, layers, [])]
                waiting = []
            else:
                pieces.append(Piece(stretch.text, layers, []))
            waiting += [name for name in stretch.fragments if last[name] is stretch]
        result.append([*pieces, Piece("", "", waiting)])
    return result
