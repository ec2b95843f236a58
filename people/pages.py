"""The public page of a person."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.urls import path
from django.views.generic import TemplateView

from curation.faces.photographs.gallery import gallery_section
from curation.faces.public.content import Content, Fact, Section, Text, facts, joined, outside_link
from curation.faces.public.pages import Facet, RecordPage
from curation.faces.public.records import page_route
from curation.faces.public.timeline import timeline_sections
from curation.ground.validators import is_web_address
from curation.ground.wording import say
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.publishers import Bundle, Viewpoint
from people.dates import date_in_words
from people.display.life import ENDS, life_entries, place_links, place_of_end
from people.display.relatives import Branch, diagram
from people.linked.context import OWN_TERMS
from people.linked.visible import Surroundings
from people.models import CLERICAL_STATUSES, GENDERS, PERSON_TYPES, RELATIONSHIPS, Person
from people.names import by_language, main_names
from places.display.wording import doubt
from places.pages import place_points
from works.display.citations import CITING, references_section, shown_citations

_MOST_OTHER_NAMES = 6


class PersonPage(RecordPage):
    kind = "person"
    format_labels = {"scta": say("SCTA graph")}

    def facets(self) -> Sequence[Facet]:
        return (
            Facet("person_type", say("Person type"), [PERSON_TYPES], describes=True),
            Facet("clerical_status", say("Clerical status"), [CLERICAL_STATUSES], describes=True),
            Facet("gender", say("Gender"), [GENDERS]),
            Facet("type", say("Type"), names=dict(Person.Type.choices)),
            Facet("place", say("Tied to"), record_kind="place"),
            CITING,
        )

    def spellings(self, entry: dict[str, Any]) -> Iterable[Text]:
        names = [*entry["schema:name"], *entry.get("schema:alternateName", ())]
        literals = (name for name in names if isinstance(name, dict) and "@value" in name)
        return (Text(str(name["@value"]), name.get("@language", "")) for name in literals)

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        person, around = bundle.root.document, Surroundings([bundle.root], viewpoint)
        spellings = {
            row["value"]: Text(row["value"], row["language"]) for row in main_names(person)
        }
        spellings.pop(person["title"], None)
        places = place_links(person, around)
        return Content(
            title=Text(person["title"], person["title_language"]),
            other_names=list(spellings.values())[:_MOST_OTHER_NAMES],
            lead=person["description"],
            shapes=place_points(places),
            map_after="Places",
            facts=self._facts(person, around),
            sections=[
                *timeline_sections({say("Life"): list(life_entries(person, around))}),
                gallery_section(self.kind, bundle.root),
                Section(say("Names"), facts=_names(person)),
                self._relationships(bundle.root, around),
                Section(say("Places"), items=list(places.values())),
                references_section(_references(person, around)),
                *self.mention_sections(bundle.root.key, viewpoint, but=["relationships"]),
                Section(say("Elsewhere"), facts=_links(person)),
            ],
            credits=facts(
                (
                    say("Source of the title"),
                    outside_link(person["title_uri"], person["title_source"]),
                ),
                (say("Sources"), map(outside_link, person["sources"])),
            ),
        )

    def _facts(self, person: Document, around: Surroundings) -> list[Fact]:
        held = {
            "person_type": person["person_types"],
            "clerical_status": person["clerical_statuses"],
            "gender": [person["gender"]],
            "type": [person["type"]],
        }
        terms = [
            (
                facet.title,
                [
                    self.search_link(facet.name, key, facet.label(key, around.thesaurus))
                    for key in held.get(facet.name, ())
                ],
            )
            for facet in self.facets()
        ]
        ends = [
            (label, [Text(date_in_words(person[end])), place_of_end(person, end, around)])
            for end, label in ENDS.items()
        ]
        return facts(*ends, (say("Active"), date_in_words(person["active"])), *terms)

    def _relationships(self, person: Snapshot, around: Surroundings) -> Section:
        by_role: dict[str, list[Branch]] = {}
        for tie in around.ties(person):
            doubted = doubt(tie.row["certainty"])
            cited = (citation.label for citation in around.works.of(tie.row))
            note = joined(doubted, tie.row["source"], *cited)
            other = (
                self.link(tie.other.key, tie.other.document["title"], note)
                if tie.other
                else outside_link(tie.row["uri"], tie.row["label"], note)
            )
            role = around.thesaurus.label(RELATIONSHIPS, tie.role)
            by_role.setdefault(role, []).append(Branch(role.lower(), other, bool(doubted)))
        listed = facts(*((role, [b.other for b in found]) for role, found in by_role.items()))
        drawn = diagram(person.document["title"], [b for found in by_role.values() for b in found])
        return Section(
            say("Relationships"), facts=listed, template="people/relatives.html", data=drawn
        )


def _references(person: Document, around: Surroundings) -> list[Text]:
    of_names = [
        text._replace(note=joined(text.note, say("for the name {value}", value=row["value"])))
        for row in person["names"]
        for text in shown_citations(around.works.of(row))
    ]
    return shown_citations(around.works.of(person)) + of_names


def _names(person: Document) -> list[Fact]:
    # A feed gives dozens of names, and its whole address stands under the credits.
    hosts = {feed: feed.split("/")[2] for feed in person["sources"] if is_web_address(feed)}
    return [
        Fact(
            group.label,
            [
                Text(
                    row["value"],
                    row["language"],
                    note=joined(role, hosts.get(row["source"]) or row["source"]),
                )
                for role, rows in (
                    ("", group.names),
                    (say("alternate name"), group.alternates),
                    ("variation", group.variations),
                )
                for row in rows
            ],
        )
        for group in by_language(person)
    ]


def _links(person: Document) -> list[Fact]:
    return facts(
        (say("Identifier"), outside_link(person["uri"])),
        (say("Same as"), map(outside_link, person["same_as"])),
        (say("Close match"), map(outside_link, person["matches"])),
    )


_terms = TemplateView.as_view(template_name="people/terms.html", extra_context={"terms": OWN_TERMS})

urlpatterns = [page_route(PersonPage()), path("terms", _terms, name="public-people-terms")]
