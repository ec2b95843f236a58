"""The rules of places, names and locations."""

from collections.abc import Container, Iterable, Iterator, Sequence

from django.utils.text import capfirst

from curation.ground.database import sql
from curation.ground.rfc7946 import CROSSING, crosses_antimeridian, right_handed
from curation.ground.wording import say, sentences
from curation.records.documents.changes import Change, Fault, Step
from curation.records.documents.record_types import Inspector, RecordType
from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from places import connections
from places.doubts.inspector import PositionInspector
from places.hierarchy import circular_parents
from places.models import Location, Name, Place

# Pleiades has no ids of 10 to 15 digits, and spreadsheets keep numbers of this size whole.
FIRST_OWN_ID = 1_000_000_001


class PlaceType(RecordType):
    kind = "place"
    model = Place
    jointly_checked = ("parents",)

    def roles(self, document: Document, through: str, key: str, thesaurus: Thesaurus) -> list[str]:
        if through == "parents":
            return [say("Parts")]
        rows = (row for row in document[through] if row["place"] == key)
        return [capfirst(connections.inverse_in_words(row, thesaurus)) for row in rows]

    def aligned(
        self, base: Document, current: Document, proposed: Document, change: Change
    ) -> tuple[Document, Document, Document]:
        """A format that gives only the other ends, as an overlay does, keeps the kinds."""
        given = change.values.get("connections")
        if given and all(row.keys() <= {"place", "uri"} for row in given):
            rows = connections.with_what_is_known(proposed["connections"], base["connections"])
            proposed = proposed | {"connections": rows}
        return base, current, proposed

    def new_keys(self, changes: Sequence[Change], taken: Container[str]) -> list[str]:
        [(last,)] = sql.fetch(
            "SELECT (SELECT id FROM places_place WHERE length(id) = 10 ORDER BY id DESC LIMIT 1)"
        )
        number = max(int(last or 0) + 1, FIRST_OWN_ID)
        # Earlier batches of this plan have taken a long run that is not stored yet.
        for stride in (100_000, 1000):
            while str(number) in taken and str(number + stride) in taken:
                number += stride
        keys: list[str] = []
        while len(keys) < len(changes):
            if str(number) not in taken:
                keys.append(str(number))
            number += 1
        return keys

    def faults(self, key: str, document: Document) -> Iterator[Fault]:
        if not (key.isascii() and key.isdecimal()):
            yield Fault(("id",), say("A place's id is a whole number."))
        if (document["rough_longitude"] is None) != (document["rough_latitude"] is None):
            yield Fault(("rough_latitude",), say("Give both longitude and latitude, or neither."))
        for name in connections.LISTS:
            for index, row in enumerate(document[name]):
                if bool(row["place"]) == bool(row["uri"]):
                    message = say("Choose one of our places or give an outside link, not both.")
                    yield Fault((name, str(index), "place"), message)
        for index, row in enumerate(document["parents"]):
            if not (row["place"] or row["uri"] or row["label"]):
                message = say("Choose the parent, or give its link or its name.")
                yield Fault(("parents", str(index), "place"), message)

    def joint_faults(self, steps: Sequence[Step]) -> Iterable[tuple[Step, Fault]]:
        return circular_parents(steps)

    def inspectors(self) -> list[Inspector]:
        return [PositionInspector()]


class NameType(RecordType):
    kind = "name"
    model = Name
    owner_field = "place"

    def faults(self, key: str, document: Document) -> Iterator[Fault]:
        if not (document["attested"] or document["romanized"]):
            yield Fault(("romanized",), say("A name needs an attested form or a transliteration."))


class LocationType(RecordType):
    kind = "location"
    model = Location
    owner_field = "place"

    def aligned(
        self, base: Document, current: Document, proposed: Document, change: Change
    ) -> tuple[Document, Document, Document]:
        """Our exports rewind rings, and that is no edit."""
        old, new = base["geometry"], proposed["geometry"]
        is_same = old and new and old != new and right_handed(old) == right_handed(new)
        return base, current, proposed | {"geometry": old} if is_same else proposed

    def warnings(self, steps: Sequence[Step]) -> Iterator[tuple[Step, Fault]]:
        for step in steps:
            geometry = step.document["geometry"]
            if geometry and crosses_antimeridian(geometry) and step.altered("geometry"):
                advice = say(
                    "If it is meant to cross the antimeridian, its map in the editor can cut it."
                )
                yield step, Fault(("geometry",), sentences(CROSSING, advice))
