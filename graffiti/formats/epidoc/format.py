"""One TEI document for each graffito: in a zip, in one corpus, or alone for the API."""

from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import quote
from xml.etree.ElementTree import Element

from django.conf import settings

from curation.ground.text import unused_name
from curation.records.documents.models import Status
from curation.records.documents.shapes import Snapshot
from curation.services.exchange.formats import Export, Format
from curation.services.files.writing import WriteError, zip_chunks
from curation.services.photographs.showing import Shown, images_of
from curation.services.publishing.publishers import Viewpoint
from graffiti.formats.epidoc.body import body
from graffiti.formats.epidoc.elements import NAMESPACE, element, serialised
from graffiti.formats.epidoc.facsimile import facsimile
from graffiti.formats.epidoc.header import Header, publication
from graffiti.linked.people import visible_titles
from works.citing import CitedWorks

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_LONGEST_NAME = 200


class EpiDoc(Format):
    name = "epidoc"
    label = "EpiDoc XML"
    kind = "graffito"
    readable = False
    file_types = ("xml", "zip")

    def write(self, export: Export) -> Iterable[bytes]:
        if export.file_type == "zip":
            return zip_chunks(self._files(export))
        return self._corpus(export)

    def _corpus(self, export: Export) -> Iterator[bytes]:
        if not export.visible(self.kind).exists():
            raise WriteError("There is no graffito to write. Publish some, or include the drafts.")
        description = element(
            "fileDesc",
            element("titleStmt", element("title", settings.CURATION_SITE_TITLE)),
            publication(),
            element("sourceDesc", element("p", "Each graffito describes its own source.")),
        )
        yield _DECLARATION + f'<teiCorpus xmlns="{NAMESPACE}">\n'.encode()
        yield serialised(element("teiHeader", description))
        done = 0
        for batch in export.batches(self.kind):
            yield from map(
                serialised, tei_elements(batch, export.viewpoint, numbered_from=done + 1)
            )
            done += len(batch)
        yield b"</teiCorpus>\n"

    def _files(self, export: Export) -> Iterator[tuple[str, list[bytes]]]:
        taken: set[str] = set()
        for batch in export.batches(self.kind):
            for record, content in zip(batch, documents(batch, export.viewpoint), strict=True):
                # Some file systems do not tell the cases apart.
                name = unused_name(file_stem(record.key), lambda n: n.lower() in taken)
                taken.add(name.lower())
                yield f"{name}.xml", [content]


def documents(records: Sequence[Snapshot], viewpoint: Viewpoint) -> Iterator[bytes]:
    return (_DECLARATION + serialised(root) for root in tei_elements(records, viewpoint))


def tei_elements(
    records: Sequence[Snapshot], viewpoint: Viewpoint, numbered_from: int = 0
) -> Iterator[Element]:
    titles = visible_titles([record.document for record in records], viewpoint)
    works = CitedWorks.by((record.document for record in records), viewpoint)
    digests = {row["image"] for record in records for row in record.document["photographs"]}
    images = images_of(digests, drafts=Status.DRAFT in viewpoint.statuses)
    for number, record in enumerate(records, numbered_from):
        rows = record.document["photographs"]
        prefix = f"g{number}-" if numbered_from else ""
        yield element(
            "TEI",
            Header(record, titles, viewpoint.thesaurus).element(),
            facsimile(
                record.key,
                [Shown(row, images[row["image"]]) for row in rows if row["image"] in images],
            ),
            element(
                "text",
                body(record.document, works.of(record.document), viewpoint.thesaurus, prefix),
            ),
            xmlns=NAMESPACE,
            xml_lang="en",
        )


def file_stem(key: str) -> str:
    """The id, with whatever a file's name cannot hold written as in a URL."""
    safe = "".join(c if c.isalnum() else quote(c, safe=" ()+,'") for c in key)
    safe = f"%2E{safe[1:]}" if safe.startswith(".") else safe
    return safe.encode()[:_LONGEST_NAME].decode(errors="ignore")
