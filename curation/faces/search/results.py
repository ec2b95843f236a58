"""One page of the records that answer a search."""

from typing import Any, NamedTuple

import orjson
from django.db.models import IntegerField, Q
from django.db.models.expressions import RawSQL

from curation.faces.public.content import Text, joined
from curation.faces.public.pages import RecordPage, record_page
from curation.faces.public.timeline import years_in_words
from curation.faces.search.criteria import Criteria
from curation.ground.dates import MAX_YEAR
from curation.ground.wording import series
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.photographs.showing import thumbnails
from curation.services.publishing import queries
from curation.services.publishing.listing import SUMMARY_LENGTH
from curation.services.publishing.models import ALPHABETICAL
from curation.services.search.finding import Key, Search
from curation.services.search.hits import Hit

PAGE_SIZE = 25
_MOST_LABELS = 3


class Result(NamedTuple):
    link: Text
    kind_name: str
    about: str
    summary: str
    matched: Text | None
    """The name or the words by which it was found, if not by its title."""
    mark: str
    thumbnail: str


def page_of_keys(criteria: Criteria, number: int) -> list[Key]:
    """Only the keys, so that PostgreSQL has little to carry while it sorts."""
    order: list[Any] = [*ALPHABETICAL, "kind", "key"]
    if criteria.search:
        order = [criteria.search.rank.asc(), "title", "kind", "key"]
    keys = criteria.listings().order_by(*order).values_list("kind", "key")
    return list(keys[(number - 1) * PAGE_SIZE : number * PAGE_SIZE])


def results(keys: list[Key], search: Search | None, thesaurus: Thesaurus) -> list[Result]:
    wanted = Q(kind__in={kind for kind, _ in keys}, key__in=[key for _, key in keys])
    rows = queries.published().filter(wanted)
    described = rows.values("kind", "key", "title", "summary", "facets", "json").annotate(
        first=RawSQL("lower(years)", [], output_field=IntegerField()),
        last=RawSQL("upper(years) - 1", [], output_field=IntegerField()),
    )
    by_key = {(row["kind"], row["key"]): dict(row) for row in described}
    kinds = {kind for kind, _ in by_key}
    pictures = {kind: thumbnails(kind, [k for own, k in by_key if own == kind]) for kind in kinds}
    hits = search.hits_by_key(by_key) if search else {}
    return [
        _result(by_key[kind, key], hits.get((kind, key)), pictures[kind].get(key, ""), thesaurus)
        for kind, key in keys
        if (kind, key) in by_key
    ]


def _result(row: dict[str, Any], hit: Hit | None, thumbnail: str, thesaurus: Thesaurus) -> Result:
    page = record_page(row["kind"])
    labels = [
        facet.label(value.removeprefix(f"{facet.name}:"), thesaurus)
        for facet in page.facets()
        for value in row["facets"]
        if facet.describes and value.startswith(f"{facet.name}:")
    ]
    first, last = (
        None if y is None or abs(y) == MAX_YEAR else y for y in (row["first"], row["last"])
    )
    return Result(
        page.link(row["key"], row["title"]),
        page.name,
        joined(series(", ", labels[:_MOST_LABELS]), years_in_words((first, last))),
        row["summary"] + "…" * (len(row["summary"]) == SUMMARY_LENGTH),
        _in_its_language(page, row, hit.other_name) if hit and hit.other_name else None,
        hit.mark if hit else "",
        thumbnail,
    )


def _in_its_language(page: RecordPage, row: dict[str, Any], name: str) -> Text:
    spellings = page.spellings(orjson.loads(row["json"]))
    return next((found for found in spellings if found.text == name), Text(name))
