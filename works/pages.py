"""The public page of a work."""

from collections.abc import Sequence
from urllib.parse import quote

import orjson

from curation.faces.public.content import Content, Section, Text, facts, outside_link
from curation.faces.public.pages import Facet, RecordPage
from curation.faces.public.records import page_route
from curation.ground.wording import named, say
from curation.services.publishing.collections import entry_document
from curation.services.publishing.publishers import Bundle, Viewpoint
from works.display.citations import shown_work
from works.identifiers import bare_doi
from works.linked.context import CONTEXT
from works.models import TYPES


class WorkPage(RecordPage):
    kind = "work"
    format_labels = {"csl-json": "CSL-JSON"}

    def facets(self) -> Sequence[Facet]:
        return (Facet("type", say("Type"), names=TYPES, describes=True),)

    def linked_data(self, entry: bytes) -> bytes:
        uri = orjson.loads(entry)["custom"]["uri"]
        return entry_document({"@context": CONTEXT, "@id": uri}, entry)

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        work = bundle.root.document
        doi = work["doi"] and outside_link(
            f"https://doi.org/{quote(bare_doi(work['doi']))}", work["doi"]
        )
        return Content(
            title=Text(work["title"]),
            lead=work["abstract"],
            facts=facts(
                (say("Type"), self.search_link("type", work["type"], named(TYPES[work["type"]]))),
                (say("Short title"), work["title_short"]),
                *(
                    (named(f"{role}s"), [line.strip('"') for line in work[role].splitlines()])
                    for role in ("author", "editor", "translator")
                ),
                (say("Date"), work["issued"]),
                ("DOI", doi),
                ("ISBN", work["isbn"]),
                (say("Online"), outside_link(work["url"])),
                (say("Elsewhere"), map(outside_link, work["same_as"])),
            ),
            sections=[
                Section(say("Reference"), paragraphs=[shown_work(work)]),
                Section(say("Note"), paragraphs=[Text(work["note"])] if work["note"] else []),
                *self.mention_sections(bundle.root.key, viewpoint),
            ],
        )


urlpatterns = [page_route(WorkPage())]
