"""The buildings that a survey names, and the places that they are or become."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from django.db.models.fields.json import KeyTextTransform

from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, provisional
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document
from curation.records.history.undoing import at_record
from curation.records.models import Channel
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.records.writing.report import Note
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.models import Job
from curation.services.publishing.models import Listing
from graffiti.models import Graffito
from places.models import TYPES

_CITY = KeyTextTransform("CITTA'", "sheet_cells")


@dataclass
class Building:
    name: str
    sestiere: str
    city: str
    structure: str
    graffiti: list[str] = field(default_factory=list)
    places: Counter[str] = field(default_factory=Counter)
    """Those that its graffiti are linked to already."""

    @property
    def identity(self) -> tuple[str, str, str]:
        return fold(self.name), self.sestiere, fold(self.city)

    def may_be(self, other: "Building") -> bool:
        """Older layouts have no city, and some rows no sestiere."""
        pairs = zip(self.identity, other.identity, strict=True)
        return all(ours == theirs or not (ours and theirs) for ours, theirs in pairs)


def unlinked(graffiti: QuerySet) -> QuerySet:
    """Those that name a building, and have no place."""
    return _naming_one(graffiti).filter(place=None)


def buildings_of(graffiti: QuerySet) -> list[Building]:
    found: dict[tuple[str, str, str], Building] = {}
    columns = (f"localization__{name}" for name in ("location", "sestiere", "object_type"))
    rows = _naming_one(graffiti).order_by("pk").values_list("pk", "place", _CITY, *columns)
    for key, place, city, name, sestiere, structure in rows:
        named = Building(name, sestiere, city or "", structure)
        building = found.setdefault(named.identity, named)
        building.graffiti.append(key)
        building.places.update([place] if place else [])
    return [found[identity] for identity in sorted(found)]


def known_places(buildings: Iterable[Building]) -> Iterator[list[str]]:
    """For each building, the places that it may be. Its other graffiti tell best, then its name."""
    linked: dict[str, list[Building]] = {}
    for other in buildings_of(Graffito.objects.exclude(place=None)):
        linked.setdefault(fold(other.name), []).append(other)
    for building in buildings:
        namesakes = linked.get(fold(building.name), [])
        same = {key for other in namesakes if building.may_be(other) for key in other.places}
        elsewhere = {key for other in namesakes for key in other.places} - same
        named = [key for key in places_called(building.name) if key not in elsewhere]
        # Its graffiti may have been linked to the whole town, for want of a better place.
        yield [key for key in named if key in same] or (sorted(same) if len(same) == 1 else named)


def places_called(name: str) -> list[str]:
    places = Listing.objects.filter(kind="place", search__contains=f"|{fold(name)}|")
    standing = places.exclude(status=Status.WITHDRAWN).order_by("key")
    return list(standing.values_list("key", flat=True)) if fold(name) else []


def _naming_one(graffiti: QuerySet) -> QuerySet:
    return graffiti.exclude(status=Status.WITHDRAWN).filter(localization__location__gt="")


@dataclass(frozen=True)
class _Link:
    """Leaves a place that someone has chosen since the page was drawn."""

    place: str

    def __call__(self, base: Document) -> Document:
        return {} if base["place"] else {"place": self.place}


class LinkBuildings(ChangeKind):
    """Its parameters: `buildings`, each with its `place` or else its `geometry`; and `within`."""

    name, label = "link-buildings", say("Buildings")

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        given, submission, thesaurus = job.parameters, Submission(), Thesaurus()
        town = Listing.objects.filter(kind="place", key=given["within"]).first()
        for number, building in enumerate(given["buildings"]):
            place = building["place"] or provisional("building", number)
            if not building["place"]:
                for change in _new_place(place, building, town, thesaurus):
                    submission.add(change)
                if not building["geometry"]:
                    submission.warnings.append(_unlocated(building["name"], town))
            for key in building["graffiti"]:
                where = at_record("graffito", key)
                submission.add(Change("graffito", key, {}, where=where, edit=_Link(place)))
        return submission, Intent(channel=Channel.BULK_EDIT, author=job.owner, comment=job.title)


def _new_place(
    key: str, building: Mapping[str, Any], town: Listing | None, thesaurus: Thesaurus
) -> Iterator[Change]:
    structure = thesaurus.label("grf-support-object-types", building["structure"])
    values: Document = {
        "title": building["name"],
        "types": list(filter(None, [thesaurus.find(TYPES, structure)])),
        "provenance": "Named in a survey of graffiti",
        "parents": [{"place": town.key}] if town else [],
    }
    if town and not building["geometry"]:
        values |= {"rough_longitude": town.longitude, "rough_latitude": town.latitude}
    yield Change("place", key, values)
    if geometry := building["geometry"]:
        location = {"title": building["name"], "place": key, "geometry": geometry}
        yield Change("location", provisional(key, "location"), location)


def _unlocated(name: str, town: Listing | None) -> Note:
    where = (
        say("Maps show it at {title}", title=town.title)
        if town and town.longitude is not None
        else say("It and its graffiti are on no map")
    )
    return Note(
        None,
        None,
        None,
        say(
            "{name} has no position. {where} until you give it one.", name=quoted(name), where=where
        ),
    )
