"""The public page of a place."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.text import capfirst

from curation.faces.photographs.gallery import gallery_section
from curation.faces.public.content import (
    Content,
    Fact,
    Section,
    Shape,
    Text,
    facts,
    joined,
    outside_link,
)
from curation.faces.public.pages import Facet, RecordPage
from curation.faces.public.records import page_route
from curation.faces.public.timeline import timeline_sections
from curation.ground.countries import country_names
from curation.ground.geometry import boxes, representative_point
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.accounts.orcid import name_and_address
from curation.services.publishing import areas, queries
from curation.services.publishing.publishers import Bundle, Viewpoint
from places.connections import LISTS
from places.display.connections import connection_lines, connections_section, ties_of
from places.display.entries import location_entry, name_entries, type_entries
from places.display.wording import (
    citations,
    doubt,
    in_order_of_time,
    period_name,
    position,
    references,
    when_in_words,
)
from places.linked.visible import ROUGH, OtherPlace, VisiblePlace, visible_places
from places.models import PERIODS, TYPES, Link
from works.display.citations import CITING, references_section, shown_citations

_MOST_OTHER_NAMES = 6
_MOST_WITHIN = 120


class PlacePage(RecordPage):
    kind = "place"
    format_labels = {"lpif": "Linked Places (LPIF)", "lpf": "Linked Places (LPF)"}

    def facets(self) -> Sequence[Facet]:
        return (
            Facet("type", say("Type"), [TYPES], describes=True),
            Facet("period", say("Period"), [PERIODS]),
            Facet("ccode", say("Country"), names=country_names(), describes=True),
            Facet("tag", say("Tag")),
            Facet("parent", say("Within"), record_kind="place"),
            CITING,
        )

    def spellings(self, entry: dict[str, Any]) -> Iterable[Text]:
        return (Text(naming["toponym"], naming.get("lang", "")) for naming in entry["namings"])

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        [place] = visible_places([bundle], viewpoint)
        document = place.document
        spellings = {found.text: Text(found.text, found.tag) for found in place.toponyms()}
        title = spellings.pop(document["title"], Text(document["title"]))
        dated = {
            say("Names"): list(name_entries(place)),
            say("Locations"): [location_entry(place, found) for found in place.locations],
            say("Attested types"): list(type_entries(place)),
        }
        point = representative_point([b for found, _ in place.geometries() for b in boxes(found)])
        ties, unlisted = ties_of(place, viewpoint)
        return Content(
            title=title,
            other_names=list(spellings.values())[:_MOST_OTHER_NAMES],
            lead=document["description"],
            shapes=[
                Shape(Text(found.document["title"] if found else say("Rough position")), geometry)
                for geometry, found in place.geometries()
            ]
            + list(connection_lines(ties, point)),
            facts=self._facts(place, point),
            sections=[
                Section(say("About"), paragraphs=_descriptions(document)),
                gallery_section(self.kind, place.root),
                *timeline_sections(dated),
                connections_section(ties, unlisted),
                *self.mention_sections(place.root.key, viewpoint, but=LISTS),
                self._within(place, viewpoint),
                Section(say("Images"), template="places/depictions.html", data=_images(document)),
                references_section(
                    shown_citations(place.works.of(document)) + references(document)
                ),
                Section(say("Elsewhere"), facts=_links(document)),
            ],
            credits=_credits(place),
            authors=document["authors"] or ", ".join(_contributors([document])),
        )

    def _facts(self, place: VisiblePlace, point: tuple[float, float] | None) -> list[Fact]:
        document, label = place.document, place.terms.thesaurus.label
        countries, derived = (
            country_names(),
            say("from its position") * bool(place.derived_countries),
        )
        return facts(
            (
                say("Type"),
                [self.search_link("type", k, label(TYPES, k)) for k in place.type_keys()],
            ),
            (say("Part of"), [self._parent(place, parent) for parent in place.parents]),
            (
                say("Country"),
                [
                    self.search_link("ccode", c, countries.get(c, c))._replace(note=derived)
                    for c in place.countries
                ],
            ),
            (say("Position"), position(point) if point else say("Not located")),
            (say("Dates"), when_in_words(document["when"])),
            (
                say("Periods"),
                [
                    self.search_link("period", key, period_name(place, key))
                    for key in in_order_of_time(place, place.period_keys())
                ],
            ),
            (
                say("Tags"),
                [self.search_link("tag", tag.casefold(), tag) for tag in document["tags"]],
            ),
        )

    def _within(self, place: VisiblePlace, viewpoint: Viewpoint) -> Section:
        title, key = say("Places within this one"), place.root.key
        # A rough outline only says where to look for the place.
        is_region = any(
            geometry["type"].endswith("Polygon") and found and found.document["precision"] != ROUGH
            for geometry, found in place.geometries()
        )
        if viewpoint.at or not is_region:
            return Section(title)
        inside = queries.published(self.kind).filter(areas.within(areas.area_of(self.kind, key)))
        first = inside.order_by("search", "key").values_list("key", "title")[:_MOST_WITHIN]
        if not (links := [self.link(*found) for found in first]):
            return Section(title)
        every = self.search_link(
            "within", key, say("Search and map them ({count:,} in all)", count=inside.count())
        )
        return Section(title, paragraphs=[every], items=links)

    def _parent(self, place: VisiblePlace, other: OtherPlace) -> Text:
        sources = (source.text for source in citations(other.row, place.works))
        note = joined(when_in_words(other.row["when"]), doubt(other.row["certainty"]), *sources)
        if other.row["place"]:
            return self.link(other.row["place"], other.label, note)
        return outside_link(other.uri, other.label, note)


def place_points(labels: dict[str, Text]) -> list[Shape]:
    """For the map of another record: where these places are, given a label by each key."""
    located = queries.published("place").filter(key__in=labels, longitude__isnull=False)
    return [
        Shape(labels[key], {"type": "Point", "coordinates": point})
        for key, *point in located.values_list("key", "longitude", "latitude")
    ]


def _descriptions(document: Document) -> list[Text]:
    further = [
        Text(row["value"], row["language"], note=row["source"]) for row in document["descriptions"]
    ]
    return [Text(document["details"]), *further] if document["details"] else further


def _images(document: Document) -> list[tuple[str, Text, Text]]:
    images = []
    for row in document["depictions"]:
        caption = outside_link(row["uri"], row["title"])
        # The Content Security Policy lets in no image over plain HTTP; its link remains.
        source = caption.href if caption.href.lower().startswith("https:") else ""
        images.append((source, caption, outside_link(row["license"])))
    return images


def _links(document: Document) -> list[Fact]:
    return facts(
        *(
            (
                capfirst(kind.replace("_", " ")),
                [outside_link(row["uri"]) for row in document["links"] if row["type"] == kind],
            )
            for kind in Link.Type.values
        )
    )


def _contributors(documents: list[Document]) -> dict[str, str]:
    """Each name once, with its ORCID address if any credit gives one."""
    found: dict[str, str] = {}
    for credit in (credit for document in documents for credit in document["creators"]):
        name, address = name_and_address(credit)
        found[name] = address or found.get(name, "")
    return found


def _credits(place: VisiblePlace) -> list[Fact]:
    documents = [found.document for found in (place.root, *place.names, *place.locations)]
    creators = [Text(name, href=orcid) for name, orcid in _contributors(documents).items()]
    return facts(
        (say("Authors"), place.document["authors"]),
        (say("Contributors"), creators),
        (say("Provenance"), place.document["provenance"]),
    )


urlpatterns = [page_route(PlacePage())]
