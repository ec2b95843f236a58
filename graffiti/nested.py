"""Small lists inside a part, such as a comment's references: their members, and their checks.

They are stored as JSON under Cadmus' own names, without empty members.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db.models import Q

from curation.ground.fields import ItemsField
from curation.ground.text import quoted
from curation.ground.wording import capitalised, say, sentences, series
from curation.records.vocabularies.fields import HoldsTerms

MAX_NUMBER = 2**31 - 1

validate_language_code = RegexValidator(
    r"\A[a-z]{3}\Z", say('Write the language as three lower-case letters, like "ita".')
)
validate_index_id = RegexValidator(
    r"\A[-._a-zA-Z0-9]+\Z",
    say("An index id has only letters, digits, hyphens, dots and underscores."),
)


@dataclass(frozen=True)
class Member:
    name: str
    label: str
    max_length: int = 0
    starred: bool = False
    """Required to publish."""
    kind: Literal["text", "number", "object", "list"] = "text"
    vocabulary: str = ""
    """Only a member of the outermost list can hold a term."""
    validator: RegexValidator | None = None
    members: tuple["Member", ...] = ()
    """Of an object, or of each item of a list."""


def _list(name: str, label: str, *members: Member) -> Member:
    return Member(name, label, kind="list", members=members)


REFERENCES = _list(
    "references",
    say("reference"),
    Member("citation", say("citation"), 100, starred=True),
    Member("type", say("type"), 50),
    Member("tag", say("tag"), 50),
    Member("note", say("note"), 300),
)
_ASSERTION = Member(
    "assertion",
    say("assertion"),
    kind="object",
    members=(
        Member("tag", say("tag"), 50),
        Member("rank", say("rank"), kind="number"),
        Member("note", say("note"), 500),
        REFERENCES,
    ),
)
ASSERTED_IDS = _list(
    "externalIds",
    say("external id"),
    Member("value", say("value"), 500, starred=True),
    Member("scope", say("scope"), 500),
    Member("tag", say("tag"), 50),
    _ASSERTION,
)
_TARGET = {"gid": say("id"), "label": say("label"), "itemId": say("item"), "partId": say("part")}
_TARGET |= {
    "partTypeId": say("type of part"),
    "roleId": say("role"),
    "name": say("name"),
    "value": say("value"),
}
LINKS = _list(
    "links",
    say("link"),
    Member(
        "target",
        say("target"),
        kind="object",
        members=tuple(Member(name, label, 500) for name, label in _TARGET.items()),
    ),
    Member("scope", say("scope"), 500),
    Member("tag", say("tag"), 50),
    _ASSERTION,
)
COMMENT_KEYWORDS = _list(
    "keywords",
    say("keyword"),
    Member("value", say("value"), 50, starred=True),
    Member(
        "language",
        say("language"),
        starred=True,
        vocabulary="keyword-languages",
        validator=validate_language_code,
    ),
    Member("indexId", say("index"), 50, validator=validate_index_id),
    Member("tag", say("tag"), 100),
    Member("note", say("note"), 200),
)
ENTRY_KEYWORDS = _list(
    "keywords",
    say("keyword"),
    Member("value", say("value"), 100, starred=True),
    Member("language", say("language"), 50, starred=True, vocabulary="bibliography-languages"),
)
AUTHORS = _list(
    "authors",
    say("person"),
    Member("lastName", say("last name"), 50, starred=True),
    Member("firstName", say("first name"), 50),
    Member("roleId", say("role"), 50, vocabulary="bibliography-author-roles"),
)
COUNTS = _list(
    "counts",
    say("count"),
    Member("id", say("what is counted"), 100, starred=True, vocabulary="grf-writing-count-ids"),
    Member("value", say("number"), starred=True, kind="number"),
    Member("tag", say("tag"), 100),
    Member("note", say("note"), 1000),
)
PIECES = _list(
    "pieces",
    say("piece"),
    Member("type", say("type"), 50, starred=True, vocabulary="grf-place-piece-types"),
    Member("value", say("value"), 500, starred=True),
)


class NestedListField(HoldsTerms, ItemsField):
    def __init__(self, structure: Member, *args: Any, **kwargs: Any) -> None:
        self.structure = structure
        self._term_members = {m.vocabulary: m.name for m in structure.members if m.vocabulary}
        super().__init__(*args, validators=[self._validate_items], **kwargs)

    @property
    def vocabularies(self) -> Collection[str]:
        return self._term_members.keys()

    def keys_in(self, value: list[dict[str, Any]], vocabulary: str) -> Iterable[str]:
        name = self._term_members[vocabulary]
        return [item[name] for item in value if name in item]

    def holding(self, vocabulary: str, keys: Collection[str]) -> Q:
        name = self._term_members[vocabulary]
        found = Q(pk__in=[])
        for key in keys:
            found |= Q((f"{self.name}__contains", [{name: key}]))
        return found

    def replaced(self, value: list[dict[str, Any]], vocabulary: str, old: str, new: str) -> Any:
        name = self._term_members[vocabulary]
        return [item | {name: new} if item.get(name) == old else item for item in value]

    def with_keys(self, value: list[dict[str, Any]], find: Callable[[str, str], str]) -> Any:
        """The items with their terms as keys. `find` is given a vocabulary and a spelling."""
        items = [dict(item) for item in value]
        for vocabulary, name in self._term_members.items():
            for item in items:
                if isinstance(item.get(name), str):
                    item[name] = find(vocabulary, item[name])
        return pruned(self.structure, items)

    def _validate_items(self, value: Any) -> None:
        if problems := list(_problems(self.structure, value, "")):
            raise ValidationError(problems)

    def describe(self, item: dict[str, Any]) -> str:
        return _in_words(self.structure, item)

    def deconstruct(self) -> Any:
        # The structure is no concern of the database's, so migrations see the plain field.
        name, _, args, kwargs = super().deconstruct()
        del kwargs["validators"]
        return name, "curation.ground.fields.ItemsField", args, kwargs

    def clone(self) -> Any:
        _, _, args, kwargs = self.deconstruct()
        return ItemsField(*args, **kwargs)


def pruned(member: Member, value: Any) -> Any:
    """The value without empty or unknown members. A wrong shape is left for the check to name."""
    if member.kind == "list" and isinstance(value, list):
        return [
            item for given in value if (item := _pruned_object(member, given)) not in ({}, None)
        ]
    return _pruned_object(member, value) if member.kind == "object" else value


def missing(member: Member, value: Any) -> Iterator[str]:
    """The labels of the starred members that are empty, at any depth."""
    for item in value if isinstance(value, list) else [value]:
        for inner in member.members if isinstance(item, dict) else ():
            if inner.starred and inner.name not in item:
                yield sentences(member.label, inner.label)
            elif inner.members and inner.name in item:
                yield from missing(inner, item[inner.name])


def _in_words(member: Member, value: Any) -> str:
    """An item's first member, then the others by their labels: "Rossi (first name: Anna)"."""
    if isinstance(value, list):
        return series("; ", (_in_words(member, item) for item in value))
    if not isinstance(value, dict):
        return str(value)
    filled = [(m, _in_words(m, value[m.name])) for m in member.members if m.name in value]
    head = filled.pop(0)[1] if filled and filled[0][0].starred else ""
    rest = series(", ", (inner.label + ": " + text for inner, text in filled))
    return head + " (" + rest + ")" if head and rest else head or rest


def _pruned_object(member: Member, given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    values = ((inner.name, pruned(inner, given.get(inner.name))) for inner in member.members)
    return {name: value for name, value in values if value not in (None, "", [], {})}


def _problems(member: Member, value: Any, place: str) -> Iterator[str]:
    place = series(", ", [place, member.label]) if place else capitalised(member.label)
    if member.kind == "list":
        if not isinstance(value, list):
            yield say("{place}: {value} is not a list.", place=place, value=quoted(value))
            return
        for number, item in enumerate(value, 1):
            yield from _object_problems(member, item, sentences(place, number))
    elif member.kind == "object":
        yield from _object_problems(member, value, place)
    elif member.kind == "number":
        if type(value) is not int or abs(value) > MAX_NUMBER:
            yield say("{place}: {value} is not a whole number.", place=place, value=quoted(value))
    elif not isinstance(value, str):
        yield say("{place}: {value} is not text.", place=place, value=quoted(value))
    elif member.max_length and len(value) > member.max_length:
        yield say(
            "{place}: write {max_length} characters at most, not {count}.",
            place=place,
            max_length=member.max_length,
            count=len(value),
        )
    elif member.validator and not re.search(member.validator.regex, value):
        yield series(": ", [place, member.validator.message])


def _object_problems(member: Member, item: Any, place: str) -> Iterator[str]:
    if not isinstance(item, dict):
        yield say("{place}: {item} is not an object.", place=place, item=quoted(item))
        return
    for inner in member.members:
        if inner.name in item:
            yield from _problems(inner, item[inner.name], place)
