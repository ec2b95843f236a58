"""What is stored for each person: their SCTA graph, and what they can be found by."""

from collections.abc import Iterator, Sequence
from typing import Any

from curation.ground.links import canonical_link
from curation.records.documents.shapes import Document
from curation.services.matching.links import identity
from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import Bundle, Publisher, Rendering, Viewpoint
from people.dates import life_in_words, life_years
from people.linked.context import CONTEXT
from people.linked.visible import Surroundings, citing, place_keys
from people.linked.writing import scta_graph


class PersonPublisher(Publisher):
    kind = "person"
    route = "people"
    list_key = "@graph"

    def entry_head(self) -> dict[str, Any]:
        return {"@context": CONTEXT}

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Rendering]:
        people = [bundle.root for bundle in bundles]
        around = Surroundings(people, viewpoint)
        for person in people:
            document = person.document
            life = life_in_words(document["birth"], document["death"], document["active"])
            yield Rendering(
                json=scta_graph(person, around),
                names=[document["title"], *(row["value"] for row in document["names"])],
                texts=[document["description"]],
                summary=" · ".join(filter(None, [life, document["description"]])),
                facets=_facets(document, around),
                years=life_years(document),
            )


def _facets(person: Document, around: Surroundings) -> list[str]:
    outside = [*person["birth_place_matches"], *person["death_place_matches"]]
    outside += [row["place_uri"] for row in person["events"]]
    links = [person["uri"], *person["same_as"], *person["matches"]]
    values = {
        "type": [person["type"]],
        "gender": [person["gender"]],
        "person_type": person["person_types"],
        "clerical_status": person["clerical_statuses"],
        "place": [key for key in place_keys(person) if key in around.place_titles]
        + [canonical_link(link) for link in outside if link],
        "match": [identity(link) for link in links if link],
    }
    own = [facet(name, value) for name, found in values.items() for value in found if value]
    return own + around.works.facets(citing(person))
