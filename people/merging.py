"""When two people become one, every name and every outside id of either is kept."""

from collections.abc import Sequence

from curation.records.documents.shapes import Document
from curation.services.merging.lists import comparable, distinct_items
from curation.services.merging.rules import MergeRules
from people.names import ALTERNATE, NAME, Literal, name_key, name_row


class PersonMergeRules(MergeRules):
    kind = "person"
    together = (
        ("title", "title_language", "title_source", "title_uri"),
        ("birth_place_name", "birth_place", "birth_place_matches"),
        ("death_place_name", "death_place", "death_place_matches"),
    )

    def completed(self, merged: Document, sides: Sequence[Document]) -> Document:
        ids = distinct_items([*merged["same_as"], *filter(None, (side["uri"] for side in sides))])
        same_as = [link for link in ids if comparable(link) != comparable(merged["uri"])]
        return merged | {"same_as": same_as, "names": _names(merged, sides)}


def _names(merged: Document, sides: Sequence[Document]) -> list[Document]:
    """A title that was not chosen becomes a name. `PersonType.settled` leaves one a language."""
    title = _title(merged)
    names = list(merged["names"])
    for side in sides:
        if _title(side).key not in (title.key, *map(name_key, names)):
            source = side["title_uri"] or side["title_source"]
            names.append(name_row(_title(side), role=NAME, source=source))
    # The record that gave the title gives the name in its language, which may be the title itself.
    giver = next((side for side in sides if _title(side).key == title.key), sides[0])
    own = [name_key(row) for row in giver["names"] if row["role"] == NAME]
    return [
        row | {"role": ALTERNATE}
        if row["role"] == NAME
        and name_key(row)[1] in (title.key[1], "")
        and name_key(row) not in (title.key, *own)
        else row
        for row in names
    ]


def _title(person: Document) -> Literal:
    return Literal(person["title"], person["title_language"])
