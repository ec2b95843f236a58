"""From the links in graphs to our own places and people."""

from typing import NamedTuple

from curation.records.documents.shapes import Document
from people.linked.writing import BIRTH, DEATH
from people.links import keys_by_uri, own_person
from people.models import Person
from places.linked.reading.identity import own_place
from places.links import PlaceLinks


def link_records(documents: list[Document], in_files: dict[str, str], places: PlaceLinks) -> None:
    """Puts our keys in place of the links to places and people that we have."""
    places.look_up(link for d in documents for end in _place_ends(d) for link in end.links)
    rows = [row for document in documents for row in document["relationships"] if row["uri"]]
    own = {row["uri"]: key for row in rows if (key := own_person(row["uri"]))}
    stored = set(Person.objects.filter(pk__in=own.values()).values_list("pk", flat=True))
    people = keys_by_uri([row["uri"] for row in rows])
    people |= {uri: key for uri, key in own.items() if key in stored}
    for row in rows:
        if key := in_files.get(row["uri"]) or people.get(row["uri"]):
            row |= {"person": key, "uri": "", "label": ""}
    for document in documents:
        for end in _place_ends(document):
            end.link(places)


class _PlaceEnd(NamedTuple):
    """The fields of a document or a row that name one place."""

    holder: Document
    place: str
    outside: str
    name: str

    @property
    def links(self) -> list[str]:
        others = self.holder[self.outside]
        links = [self.holder[self.place], *(others if isinstance(others, list) else [others])]
        return [link for link in links if link]

    def link(self, places: PlaceLinks) -> None:
        given, links = self.holder[self.place], self.links
        found = self.holder[self.place] = places.place(links[:1]) or places.place(links)
        # Another site's title for its place is all that names it here, unless we have it too.
        title = self.holder.pop(f"{self.place}_title", "")
        if not (found or self.holder[self.name]):
            self.holder[self.name] = title
        if given and not (found and own_place(given)):
            is_list = isinstance(self.holder[self.outside], list)
            self.holder[self.outside] = list(dict.fromkeys(links)) if is_list else given


def _place_ends(document: Document) -> list[_PlaceEnd]:
    places = (f"{end}_place" for end in (BIRTH, DEATH))
    ends = [_PlaceEnd(document, name, f"{name}_matches", f"{name}_name") for name in places]
    return ends + [_PlaceEnd(row, "place", "place_uri", "place_name") for row in document["events"]]
