"""Citations for a page, each with the COinS by which Zotero picks its work up."""

from collections.abc import Iterable
from urllib.parse import quote, urlencode

from django.utils.html import format_html

from curation.faces.public.content import Section, Text, outside_link
from curation.faces.public.pages import Facet
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.publishing.publishers import publisher
from works.citing import FACET, Citation
from works.display.styles import formatted
from works.names import names_in
from works.wording import in_brief

CITING = Facet(FACET, say("Citing"), record_kind="work")

_GENRES = {"chapter": "bookitem", "paper-conference": "proceeding", "report": "report"}


def shown_citations(citations: Iterable[Citation]) -> list[Text]:
    return list(map(_shown, citations))


_HEADING = say("References")


def references_section(references: list[Text], title: str = _HEADING) -> Section:
    return Section(title, template="works/references.html", data=references)


def shown_work(work: Document) -> Text:
    return Text(in_brief(work), markup=format_html("{}{}", formatted(work), _coins(work)))


def _shown(citation: Citation) -> Text:
    passage = outside_link(citation.link, citation.locator)
    where = passage.text
    if passage.href:
        where = format_html('<a href="{}">{}</a>', passage.href, citation.locator or "Online")
    markup = format_html(
        '<a class="work" href="{}">{}</a>{} <bdi>{}</bdi>',
        publisher("work").path(citation.key),
        formatted(citation.work),
        _coins(citation.work),
        where,
    )
    return Text(citation.label, note=citation.purpose, markup=markup)


def _coins(work: Document) -> str:
    is_article, is_part = work["type"].startswith("article"), bool(work["container_title"])
    whole = "rft.jtitle" if is_article else "rft.btitle"
    first, _, last = work["page"].partition("-")
    pairs = [
        ("ctx_ver", "Z39.88-2004"),
        ("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{'journal' if is_article else 'book'}"),
        (
            "rft.genre",
            "article"
            if is_article
            else _GENRES.get(work["type"], "bookitem" if is_part else "book"),
        ),
        ("rft.atitle" if is_article or is_part else whole, work["title"]),
        (whole, work["container_title"]),
        *(
            ("rft.aucorp", name["literal"]) if "literal" in name else ("rft.au", line)
            for line in (work["author"] or work["editor"]).splitlines()
            for name in names_in(line)
        ),
        ("rft.date", work["issued"]),
        *((f"rft.{name}", work[name]) for name in ("volume", "issue", "edition", "isbn", "issn")),
        ("rft.spage", first),
        ("rft.epage", last),
        ("rft.series", work["collection_title"]),
        ("rft.place", work["publisher_place"]),
        ("rft.publisher", work["publisher"]),
        ("rft_id", work["doi"] and f"info:doi/{work['doi']}"),
        ("rft_id", outside_link(work["url"]).href),
    ]
    query = urlencode([pair for pair in pairs if pair[1]], quote_via=quote)
    return format_html('<span class="Z3988" title="{}"></span>', query)
