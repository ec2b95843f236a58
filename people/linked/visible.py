"""What a reader may see of the records around a batch of people."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.publishers import Viewpoint
from people.records import inverse_role
from works.citing import CitedWorks


class Tie(NamedTuple):
    """A relationship as one of its two sides sees it."""

    role: str
    other: Snapshot | None
    """None for an outside person, whom the row names."""
    row: Document
    is_inverse: bool = False


class Surroundings:
    """The visible places and people that these people point to, and the people that point back."""

    def __init__(self, people: Sequence[Snapshot], viewpoint: Viewpoint) -> None:
        self.thesaurus = viewpoint.thesaurus
        places = {key for person in people for key in place_keys(person.document)}
        self.place_titles = viewpoint.titles("place", places)
        self._referrers = viewpoint.referrers("person", [p.key for p in people], others=False)
        others = {row["person"] for p in people for row in p.document["relationships"]} - {None}
        others |= {found.key for referrers in self._referrers.values() for found in referrers}
        bundles = viewpoint.bundles(record_type("person"), others) if others else []
        self._people = {p.key: p for p in viewpoint.visible(bundle.root for bundle in bundles)}
        everyone = (*people, *self._people.values())
        self.works = CitedWorks.by((h for p in everyone for h in citing(p.document)), viewpoint)

    def ties(self, person: Snapshot) -> list[Tie]:
        """The person's own relationships, then those that only the other side states."""
        own = [
            Tie(row["role"], self._people.get(row["person"]), row)
            for row in person.document["relationships"]
            if not row["person"] or row["person"] in self._people
        ]
        stated = {(tie.role, tie.other.key) for tie in own if tie.other}
        return own + [
            tie
            for tie in self._inverse_ties(person.key)
            if tie.other and (tie.role, tie.other.key) not in stated
        ]

    def _inverse_ties(self, key: str) -> Iterator[Tie]:
        for referrer in self._referrers.get(key, ()):
            other = self._people.get(referrer.key)
            for row in other.document["relationships"] if other else ():
                if row["person"] == key:
                    yield Tie(inverse_role(row["role"], self.thesaurus), other, row, True)


def citing(person: Document) -> list[Document]:
    """All of a person that can cite a work."""
    return [person, *person["names"], *person["events"], *person["relationships"]]


def place_keys(person: Document) -> list[str]:
    keys = [person["birth_place"], person["death_place"], *(e["place"] for e in person["events"])]
    return [key for key in keys if key]
