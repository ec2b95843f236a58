"""People as the matcher, the queue of duplicates and OpenRefine see them."""

from collections.abc import Iterator, Sequence

from curation.ground.dates import stored_date
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.matching.links import identity
from curation.services.matching.matchables import COMMON_PROPERTIES, Facts, Matchable, Property
from curation.services.matching.profiles import Profile, enclosing, likely_years
from curation.services.publishing.publishers import Bundle, Viewpoint
from people.dates import life_years
from people.linked.visible import Surroundings
from people.models import CLERICAL_STATUSES, GENDERS, PERSON_TYPES

_TELLING_GENDERS = ("female", "male")


class MatchablePeople(Matchable):
    kind = "person"
    properties = (
        *COMMON_PROPERTIES,
        Property("birth", say("Birth")),
        Property("birth_place", say("Place of birth")),
        Property("death", say("Death")),
        Property("death_place", say("Place of death")),
        Property("active", say("Active")),
        Property("gender", say("Gender")),
        Property("person_type", say("Person type")),
        Property("clerical_status", say("Clerical status")),
        Property("link", say("Outside links")),
    )

    def describe(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Profile]:
        for person in (bundle.root.document for bundle in bundles):
            yield Profile(
                names=_names(person),
                links=tuple(dict.fromkeys(map(identity, _links(person)))),
                years=enclosing(life_years(person)),
                born=likely_years(stored_date(person["birth"])),
                died=likely_years(stored_date(person["death"])),
                gender=person["gender"] if person["gender"] in _TELLING_GENDERS else "",
                related=tuple(row["person"] for row in person["relationships"] if row["person"]),
            )

    def facts(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Facts]:
        people = [bundle.root for bundle in bundles]
        places, label = Surroundings(people, viewpoint).place_titles, viewpoint.thesaurus.label
        for found in people:
            person = found.document
            facts = {
                "uri": [self.publisher.uri(found.key)],
                "name": _names(person)[1:],
                "gender": [label(GENDERS, person["gender"])],
                "person_type": [label(PERSON_TYPES, key) for key in person["person_types"]],
                "clerical_status": [
                    label(CLERICAL_STATUSES, key) for key in person["clerical_statuses"]
                ],
                "link": _links(person),
            }
            for field in ("title", "description", "birth", "death", "active"):
                facts[field] = [person[field]]
            for field in ("birth_place", "death_place"):
                facts[field] = [places.get(person[field]) or person[f"{field}_name"]]
            yield {name: list(filter(None, values)) for name, values in facts.items()}

    def match_link(self, uri: str) -> Document:
        return {"matches": [uri]}


def _names(person: Document) -> tuple[str, ...]:
    return tuple(dict.fromkeys([person["title"], *(row["value"] for row in person["names"])]))


def _links(person: Document) -> list[str]:
    return [link for link in (person["uri"], *person["same_as"], *person["matches"]) if link]
