"""A person's names as a whole: the title, and the rows beside it."""

from typing import NamedTuple

from curation.ground.wording import say
from curation.records.documents.shapes import Document
from people.models import Name

NAME, ALTERNATE, VARIATION = Name.Role.values
BLANK_NAME: Document = {
    "value": "",
    "language": "",
    "role": ALTERNATE,
    "source": "",
    "is_title": False,
    "unreviewed": False,
}


class Literal(NamedTuple):
    value: str
    language: str = ""

    @property
    def key(self) -> tuple[str, str]:
        """For comparing: the case of a language tag means nothing."""
        return self.value, self.language.lower()


class LanguageGroup(NamedTuple):
    """The rows of one language, by role."""

    language: str
    names: list[Document]
    alternates: list[Document]
    variations: list[Document]

    @property
    def label(self) -> str:
        return language_label(self.language)


def name_key(row: Document) -> tuple[str, str]:
    return row["value"], row["language"].lower()


def name_row(name: Literal, **values: object) -> Document:
    return {**BLANK_NAME, "value": name.value, "language": name.language, **values}


def main_names(person: Document) -> list[Document]:
    """One name a language, the title's first. Where its language has no name, the title serves."""
    title = Literal(person["title"], person["title_language"])
    names = [row for row in person["names"] if row["role"] == NAME]
    for row in names:
        same_language = row["language"].lower() == title.language.lower()
        if same_language or (not title.language and row["value"] == title.value):
            return [row, *(other for other in names if other is not row)]
    return [name_row(title, role=NAME), *names]


def with_role(person: Document, role: str) -> list[Document]:
    return [row for row in person["names"] if row["role"] == role]


def by_language(person: Document) -> list[LanguageGroup]:
    """For a page: the title's language first, then the others by their tags."""
    groups: dict[str, LanguageGroup] = {}
    others = [row for row in person["names"] if row["role"] != NAME]
    for row in [*main_names(person), *others]:
        group = groups.setdefault(
            row["language"].lower(), LanguageGroup(row["language"], [], [], [])
        )
        roles = {NAME: group.names, ALTERNATE: group.alternates, VARIATION: group.variations}
        roles[row["role"]].append(row)
    first, *rest = groups.values()
    return [first, *sorted(rest, key=lambda group: group.language.lower())]


def language_label(tag: str) -> str:
    """ "ar-Latn" gives "Arabic (ar-Latn)"."""
    import pycountry  # Slow to import, and most commands never need it.

    if tag in ("", "mul"):
        return say("Any language") if tag else say("Language not given")
    code = tag.partition("-")[0].lower()
    found = pycountry.languages.get(**{"alpha_2" if len(code) == 2 else "alpha_3": code})
    return f"{found.name.partition(' (')[0]} ({tag})" if found else tag
