"""The names that feeds have added, and what an editor decides about them."""

from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet

from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from people.models import Name, Person
from people.names import Literal, language_label, main_names, name_key


class NewName(NamedTuple):
    row: Document
    language: str
    beside: Document | None
    """Our name in its language, if we have one."""


class Case(NamedTuple):
    person: Snapshot
    names: list[NewName]


@dataclass(frozen=True)
class Decision:
    """Gives a role to one new name, or without a `name`, to all of a person's."""

    role: str
    name: Literal | None = None

    def __call__(self, person: Document) -> Document:
        decided = {"role": self.role, "unreviewed": False}
        return {"names": [row | decided if self._is_for(row) else row for row in person["names"]]}

    def _is_for(self, row: Document) -> bool:
        return bool(row["unreviewed"]) and (self.name is None or name_key(row) == self.name.key)


def new_names() -> QuerySet[Name]:
    return Name.objects.filter(unreviewed=True).exclude(record__status=Status.WITHDRAWN)


def people_with_new_names() -> QuerySet[Person]:
    return Person.objects.filter(pk__in=new_names().values("record")).order_by("title", "pk")


def cases(keys: list[str]) -> list[Case]:
    people = store.current(record_type("person"), keys)
    return [Case(people[key], _new_names(people[key].document)) for key in keys]


def _new_names(person: Document) -> list[NewName]:
    ours = {row["language"].lower(): row for row in main_names(person)}
    return [
        NewName(row, language_label(row["language"]), ours.get(row["language"].lower()))
        for row in person["names"]
        if row["unreviewed"]
    ]
