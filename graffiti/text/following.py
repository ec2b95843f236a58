"""Where a fragment's words are after the text has been edited."""

from dataclasses import replace
from difflib import SequenceMatcher
from functools import cached_property

from graffiti.text.locations import Location, Point, TokenText


class TextEdit:
    """The passage from one text to another, word by word. Line breaks do not count as words."""

    def __init__(self, before: TokenText, after: TokenText) -> None:
        self.before, self.after = before, after
        self._old = [token.text for token in before.tokens]
        self._new = [token.text for token in after.tokens]

    def follow(self, location: Location) -> Location | None:
        """The location of the same words in the new text, or None if any of them is gone.

        A range takes in what was inserted between its words. Raises LocationError for a
        location that is not in the old text.
        """
        self.before.span(location)
        indexes = range(self.before.index(location.first), self.before.index(location.last) + 1)
        if all(index in self._kept for index in indexes):
            first, last = self._kept[indexes[0]], self._kept[indexes[-1]]
        elif (start := self._moved_to(indexes)) is not None:
            first, last = start, start + len(indexes) - 1
        else:
            return None
        return Location(self._point(location.first, first), self._point(location.last, last))

    @cached_property
    def _kept(self) -> dict[int, int]:
        """The new index of each token that the edit left in its order."""
        blocks = SequenceMatcher(None, self._old, self._new, autojunk=False).get_matching_blocks()
        return {old + step: new + step for old, new, size in blocks for step in range(size)}

    def _moved_to(self, indexes: range) -> int | None:
        """Where cut words were pasted, if only one place in the new text can be meant."""
        words = self._old[indexes.start : indexes.stop]
        taken = {new for old, new in self._kept.items() if old not in indexes}
        starts = [
            start
            for start in range(len(self._new) - len(words) + 1)
            if self._new[start : start + len(words)] == words
            and taken.isdisjoint(range(start, start + len(words)))
        ]
        return starts[0] if len(starts) == 1 else None

    def _point(self, point: Point, index: int) -> Point:
        token = self.after.tokens[index]
        return replace(point, line=token.line, token=token.number)
