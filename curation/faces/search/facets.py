"""How many records answer a search, and the ways to narrow it."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.core.exceptions import EmptyResultSet
from django.db.models import Avg, Count, Max, Min, StdDev

from curation.faces.public.pages import Facet, RecordPage, record_page, record_pages
from curation.faces.public.timeline import years_in_words
from curation.faces.search.criteria import Criteria
from curation.ground.database import sql
from curation.ground.geometry import Box
from curation.ground.wording import say, series
from curation.records.vocabularies.thesaurus import Thesaurus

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
    measures = {
        f"{axis}_{measure.__name__}": measure(axis)
        for axis in ("longitude", "latitude")
        for measure in (Min, Max, Avg, StdDev)
    }
    tallies, kinds = {}, criteria.listings().values("kind")
    for row in kinds.annotate(n=Count("*"), on=Count("longitude"), **measures):
        bounds = None
        if row["on"]:
            (west, east), (south, north) = _reach(row, "longitude"), _reach(row, "latitude")
            bounds = west, south, east, north
        tallies[row["kind"]] = Tally(row["n"], row["on"], bounds)
    return tallies


def count_facets(criteria: Criteria) -> Counts:
    offered = {f.name for page in record_pages() for f in page.facets() if not f.record_kind}
    try:
        found, parameters = criteria.listings().values("kind", "facets").query.sql_with_params()
    except EmptyResultSet:
        return {}
    rows = sql.fetch(
        "SELECT kind, facet, count(*)"
        f" FROM (SELECT kind, unnest(facets) AS facet FROM ({found}) found) held"
        " WHERE split_part(facet, ':', 1) = ANY(%s) GROUP BY kind, facet",
        [*parameters, sorted(offered)],
    )
    counts: Counts = defaultdict(dict)
    for kind, facet, total in rows:
        name, _, value = facet.partition(":")
        counts[kind, name][value] = total
    return dict(counts)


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
    mean, spread = row[f"{axis}_Avg"], row[f"{axis}_StdDev"] * _DEVIATIONS
    return max(least, mean - spread), min(most, mean + spread)
