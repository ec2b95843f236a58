"""The rules of works."""

import re
from collections.abc import Iterator

from curation.ground.text import short_name
from curation.ground.wording import say
from curation.records.documents.changes import Change, Fault
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from works.models import Work
from works.wording import in_brief, surnames, year_of

# These stand where a work's id would, in the API and the admin.
_PAGES = ("dump", "add", "import", "export", "merge", "paste")
_ID = re.compile(r"[\w-]{1,100}")


class WorkType(RecordType):
    kind = "work"
    model = Work
    shown_elsewhere = ("status", "issued")
    shows_referrers = False

    def label(self, key: str, document: Document) -> str:
        return in_brief(document)

    def heading_for(self, source: RecordType) -> str:
        return say("{heading_for} that cite it", heading_for=super().heading_for(source))

    def aligned(
        self, base: Document, current: Document, proposed: Document, change: Change
    ) -> tuple[Document, Document, Document]:
        """A library that brings a work which we had from elsewhere only fills its gaps."""
        if not change.origin or base["title"]:
            return base, current, proposed
        blank = self.shape.blank
        kept = {n: v for n, v in current.items() if isinstance(v, str) and v != blank[n]}
        members = {name: proposed[name] | current[name] for name in self.shape.members}
        return base, current, proposed | kept | members

    def faults(self, key: str, document: Document) -> Iterator[Fault]:
        if not _ID.fullmatch(key) or key in _PAGES:
            yield Fault(
                ("id",), say("A work's id has letters, digits and hyphens, like talbert-2000.")
            )

    def _wanted_key(self, change: Change) -> str:
        work = self.shape.blank | change.defaults | change.values
        names = surnames(work)
        words = f"{names[0]} {year_of(work)}" if names else work["title_short"] or work["title"]
        key = short_name(words)
        return f"work-{key}" if key in _PAGES else key
