"""From the links in graphs to our own places and people."""

from typing import NamedTuple

from curation.history.shapes import Document
from people.linked.writing import BIRTH, DEATH
from people.models import Person
from people.place_links import PlaceLinks, own_key


def keys_by_uri(uris: list[str]) -> dict[str, str]:
    people = Person.objects.exclude(uri="").filter(uri__in=uris)
    return dict(people.order_by("-merged_into").values_list("uri", "pk"))


def link_records(documents: list[Document], in_files: dict[str, str]) -> None:
    """Puts our keys in place of the links to places and people that we have."""
    places = PlaceLinks(link for d in documents for end in _place_ends(d) for link in end.links)
    rows = [row for document in documents for row in document["relationships"] if row["uri"]]
    own = {row["uri"]: key for row in rows if (key := own_key("person", row["uri"]))}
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

    @property
    def links(self) -> list[str]:
        others = self.holder[self.outside]
        links = [self.holder[self.place], *(others if isinstance(others, list) else [others])]
        return [link for link in links if link]

    def link(self, places: PlaceLinks) -> None:
        given, links = self.holder[self.place], self.links
        found = self.holder[self.place] = places.place(links[:1]) or places.place(links)
        if given and not (found and own_key("place", given)):
            is_list = isinstance(self.holder[self.outside], list)
            self.holder[self.outside] = list(dict.fromkeys(links)) if is_list else given


def _place_ends(document: Document) -> list[_PlaceEnd]:
    ends = [_PlaceEnd(document, f"{end}_place", f"{end}_place_matches") for end in (BIRTH, DEATH)]
    return ends + [_PlaceEnd(row, "place", "place_uri") for row in document["events"]]
