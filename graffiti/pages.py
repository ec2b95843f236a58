"""The public page of a graffito."""

from collections.abc import Iterator, Sequence

from curation.faces.photographs.gallery import gallery_section
from curation.faces.public.content import Content, Fact, Section, Text, facts
from curation.faces.public.pages import Facet, RecordPage, record_page
from curation.faces.public.records import page_route
from curation.ground.wording import capitalised, named, say
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.collections import entry_document
from curation.services.publishing.publishers import Bundle, Viewpoint
from graffiti.display.parts import Wording, part_sections
from graffiti.display.text import annotated_text
from graffiti.facets import TERM_FACETS, date_of, term_facets
from graffiti.formats.epidoc.format import EpiDoc
from graffiti.linked.context import HEAD
from places.pages import place_points
from works.citing import CitedWorks
from works.display.citations import CITING, references_section, shown_citations


class GraffitoPage(RecordPage):
    kind = "graffito"
    format_labels = {"cadmus": "Cadmus JSON"}

    def facets(self) -> Sequence[Facet]:
        telling = ("sestiere", "support")
        return [
            *(
                Facet(
                    f.name, capitalised(named(f.name)), f.vocabularies, describes=f.name in telling
                )
                for f in TERM_FACETS
            ),
            Facet("place", say("Found in"), record_kind="place"),
            Facet("person", say("Written by or naming"), record_kind="person"),
            CITING,
        ]

    def downloads(self) -> dict[str, str]:
        return super().downloads() | {EpiDoc.name: EpiDoc.label}

    def file_type(self, download: str) -> str:
        return "xml" if download == EpiDoc.name else "json"

    def linked_data(self, entry: bytes) -> bytes:
        return entry_document(HEAD, entry)

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        document, wording = bundle.root.document, Wording(viewpoint)
        key = document["place"]
        titles = viewpoint.titles("place", [key] if key else [])
        places = {key: record_page("place").link(key, title) for key, title in titles.items()}
        cited = CitedWorks.by([document], viewpoint).of(document)
        reporters = ", ".join(
            dict.fromkeys(filter(None, (s["reporter"] for s in document["states"])))
        )
        return Content(
            title=Text(bundle.root.key),
            lead=document["description"],
            shapes=place_points(places),
            map_after="Description",
            facts=self._facts(document, list(places.values()), viewpoint),
            sections=[
                self._text_and_photographs(bundle.root, wording),
                *part_sections(document, wording),
                references_section(shown_citations(cited), say("Works cited")),
            ],
            credits=facts((say("Surveyed by"), reporters)),
            stylesheets=["graffiti/page.css"],
        )

    def _text_and_photographs(self, record: Snapshot, wording: Wording) -> Section:
        text, photographs = (
            annotated_text(record.document, wording),
            gallery_section(self.kind, record),
        )
        if not text:
            return photographs
        return Section(
            say("Text"), template="graffiti/text.html", data=text | {"gallery": photographs.data}
        )

    def _facts(self, document: Document, places: list[Text], viewpoint: Viewpoint) -> list[Fact]:
        held = [value.split(":", 1) for value in term_facets(document)]
        terms = [
            (
                facet.title,
                [
                    self.search_link(name, key, facet.label(key, viewpoint.thesaurus))
                    for name, key in held
                    if name == facet.name
                ],
            )
            for facet in self.facets()
        ]
        date = date_of(document)
        return facts(
            (say("Place"), places),
            *self._people(document, viewpoint),
            (say("Date"), date.words if date else ""),
            *terms,
            (say("Group"), document["group_id"]),
        )

    def _people(self, document: Document, viewpoint: Viewpoint) -> Iterator[tuple[str, list[Text]]]:
        titles = viewpoint.titles("person", {row["person"] for row in document["people"]})
        link = record_page("person").link
        for role, label in (("writer", say("Written by")), ("named", say("Names"))):
            rows = (r for r in document["people"] if r["role"] == role and r["person"] in titles)
            yield label, [link(r["person"], titles[r["person"]], r["note"]) for r in rows]


urlpatterns = [page_route(GraffitoPage())]
