"""One page of the records that answer a search."""

from typing import Any, NamedTuple

import orjson
from django.db.models import Case, IntegerField, Q, TextField, When
from django.db.models.expressions import RawSQL

from curation.faces.public.content import Text, joined
from curation.faces.public.pages import RecordPage, record_page
from curation.faces.public.timeline import years_in_words
from curation.faces.search.criteria import Criteria
from curation.ground.dates import MAX_YEAR
from curation.ground.text import fold
from curation.ground.wording import series
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.photographs.showing import thumbnails
from curation.services.publishing import queries
from curation.services.publishing.listing import SUMMARY_LENGTH

PAGE_SIZE = 25
_MOST_LABELS = 3
# The first of the folded names is the title. Letter by letter, with figures last.
_FOLDED_TITLE = "replace(split_part(search, '|', 2), ' ', '') COLLATE \"C\""
_ALPHABETICAL = (
    RawSQL(f"{_FOLDED_TITLE} < 'a'", [], output_field=IntegerField()).asc(),
    RawSQL(_FOLDED_TITLE, [], output_field=TextField()).asc(),
)

Key = tuple[str, str]


class Result(NamedTuple):
    link: Text
    kind_name: str
    about: str
    summary: str
    matched: list[Text]
    """The names by which it was found, if not by its title."""
    thumbnail: str = ""


def page_of_keys(criteria: Criteria, number: int) -> list[Key]:
    """Only the keys, so that PostgreSQL has little to carry while it sorts."""
    order: list[Any] = [*_ALPHABETICAL, "kind", "key"]
    if criteria.text:
        by_id = Case(When(key=criteria.text, then=0))
        by_title = Case(When(search__startswith=f"|{fold(criteria.text)}", then=0))
        order[:0] = [by_id, queries.relevance(criteria.text), by_title]
    keys = criteria.listings().order_by(*order).values_list("kind", "key")
    return list(keys[(number - 1) * PAGE_SIZE : number * PAGE_SIZE])


def results(keys: list[Key], text: str, thesaurus: Thesaurus) -> list[Result]:
    wanted = Q(kind__in={kind for kind, _ in keys}, key__in=[key for _, key in keys])
    rows = queries.published().filter(wanted)
    described = rows.values("kind", "key", "title", "summary", "facets", "json").annotate(
        first=RawSQL("lower(years)", [], output_field=IntegerField()),
        last=RawSQL("upper(years) - 1", [], output_field=IntegerField()),
    )
    by_key = {(row["kind"], row["key"]): dict(row) for row in described}
    kinds = {kind for kind, _ in by_key}
    pictures = {kind: thumbnails(kind, [k for own, k in by_key if own == kind]) for kind in kinds}
    return [
        _result(by_key[kind, key], text, thesaurus)._replace(thumbnail=pictures[kind].get(key, ""))
        for kind, key in keys
        if (kind, key) in by_key
    ]


def _result(row: dict[str, Any], text: str, thesaurus: Thesaurus) -> Result:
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
        _matched(page, row, text),
    )


def _matched(page: RecordPage, row: dict[str, Any], text: str) -> list[Text]:
    words = [word for word in fold(text).split() if word not in fold(row["title"])]
    names = page.spellings(orjson.loads(row["json"])) if words else ()
    found = {name.text: name for name in names if any(word in fold(name.text) for word in words)}
    return list(found.values())[:_MOST_LABELS]
