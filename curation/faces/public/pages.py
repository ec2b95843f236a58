"""What an app supplies to give its records a page, and a place in the search."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar
from urllib.parse import urlencode

from curation.faces.public.content import Content, Section, Text
from curation.ground.wording import named, say, uncapitalised
from curation.records.documents.references import mentions
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing import queries
from curation.services.publishing.collections import entry_document
from curation.services.publishing.dialects import dialects_of
from curation.services.publishing.publishers import (
    Bundle,
    Publisher,
    Viewpoint,
    publisher,
    publishers,
)

MOST_MENTIONS = 500


@dataclass(frozen=True)
class Facet:
    """One of the listing's facets, as readers see it. Its name is its parameter in a search."""

    name: str
    title: str
    vocabularies: Sequence[str] = ()
    names: Mapping[str, str] | None = None
    """The labels of values that are not terms."""
    record_kind: str = ""
    """Its values are keys of these records. Pages link to such a search; it is not offered."""
    describes: bool = False
    """Shown beside each result, to tell namesakes apart."""

    def label(self, value: str, thesaurus: Thesaurus) -> str:
        if self.record_kind:
            titles = queries.published(self.record_kind).filter(key=value).values_list("title")
            return next((title for (title,) in titles), value)
        for vocabulary in self.vocabularies:
            if term := thesaurus.terms(vocabulary).get(value):
                return term.shown_label
        return (self.names or {}).get(value, value)


class RecordPage:
    kind: ClassVar[str]
    format_labels: ClassVar[Mapping[str, str]] = {}
    """What to call each of the API's dialects among the downloads."""

    @property
    def publisher(self) -> Publisher:
        return publisher(self.kind)

    @property
    def name(self) -> str:
        return named(self.publisher.record_type.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return named(self.publisher.record_type.model._meta.verbose_name_plural)

    def facets(self) -> Sequence[Facet]:
        return ()

    def content(self, bundle: Bundle, viewpoint: Viewpoint) -> Content:
        """The bundle holds drafts too: show only what the viewpoint finds visible."""
        raise NotImplementedError

    def spellings(self, entry: dict[str, Any]) -> Iterable[Text]:
        """The names in a record's published JSON, so that a result can show which one matched."""
        return ()

    def linked_data(self, entry: bytes) -> bytes:
        """The JSON-LD that the record's URI answers with, given its entry in the API."""
        return entry_document(self.publisher.entry_head(), entry)

    def downloads(self) -> dict[str, str]:
        return {name: self.format_labels.get(name, name) for name in dialects_of(self.kind)}

    def file_type(self, download: str) -> str:
        return "json"

    def link(self, key: str, title: str, note: str = "") -> Text:
        return Text(title, href=self.publisher.path(key), note=note)

    def search_link(self, facet: str, value: str, label: str) -> Text:
        return Text(label, href=f"/?{urlencode({'kind': self.kind, facet: value})}")

    def mention_sections(
        self, key: str, viewpoint: Viewpoint, but: Collection[str] = ()
    ) -> list[Section]:
        """A section for each way in which other records point to this one."""
        if viewpoint.at:
            return []
        by_role, unlisted = mentions(
            self.publisher.record_type, key, viewpoint.statuses, MOST_MENTIONS, but
        )
        sections = [
            Section(role, items=[Text(m.title, href=publisher(m.kind).path(m.key)) for m in found])
            for role, found in by_role.items()
        ]
        if unlisted:
            note = Text(
                say(
                    "{unlisted:,} more records point to this {name}.",
                    unlisted=unlisted,
                    name=self.name,
                )
            )
            searches = [
                page.search_link(
                    facet.name,
                    key,
                    say(
                        "All {plural} {title} it",
                        plural=page.plural,
                        title=uncapitalised(facet.title),
                    ),
                )
                for page in record_pages()
                for facet in page.facets()
                if facet.record_kind == self.kind
                and queries.published(page.kind)
                .filter(queries.with_facet(facet.name, [key]))
                .exists()
            ]
            sections.append(Section(say("More"), paragraphs=[note], items=searches))
        return sections


_registry: dict[str, RecordPage] = {}


def register_page(page: RecordPage) -> None:
    _registry[page.kind] = page


def record_page(kind: str) -> RecordPage:
    return _registry[kind]


def record_pages() -> list[RecordPage]:
    return [_registry[found.kind] for found in publishers() if found.kind in _registry]
