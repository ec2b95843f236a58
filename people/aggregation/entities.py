"""What a feed says of one person, whatever its format."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.conf import settings

from curation.records.documents.changes import NOWHERE, Where
from curation.records.documents.shapes import Document
from people.names import Literal

ANY_LANGUAGE = "mul"


@dataclass
class Entity:
    uri: str
    names: list[Literal]
    """To compare with ours, and to add where they are new."""
    other_names: list[Literal] = field(default_factory=list)
    """In languages that we do not take. They can only agree with ours."""
    links: list[str] = field(default_factory=list)
    """The same person elsewhere."""
    aliases: list[str] = field(default_factory=list)
    """Other addresses of this very entity."""
    facts: Document = field(default_factory=dict)
    """Values of a person's fields."""
    source: str = ""
    where: Where = NOWHERE


def by_wanted_language(names: Iterable[Literal]) -> tuple[list[Literal], list[Literal]]:
    """The names in the languages that we take, in the order of the setting, and the rest."""
    wanted = [ANY_LANGUAGE, "", *settings.CURATION_AGGREGATION_LANGUAGES]
    ranks = {tag: rank for rank, tag in enumerate(wanted)}
    taken, rest = [], []
    for name in sorted(names, key=lambda name: ranks.get(name.language.lower(), len(ranks))):
        if "*" in ranks or name.language.lower() in ranks:
            taken.append(name)
        else:
            rest.append(name)
    return taken, rest


def preferred_text(texts: Iterable[Literal]) -> str:
    """The one in the first of the languages that we take."""
    return next((text.value for text in by_wanted_language(texts)[0] if text.value), "")
