"""A graffito's three layers of fragments, kept on their words.

A fragment has a `location` and the `words` found there. One whose words have left the text keeps
the words and loses the location: that is the flag which the editor sees.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from curation.ground.finding import Splice, moved_span, spliced
from curation.ground.wording import say
from graffiti.text.following import TextEdit
from graffiti.text.locations import Location, LocationError, Span, TokenText

Fragment = dict[str, Any]

LAYERS = {
    "comment_fragments": say("Comment"),
    "chronology_fragments": say("Chronology"),
    "ligature_fragments": say("Ligature"),
}


def text_of(document: Mapping[str, Any]) -> str:
    return (document.get("text") or {}).get("lines") or ""


def is_lost(fragment: Fragment) -> bool:
    return not fragment.get("location")


def followed(fragments: list[Fragment], before: str, after: str) -> list[Fragment]:
    """Fragments that were located in `before`, moved onto `after`."""
    if before == after or not fragments:
        return fragments
    edit = TextEdit(TokenText(before), TokenText(after))
    taken: list[Span] = []
    result = []
    for fragment in fragments:
        moved = _follow(fragment, edit)
        span = _span(moved, edit.after)
        # Words that were moved into the middle of another fragment cannot keep their own.
        if span and any(span.overlaps(other) for other in taken):
            moved = {**fragment, "location": "", "words": _words(fragment, edit.before)}
        elif span:
            taken.append(span)
        result.append(moved)
    return result


def respelt(
    fragments: list[Fragment], before: str, after: str, splices: Sequence[Splice]
) -> list[Fragment]:
    """As `followed`, where it is known just which letters were replaced by which."""
    old, new = TokenText(before), TokenText(after)
    whole = spliced(before, splices)
    trimmed = len(whole) - len(whole.lstrip())
    taken: list[Span] = []
    result = []
    for fragment in fragments:
        if span := _span(fragment, old):
            moved = Span(*(edge - trimmed for edge in moved_span(*span, splices)))
            location = None if any(map(moved.overlaps, taken)) else new.location(moved)
            taken += [moved] * bool(location)
            words = new.words(location) if location else fragment["words"]
            fragment = {**fragment, "location": str(location or ""), "words": words}
        result.append(fragment)
    return result


def brought_along(
    fragments: list[Fragment], text: str, base_fragments: list[Fragment], base_text: str
) -> list[Fragment]:
    """An author's fragments, all located in the author's own text.

    Whoever edits the text may move the fragments too, as the editor's page does, or leave them
    as they were in the base. Those left behind are moved here.
    """
    if text == base_text or not fragments:
        return fragments
    edit = TextEdit(TokenText(base_text), TokenText(text))
    locations = {fragment["location"] for fragment in fragments}
    none_moved = all(old["location"] in locations for old in base_fragments)

    def left_behind(fragment: Fragment) -> bool:
        old = next((f for f in base_fragments if f["location"] == fragment["location"]), None)
        if old is None:
            return False
        if not fragment.get("words"):
            return none_moved and {**fragment, "words": old["words"]} == old
        return fragment["words"] == old["words"] and (
            none_moved or _words(fragment, edit.after) != old["words"]
        )

    return [_follow(f, edit) if left_behind(f) else f for f in fragments]


def with_words(fragments: list[Fragment], text: str) -> list[Fragment]:
    """Fragments with their locations spelt the one way and their words read from the text."""
    tokens = TokenText(text)
    return [
        {**fragment, "location": str(Location.parse(fragment["location"])), "words": words}
        if (words := _words(fragment, tokens))
        else fragment
        for fragment in fragments
    ]


def faults(fragments: list[Fragment], text: str) -> Iterator[tuple[int, str]]:
    """The index of each fragment that does not fit the text or its layer, and why."""
    tokens = TokenText(text)
    placed: dict[str, Span] = {}
    for index, fragment in enumerate(fragments):
        if is_lost(fragment):
            if not fragment.get("words"):
                yield index, say('Select the words in the text, or type a location such as "1.2".')
            continue
        try:
            span = tokens.span(Location.parse(fragment["location"]))
        except LocationError as error:
            yield index, str(error)
            continue
        if other := next((at for at, taken in placed.items() if taken.overlaps(span)), None):
            yield (
                index,
                say(
                    "It overlaps the fragment at {other}; those of one layer cannot overlap.",
                    other=other,
                ),
            )
        placed[fragment["location"]] = span


class Stretch(NamedTuple):
    """Letters that the same fragments cover, each named by its layer and its index there."""

    text: str
    fragments: tuple[tuple[str, int], ...]


def highlighted(document: Mapping[str, Any]) -> list[list[Stretch]]:
    """The text line by line, cut wherever a fragment begins or ends."""
    text = TokenText(text_of(document))
    spans = {
        (layer, index): span
        for layer in LAYERS
        for index, fragment in enumerate(document.get(layer) or ())
        if (span := _span(fragment, text))
    }
    edges = {edge for span in spans.values() for edge in span}
    lines, start = [], 0
    for line in text.content.split("\n") if text.content else ():
        end = start + len(line)
        cuts = sorted({start, end} | {edge for edge in edges if start < edge < end})
        lines.append(
            [
                Stretch(
                    text.content[piece.start : piece.end],
                    tuple(name for name, span in spans.items() if span.overlaps(piece)),
                )
                for piece in map(Span, cuts, cuts[1:])
            ]
        )
        start = end + 1
    return lines


def _follow(fragment: Fragment, edit: TextEdit) -> Fragment:
    words = _words(fragment, edit.before)
    if not words:
        return fragment
    location = edit.follow(Location.parse(fragment["location"]))
    if location is None:
        return {**fragment, "location": "", "words": words}
    return {**fragment, "location": str(location), "words": edit.after.words(location)}


def _span(fragment: Fragment, text: TokenText) -> Span | None:
    try:
        return text.span(Location.parse(fragment.get("location") or ""))
    except LocationError:
        return None


def _words(fragment: Fragment, text: TokenText) -> str:
    return text.words(Location.parse(fragment["location"])) if _span(fragment, text) else ""
