"""What an app can add to the way in which two of its records become one."""

from collections.abc import Sequence
from typing import ClassVar

from curation.records.documents.shapes import Document


class MergeRules:
    """A record type that registers none is merged by its shape alone."""

    kind: ClassVar[str]
    together: ClassVar[Sequence[tuple[str, ...]]] = ()
    """Fields that mean something only side by side, such as "frame.width" and "frame.width_unit".

    Where the records differ in the first of a group, the whole group comes from one of them.
    """

    def completed(self, merged: Document, sides: Sequence[Document]) -> Document:
        """A last adjustment, to find a place for values of these sides that were not chosen."""
        return merged


_registry: dict[str, MergeRules] = {}


def register_merge_rules(rules: MergeRules) -> None:
    _registry[rules.kind] = rules


def merge_rules(kind: str) -> MergeRules:
    return _registry.get(kind) or MergeRules()
