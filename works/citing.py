"""The citations that a viewpoint may see: none of a work that is a draft, or withdrawn."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import Viewpoint, publisher
from works.wording import in_brief

FACET = "cites"


class Citation(NamedTuple):
    key: str
    work: Document
    locator: str
    purpose: str
    link: str

    @property
    def uri(self) -> str:
        """The work's, as stored JSON holds it."""
        return publisher("work").marked_uri(self.key)

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [in_brief(self.work), self.locator]))


class CitedWorks:
    def __init__(self, works: Mapping[str, Document] | None = None) -> None:
        self._works = works or {}

    @classmethod
    def by(cls, holders: Iterable[Document], viewpoint: Viewpoint) -> "CitedWorks":
        """A holder is a document or a row that has `cites`."""
        keys = {cite["work"] for holder in holders for cite in holder["cites"]}
        bundles = viewpoint.bundles(record_type("work"), keys) if keys else ()
        return cls({w.key: w.document for w in viewpoint.visible(b.root for b in bundles)})

    def of(self, holder: Document) -> list[Citation]:
        return [
            Citation(c["work"], self._works[c["work"]], c["locator"], c["purpose"], c["link"])
            for c in holder["cites"]
            if c["work"] in self._works
        ]

    def facets(self, holders: Iterable[Document]) -> list[str]:
        found = (citation for holder in holders for citation in self.of(holder))
        return [facet(FACET, citation.key) for citation in found] if self._works else []
