"""The rows of one's own table, such as Zotero's CSV, as changes to works."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents.changes import Change, Origin
from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import Reading
from curation.services.mapping import common_fields as common
from curation.services.mapping.fields import Column, Context, Field, OwnRow, Target
from works.formats.library import Entry, library_changes
from works.identifiers import bare_doi
from works.models import TYPES

_TYPES_BY_WORDS = {fold(word).replace(" ", ""): key for key in TYPES for word in (key, TYPES[key])}
_TYPES_BY_WORDS |= {"booksection": "chapter", "encyclopediaarticle": "entry-encyclopedia"}
_HEADINGS = {
    "title_short": "short title, abbreviation, siglum, sigla, abbreviazione, kurztitel",
    "issued": "date, year, publication year, anno, annee, jahr, ano",
    "container_title": "publication title, journal, book title, rivista, revue, zeitschrift",
    "volume": "volume, vol, band",
    "issue": "issue, fascicolo, heft",
    "page": "pages, pp, pagine, seiten, paginas",
    "publisher": "publisher, editore, casa editrice, verlag, editorial",
    "publisher_place": "place of publication, place, city, luogo, lieu, ort, lugar",
    "edition": "edition, edizione, auflage",
    "collection_title": "series, collana, reihe",
    "collection_number": "series number",
    "language": "language, lingua, langue, sprache",
    "doi": "doi",
    "isbn": "isbn",
    "issn": "issn",
    "url": "url, link, address",
    "abstract": "abstract, abstract note, summary",
}
_NAME_HEADINGS = {
    "author": "author, authors, autore, autori, auteur, auteurs, autor, autoren, verfasser",
    "editor": "editor, editors, curatore, curatori, herausgeber",
    "translator": "translator, translators, traduttore",
}
# A sheet of places may well give the author and the publisher of each one's source.
_TELLING = ("isbn", "issn")


def _type(text: str, column: Column, context: Context) -> str:
    if key := _TYPES_BY_WORDS.get(fold(text).replace(" ", "")):
        return key
    raise ValueError(say("This is no type of work that we know, such as book or journal article."))


def _field(name: str, headings: str) -> Field:
    label = str(record_type("work").shape.fields[name].verbose_name)
    return Field(name, label[0].upper() + label[1:], headings, tells_kind=name in _TELLING)


class WorkTarget(Target):
    kind = "work"
    label = "works"

    def __init__(self) -> None:
        names = (
            replace(
                _field(*pair),
                settle=lambda c: common.separator_of(c, commas=False),
                settings=("split",),
            )
            for pair in _NAME_HEADINGS.items()
        )
        vars(self)["fields"] = (
            Field("title", say("Title"), "title, titolo, titre, titel, titulo", is_text=True),
            replace(common.ID, headings=f"key, {common.ID.headings}"),
            Field("type", say("Type of work"), "item type, type, tipo", _type, TYPES.__getitem__),
            *names,
            *(_field(*pair) for pair in _HEADINGS.items()),
        )

    def changes(
        self, rows: Iterable[OwnRow], reading: Reading, find: Callable[[str], Origin | None]
    ) -> Iterator[Change]:
        blank = record_type("work").shape.blank

        def entry(row: OwnRow) -> Entry:
            given = {name: "\n".join(map(str, found)) for name, found in row.values.items()}
            values = {
                name: given.get(name) or blank[name]
                for name in blank.keys() - {"status", "merged_into"}
            }
            kept = {header: text for header, text in (row.private | row.public).items() if text}
            values |= {"doi": bare_doi(values["doi"]), "extras": kept}
            return Entry(values, row.where, f"{row.origin.source} {row.origin.id}")

        return library_changes(map(entry, rows), reading, "table")
