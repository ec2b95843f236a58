"""What a record's page says, in values that the shared templates know how to show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from curation.ground.geometry import Geometry
from curation.ground.links import expanded_link
from curation.ground.validators import is_web_address
from curation.ground.wording import series

SEPARATOR = " · "
_LONGEST_LEAD = 500


class Text(NamedTuple):
    """Words in any script, always shown as text."""

    text: str
    lang: str = ""
    href: str = ""
    """A path of our own. For an address that someone typed, use `outside_link`."""
    note: str = ""
    markup: str = ""
    """Shown in place of the text, if it is marked safe."""


class Fact(NamedTuple):
    label: str
    values: Sequence[Text]


class Shape(NamedTuple):
    """Something to draw on the map."""

    label: Text
    geometry: Geometry
    is_connection: bool = False
    """A line that only joins the record to another, which is at its end."""


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[Text] = ()
    items: Sequence[Text] = ()
    facts: Sequence[Fact] = ()
    template: str = ""
    """For what the others cannot show. It is given `data`."""
    data: Any = None

    def __bool__(self) -> bool:
        return bool(self.paragraphs or self.items or self.facts or self.data)


@dataclass(frozen=True, kw_only=True)
class Content:
    title: Text
    other_names: Sequence[Text] = ()
    lead: str = ""
    shapes: Sequence[Shape] = ()
    map_after: str = ""
    """The title of the section that the map follows. Without one, the map comes first."""
    sections: Sequence[Section] = ()
    """Those that are empty are left out."""
    facts: Sequence[Fact] = ()
    """The record at a glance."""
    credits: Sequence[Fact] = ()
    authors: str = ""
    """As the citation gives them."""
    stylesheets: Sequence[str] = ()

    @property
    def has_long_lead(self) -> bool:
        """Under the title, it would push the map and the facts off the first screen."""
        return len(self.lead) > _LONGEST_LEAD


def outside_link(uri: str, label: str = "", note: str = "") -> Text:
    """A link if it is a web address, and otherwise text that still shows the URI."""
    address = expanded_link(uri)
    if is_web_address(address):
        return Text(label or uri, href=address, note=note)
    if label and uri and label != uri:
        return Text(label, note=joined(uri, note))
    return Text(label or uri, note=note)


def facts(*pairs: tuple[str, str | Text | Iterable[str | Text] | None]) -> list[Fact]:
    """Leaves out each label that has no value."""
    found = []
    for label, given in pairs:
        values = [given] if isinstance(given, str | Text) else given or ()
        texts = (value if isinstance(value, Text) else Text(value) for value in values)
        if filled := list(dict.fromkeys(text for text in texts if text.text)):
            found.append(Fact(label, filled))
    return found


def joined(*pieces: str) -> str:
    return series(SEPARATOR, pieces)
