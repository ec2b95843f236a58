"""How many records answer a search, and the ways to narrow it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import EmptyResultSet
from django.db.models import Avg, Count, Max, Min, QuerySet, StdDev

from curation.faces.public.pages import Facet, RecordPage, record_page, record_pages
from curation.faces.public.timeline import years_in_words
from curation.faces.search.criteria import Criteria
from curation.ground.database import sql
from curation.ground.geometry import Box
from curation.ground.wording import say, series
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing import queries
from curation.services.publishing.models import FacetCount, KindTotals, Listing

SHOWN_OPTIONS, MOST_OPTIONS = 6, 250
CHIEF_FACETS = 2
# With this many points, the map opens on where most are, and not on the few far strays.
_CROWD, _DEVIATIONS = 500, 2.5

Counts = dict[tuple[str, str], dict[str, int]]
"""By kind and facet, the number of records with each value."""


class Option(NamedTuple):
    label: str
    url: str
    total: int = 0
    is_chosen: bool = False


class Group(NamedTuple):
    title: str
    options: list[Option]
    folded: list[Option]


class Tally(NamedTuple):
    total: int
    located: int
    bounds: Box | None


def tally(criteria: Criteria) -> dict[str, Tally]:
    """By kind."""
    if not _is_everything(criteria):
        return _counted(criteria.listings())
    kept = KindTotals.objects.filter(kind__in=_kinds(criteria), total__gt=0)
    return {t.kind: Tally(t.total, t.located, _bounds(t)) for t in kept.order_by("kind")}


def _is_everything(criteria: Criteria) -> bool:
    """Of one kind or of all. Those counts are kept as records change."""
    return criteria.but(kind="") == Criteria()


def _kinds(criteria: Criteria) -> list[str]:
    return [criteria.kind] if criteria.kind else [page.kind for page in record_pages()]


def _counted(listings: QuerySet[Listing]) -> dict[str, Tally]:
    measures = {
        f"{axis}_{measure.__name__}": measure(axis)
        for axis in ("longitude", "latitude")
        for measure in (Min, Max, Avg, StdDev)
    }
    tallies, kinds = {}, listings.values("kind")
    for row in kinds.annotate(n=Count("*"), on=Count("longitude"), **measures):
        bounds = None
        if row["on"]:
            (west, east), (south, north) = _reach(row, "longitude"), _reach(row, "latitude")
            bounds = west, south, east, north
        tallies[row["kind"]] = Tally(row["n"], row["on"], bounds)
    return tallies


def _bounds(totals: KindTotals) -> Box | None:
    if not totals.located:
        return None
    if totals.located < _CROWD:
        located = queries.published(totals.kind).filter(extent__isnull=False)
        return next((found.bounds for found in _counted(located).values()), None)
    reaches = []
    for least, most, values, squares in (
        (totals.west, totals.east, totals.longitudes, totals.squared_longitudes),
        (totals.south, totals.north, totals.latitudes, totals.squared_latitudes),
    ):
        mean = values / totals.located
        deviation = math.sqrt(max(squares / totals.located - mean**2, 0))
        reaches.append(_where_most_are(least, most, mean, deviation))
    (west, east), (south, north) = reaches
    return west, south, east, north


def count_facets(criteria: Criteria) -> Counts:
    offered = {f.name for page in record_pages() for f in page.facets() if not f.record_kind}
    counts: Counts = defaultdict(dict)
    for kind, name, value, total in _facet_totals(criteria, sorted(offered)):
        counts[kind, name][value] = total
    return dict(counts)


def _facet_totals(criteria: Criteria, names: list[str]) -> Iterable[tuple[Any, ...]]:
    if _is_everything(criteria):
        kept = FacetCount.objects.filter(name__in=names, kind__in=_kinds(criteria), number__gt=0)
        return kept.values_list("kind", "name", "value", "number")
    try:
        found, parameters = criteria.listings().values("kind", "facets").query.sql_with_params()
    except EmptyResultSet:
        return []
    rows = sql.fetch(
        "SELECT kind, facet, count(*)"
        f" FROM (SELECT kind, unnest(facets) AS facet FROM ({found}) found) held"
        " WHERE split_part(facet, ':', 1) = ANY(%s) GROUP BY kind, facet",
        [*parameters, names],
    )
    return ((kind, *facet.partition(":")[::2], total) for kind, facet, total in rows)


def kind_options(criteria: Criteria, tallies: dict[str, Tally]) -> list[Option]:
    """`tallies` are those of the search without its facets, which do not carry over to a kind."""
    plain = criteria.but(choices=(), within="")
    totals = {"": sum(t.total for t in tallies.values())} | {k: t.total for k, t in tallies.items()}
    labels = {"": say("all")} | {page.kind: page.plural for page in record_pages()}
    return [
        Option(label, plain.but(kind=kind).url(), totals.get(kind, 0), kind == criteria.kind)
        for kind, label in labels.items()
    ]


def facet_groups(
    criteria: Criteria, counts: Counts, thesaurus: Thesaurus
) -> list[tuple[RecordPage, list[Group]]]:
    by_page = []
    for page in record_pages():
        groups, used = [], [facet for facet in page.facets() if (page.kind, facet.name) in counts]
        # Until a kind is chosen, each offers only its chief facets.
        for facet in used if criteria.kind else used[:CHIEF_FACETS]:
            values = counts[page.kind, facet.name]
            if options := _options(criteria.but(kind=page.kind), facet, values, thesaurus):
                groups.append(Group(facet.title, options[:SHOWN_OPTIONS], options[SHOWN_OPTIONS:]))
        if groups:
            by_page.append((page, groups))
    return by_page


def chosen_options(criteria: Criteria, counts: Counts, thesaurus: Thesaurus) -> list[Option]:
    """Each filter in force, with the address of the search without it."""
    options = []
    facets = {f.name: f for f in record_page(criteria.kind).facets()} if criteria.kind else {}
    for name, value in criteria.choices:
        facet = facets[name]
        # A term that no published record uses may have come in with a draft.
        is_public = facet.record_kind or value in counts.get((criteria.kind, name), ())
        label = facet.label(value, thesaurus) if is_public else value
        rest = tuple(choice for choice in criteria.choices if choice != (name, value))
        options.append(Option(series(": ", [facet.title, label]), criteria.but(choices=rest).url()))
    if years := years_in_words((criteria.first, criteria.last)):
        options.append(
            Option(say("Years: {years}", years=years), criteria.but(first=None, last=None).url())
        )
    if criteria.within:
        label = Facet("", "", record_kind=criteria.kind).label(criteria.within, thesaurus)
        options.append(Option(say("Inside: {label}", label=label), criteria.but(within="").url()))
    if criteria.box:
        options.append(Option(say("In an area of the map"), criteria.but(box=None).url()))
    return options


def _options(
    criteria: Criteria, facet: Facet, values: dict[str, int], thesaurus: Thesaurus
) -> list[Option]:
    commonest = sorted(values, key=lambda value: (-values[value], value))[:MOST_OPTIONS]
    return [
        Option(
            facet.label(value, thesaurus),
            criteria.but(choices=(*criteria.choices, (facet.name, value))).url(),
            values[value],
        )
        for value in commonest
        if (facet.name, value) not in criteria.choices
    ]


def _reach(row: Mapping[str, Any], axis: str) -> tuple[float, float]:
    least, most = row[f"{axis}_Min"], row[f"{axis}_Max"]
    if row["on"] < _CROWD:
        return least, most
    return _where_most_are(least, most, row[f"{axis}_Avg"], row[f"{axis}_StdDev"])


def _where_most_are(
    least: float, most: float, mean: float, deviation: float
) -> tuple[float, float]:
    spread = deviation * _DEVIATIONS
    return max(least, mean - spread), min(most, mean + spread)
