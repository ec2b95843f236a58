"""What the matcher knows about a record, or about a query."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from curation.matching.names.analysis import Name, names_in

Years = tuple[int, int]
"""The earliest and the latest year; years BCE are negative."""

# Comparing two records costs the product of their numbers of names.
_MOST_NAMES = 60


@dataclass(frozen=True)
class Profile:
    names: tuple[str, ...] = ()
    """The title first."""
    uri: str = ""
    """The record's own identity, as `links.identity` gives it; others may link to it."""
    links: tuple[str, ...] = ()
    """The outside records said to be this one, as `links.identity` gives them."""
    point: tuple[float, float] | None = None
    """Longitude and latitude."""
    countries: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    years: Years | None = None
    """When the place is attested, or the person alive."""
    born: Years | None = None
    died: Years | None = None
    gender: str = ""
    key: str = ""
    related: tuple[str, ...] = ()
    """The keys of its parent, neighbours or relatives, which are therefore other things."""

    @cached_property
    def analysed_names(self) -> list[Name]:
        return names_in(self.names)[:_MOST_NAMES]

    def as_json(self) -> dict[str, Any]:
        return {name: value for name in self.__dataclass_fields__ if (value := getattr(self, name))}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Profile":
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in stored.items()
        }
        return cls(**fields)
