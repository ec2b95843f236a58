"""What shows that two descriptions are of one work."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from rapidfuzz import fuzz

from curation.ground.database import sql
from curation.ground.links import canonical_link
from curation.ground.text import fold
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing import queries
from curation.services.publishing.listing import facet
from curation.services.publishing.models import Listing
from works.wording import surnames, year_of

ZOTERO = "Zotero"
FACET = "identifier"
_ALIKE_TITLES = 60
_DOI = re.compile(r"10\.\d{4,9}/\S+")
_ISBN = re.compile(r"(?<![\dX-])(?:97[89][- ]?)?(?:\d[- ]?){9}[\dX](?![\dX])", re.ASCII)
# A group goes by its number or its name, and "itemKey" comes and goes. The key is the same.
_ZOTERO_ITEM = re.compile(r"zotero(?:\.org|://select)/(?:\S*/)?items/(?:itemKey/)?([A-Z\d]{8})\b")
_CATALOGUED = re.compile(
    r"(worldcat\.org)/(?:.*/)?oclc/(\d+)|(openlibrary\.org)/\w+/(OL\d+[A-Z])", re.ASCII
)


def bare_doi(text: str) -> str:
    match = _DOI.search(text)
    return match[0] if match else text


def zotero_key(link: str) -> str:
    match = _ZOTERO_ITEM.search(link[:500])
    return match[1] if match else ""


def catalogue_id(link: str) -> str:
    """The same for each spelling of an item's address, or "" for a site that we do not know."""
    if key := zotero_key(link):
        return f"{ZOTERO} {key}"
    match = _CATALOGUED.search(link[:500])
    return " ".join(filter(None, match.groups())) if match else ""


def identifiers(work: Document) -> list[str]:
    """The surest first. Each begins with what it is, for a message to say."""
    found = [catalogue_id(link) or f"address {canonical_link(link)}" for link in work["same_as"]]
    if _DOI.search(work["doi"]):
        found.append(f"DOI {bare_doi(work['doi']).lower()}")
    if work["type"] in ("book", "map"):  # A chapter has the ISBN of its book.
        found += [f"ISBN {isbn} {work['volume']}".strip() for isbn in _isbns(work["isbn"])]
    if description := _description(work):
        found.append(f"description {description}")
    return [identifier[:400] for identifier in dict.fromkeys(found)]


def have_like_titles(one: Document, other: Document) -> bool:
    return fuzz.partial_ratio(*(fold(w["title"][:300]) for w in (one, other))) >= _ALIKE_TITLES


def are_one(identifier: str, one: Document, other: Document) -> bool:
    """Given that they share it. A book's DOI or ISBN is often given to its parts as well."""
    return not identifier.startswith(("DOI", "ISBN")) or have_like_titles(one, other)


def held_works(works: Iterable[Document]) -> Iterator[tuple[Snapshot, str] | None]:
    """For each description, the work of ours that it is, and the identifier that shows it."""
    for batch in sql.batches(works):
        wanted = [identifiers(work) for work in batch]
        listings = Listing.objects.filter(kind="work").exclude(status=Status.WITHDRAWN)
        listings = listings.filter(queries.with_facet(FACET, {i for ids in wanted for i in ids}))
        rows = dict(listings.order_by("key").values_list("key", "facets"))
        stored, holders = store.current(record_type("work"), rows), defaultdict(list)
        for key, facets in rows.items():
            for value in facets:
                holders[value].append(stored[key])
        for work, ids in zip(batch, wanted, strict=True):
            found = ((held, i) for i in ids for held in holders[facet(FACET, i)])
            yield next((pair for pair in found if are_one(pair[1], work, pair[0].document)), None)


def _description(work: Document) -> str:
    names, year = surnames(work), year_of(work)
    parts = [*names[:1], year, *(work[n] for n in ("volume", "issue", "page", "edition", "title"))]
    return "|".join(map(fold, parts)) if names and year else ""


def _isbns(text: str) -> Iterator[str]:
    """The nine digits that the long and the short form share."""
    for match in _ISBN.finditer(text.upper()[:500]):
        digits = re.sub(r"[- ]", "", match[0])
        yield digits[:-1].removeprefix("978") if len(digits) == 13 else digits[:-1]
