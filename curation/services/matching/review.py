"""A possible duplicate as an editor sees it, and what the editor can decide."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

import orjson
from django.contrib.auth.models import User
from django.urls import reverse

from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from curation.services.matching import verdicts
from curation.services.matching.matchables import Facts, Matchable, Value, matchables
from curation.services.matching.models import TwoRecords
from curation.services.matching.profiles import Profile
from curation.services.matching.scoring import Comparison, compare, isolated
from curation.services.publishing.publishers import Viewpoint


class Decided(NamedTuple):
    is_done: bool
    message: str


class Side(NamedTuple):
    profile: Profile
    facts: Facts
    status: str


class Row(NamedTuple):
    label: str
    cells: list[list[tuple[Value, bool]]]
    """For each side its values, and whether the other side has each too."""


@dataclass(frozen=True)
class Case:
    pair: TwoRecords
    matchable: Matchable
    sides: tuple[Side, Side]
    comparison: Comparison

    def __str__(self) -> str:
        return " and ".join(isolated(side.profile.title) for side in self.sides)

    @property
    def merge_url(self) -> str:
        meta = self.matchable.record_type.model._meta
        page = reverse(f"admin:{meta.app_label}_{meta.model_name}_merge")
        return f"{page}?{urlencode([('ids', self.pair.first), ('ids', self.pair.second)])}"

    @property
    def markers(self) -> str:
        """JSON for the map, or nothing if neither is located."""
        markers = [
            {"side": n, "title": profile.title, "point": profile.point, "radius": profile.radius}
            for n, profile in enumerate((side.profile for side in self.sides), 1)
            if profile.point
        ]
        return orjson.dumps(markers).decode() if markers else ""

    @property
    def rows(self) -> list[Row]:
        rows = []
        for known in self.matchable.properties:
            one, other = (side.facts[known.id] for side in self.sides)
            if (one or other) and known.shown:
                rows.append(Row(known.name, [_shared_first(one, other), _shared_first(other, one)]))
        return rows


def _shared_first(values: Sequence[Value], others: Sequence[Value]) -> list[tuple[Value, bool]]:
    return sorted(((value, value in others) for value in values), key=lambda cell: not cell[1])


def side_by_side(pairs: Iterable[TwoRecords]) -> list[Case]:
    """The pairs with their records as they are now. A pair with a withdrawn record is left out."""
    pairs, editors = list(pairs), Viewpoint(drafts=True)
    sides: dict[tuple[str, str], Side] = {}
    for kind, matchable in matchables().items():
        keys = {key for pair in pairs if pair.kind == kind for key in (pair.first, pair.second)}
        bundles = matchable.visible(keys, editors)
        profiles = matchable.profiles(bundles, editors)
        for bundle, facts in zip(bundles, matchable.facts(bundles, editors), strict=True):
            key, status = bundle.root.key, bundle.root.document["status"]
            sides[kind, key] = Side(profiles[key], facts, status)
    return [
        Case(pair, matchables()[pair.kind], (one, other), compare(one.profile, other.profile))
        for pair in pairs
        if (one := sides.get((pair.kind, pair.first)))
        and (other := sides.get((pair.kind, pair.second)))
    ]


def link_as_match(case: Case, editor: User) -> Decided:
    """Keep both records and have them point to each other, as one changeset."""
    matchable = case.matchable
    changes = [
        Change(
            matchable.kind,
            side.profile.key,
            {},
            additions=matchable.match_link(matchable.publisher.uri(other.profile.key)),
        )
        for side, other in (case.sides, case.sides[::-1])
        # A published record must not give away the address of a draft.
        if side.status == Status.DRAFT or other.status == Status.PUBLISHED
    ]
    intent = Intent(channel=Channel.FORM, author=editor, comment=f"Linked {case} as a match")
    report = apply(changes, intent)
    if report.refused:
        return Decided(False, " ".join([say("They were not linked."), *map(str, report.errors)]))
    return Decided(True, say("{case} are linked as a match.", case=case))


def mark_different(case: Case, editor: User) -> Decided:
    verdicts.mark_different(case.pair, editor)
    return Decided(
        True, say("{case} are marked different, and will not be suggested again.", case=case)
    )


def reopen(case: Case, editor: User) -> Decided:
    verdicts.take_back(case.pair)
    return Decided(True, say("{case} are no longer marked different.", case=case))


DECISIONS = {"link": link_as_match, "different": mark_different, "reopen": reopen}
