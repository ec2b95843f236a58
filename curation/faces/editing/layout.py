"""How an app lays out the page that edits one of its records."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    of: str = ""
    """A list or a part of the document, or an owned kind such as "name". Empty for own fields."""
    fields: Sequence[str] = ()
    """Left empty for a list or a part: all its editable fields. "id" is shown only when adding."""
    more: Sequence[str] = ()
    """Fields that are seldom needed, folded away under "More"."""
    summary: Sequence[str] = ()
    """The fields that stand for an item while it is folded. Without them, items stay open."""
    title: str = ""
    help: str = ""
    template: str = ""
    """Included at the top of the section, with `section` and `editor` in its context."""
    bound_by: type | None = None
    """A subclass of the section's usual class, for one that does more than show its list."""


@dataclass(frozen=True)
class Tab:
    title: str
    sections: Sequence[Section]
