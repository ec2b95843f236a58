"""One place of Pleiades' JSON as the values of it, its names and its locations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from curation.ground.geometry import check_geometry
from curation.ground.wording import say
from curation.records.documents.changes import Change, Where
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document
from curation.services.exchange.formats import Reading
from places.formats.pleiades import records
from places.formats.pleiades.references import OTHER_LINKS, Bibliography
from places.formats.widgets import parse_place_id
from places.linked.members import Json, filled
from places.linked.parsing.lenient import as_list, text
from places.models import CONFIDENCE, KINDS, LANGUAGES, PERIODS, TYPES

# Under the names that the dumps give them.
_KEPT = (
    *("created", "rights", "archaeologicalRemains", "associationCertainty", "nameType"),
    *("transcriptionAccuracy", "transcriptionCompleteness"),
)


class Misfit(ValueError):
    """The member that is at fault, and why."""


@dataclass
class PlaceReader:
    place: Json
    where: Where
    reading: Reading
    bibliography: Bibliography

    def changes(self) -> list[Change]:
        """The place's comes first. Raises Misfit."""
        try:
            key = parse_place_id(text(self.place.get("id")))
        except ValueError as error:
            raise Misfit("id", str(error)) from None
        found = [self._change("place", key, self.place, self._place())]
        for kind, read in (("name", self._name), ("location", self._location)):
            taken: set[str] = set()
            for position, given in enumerate(self._objects(self.place, f"{kind}s")):
                if not text(given.get("id")):
                    raise Misfit(f"{kind}s", say("A {kind} has no id. Give it one.", kind=kind))
                own = records.unused_key(
                    kind, f"{key}/{text(given['id'])}", taken, self.where, self.reading
                )
                values = {"place": key, "when": None, **self._attested(given)}
                found.append(self._change(kind, own, given, values | read(given)))
                found[-1].defaults["position"] = position
        return found

    def _change(self, kind: str, key: str, given: Json, own: Document) -> Change:
        creators, contributors = (
            self._people(given, role) for role in ("creators", "contributors")
        )
        history = list(self._objects(given, "history"))
        values = {
            **{name: text(given.get(name)) for name in ("title", "description", "provenance")},
            "details": records.details_of(text(given.get("details"))),
            "creators": creators,
            "authors": ", ".join(dict.fromkeys(creators + contributors)),
            **own,
        }
        values["cites"], spare = self.bibliography.cites(given.get("references"), self.where)
        modified = max((text(event.get("modified")) for event in history), default="")
        kept = {name: text(given.get(name)) or None for name in _KEPT if name in given}
        values["extras"] = kept | own.get("extras", {}) | filled({"modified": modified})
        values["extras"][OTHER_LINKS] = spare or None
        # Pleiades comments on each version that it stores, and counts them from 0.
        version = max(sum("comment" in event for event in history) - 1, 0)
        change = records.change_of(kind, key, values, self.where, version)
        if text(given.get("review_state")) not in ("", "published"):
            change.defaults["status"] = Status.DRAFT.value
        return change

    def _place(self) -> Document:
        point = as_list(self.place.get("reprPoint"))
        is_point = len(point) == 2 and all(type(number) in (int, float) for number in point)
        tags = (
            tag for found in as_list(self.place.get("subject")) for tag in text(found).split(",")
        )
        return {
            "types": self._terms(TYPES, self.place.get("placeTypes")),
            "tags": list(dict.fromkeys(filter(None, map(str.strip, tags)))),
            "connections": self._connections(),
            "rough_longitude": point[0] if is_point else None,
            "rough_latitude": point[1] if is_point else None,
        }

    def _name(self, given: Json) -> Document:
        attested, romanized = text(given.get("attested")), text(given.get("romanized"))
        romanized = romanized or ("" if attested else text(given["id"]))
        return {
            "title": romanized.partition(",")[0].strip() or attested or romanized,
            "attested": attested,
            "romanized": romanized,
            "language": next(iter(self._terms(LANGUAGES, given.get("language"))), ""),
        }

    def _location(self, given: Json) -> Document:
        try:
            if geometry := given.get("geometry") or None:
                check_geometry(geometry)
        except ValueError as error:
            raise Misfit("locations", f"{text(given['id'])}: {error}") from None
        # Only the GeoJSON beside the locations says how precise each is.
        drawn = (f for f in self._objects(self.place, "features") if f.get("id") == given["id"])
        about = next((found for f in drawn for found in self._objects(f, "properties")), {})
        radius = given.get("accuracy_value")
        return {
            "title": text(given.get("title")) or text(given["id"]),
            "geometry": geometry,
            "types": self._terms(TYPES, given.get("featureType")),
            "location_types": list(filter(None, map(text, as_list(given.get("locationType"))))),
            "accuracy": text(given.get("accuracy")),
            "accuracy_radius": radius if isinstance(radius, int | float) and radius > 0 else None,
            "certainty": records.certainty_of(text(given.get("associationCertainty"))),
            **filled({"precision": text(about.get("location_precision"))}),
        }

    def _connections(self) -> list[Document]:
        listed = list(self._objects(self.place, "connections"))
        if "connections" not in self.place:  # Older exports have only the other ends.
            listed = [{"connectsTo": end} for end in as_list(self.place.get("connectsWith"))]
        return [self._connection(given) for given in listed if text(given.get("connectsTo"))]

    def _connection(self, given: Json) -> Document:
        try:
            row = records.end_of(text(given["connectsTo"])) | self._attested(given)
        except ValueError as error:
            raise Misfit("connections", str(error)) from None
        row["cites"], spare = self.bibliography.cites(given.get("references"), self.where)
        about = {
            name: records.details_of(text(given.get(name))) for name in ("description", "details")
        }
        people = self._people(given, "creators") + self._people(given, "contributors")
        return row | {
            "kind": next(iter(self._terms(KINDS, given.get("connectionType"))), ""),
            "label": text(given.get("title")),
            "certainty": records.certainty_of(text(given.get("associationCertainty"))),
            "extras": filled(row["extras"] | about | {"creators": people, OTHER_LINKS: spare}),
        }

    def _attested(self, given: Json) -> Document:
        confidence = {
            period: text(found.get("confidence"))
            for found in self._objects(given, "attestations")
            for period in self._terms(PERIODS, found.get("timePeriod"))
        }
        doubts = {
            period: word for period, word in confidence.items() if word not in ("", "confident")
        }
        return {"periods": list(confidence), "extras": {CONFIDENCE: doubts or None}}

    def _people(self, given: Json, role: str) -> list[str]:
        people = (
            text(found.get("name")) or text(found.get("username"))
            if isinstance(found, dict)
            else text(found)
            for found in as_list(given.get(role))
        )
        names = (name.strip() for found in people for name in found.split(","))
        return list(dict.fromkeys(filter(None, names)))

    def _terms(self, vocabulary: str, given: Any) -> list[str]:
        keys = filter(None, map(text, as_list(given)))
        return list(dict.fromkeys(self.reading.term(vocabulary, key) for key in keys))

    def _objects(self, holder: Json, member: str) -> Iterator[Json]:
        for found in as_list(holder.get(member) or []):
            if not isinstance(found, dict):
                raise Misfit(
                    member, say("This is not a list of objects. Download the place again.")
                )
            yield found
