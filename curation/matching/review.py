"""A possible duplicate as an editor sees it, and what the editor can decide."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.auth.models import User

from curation.history.apply import apply
from curation.history.changes import Change
from curation.history.models import Channel, Status
from curation.history.report import Report
from curation.history.submission import Intent
from curation.matching.matchables import Facts, Matchable, Value, matchables
from curation.matching.models import TwoRecords
from curation.matching.profiles import Profile
from curation.matching.scoring import Comparison, compare
from curation.publishing.publishers import Viewpoint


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

    @property
    def rows(self) -> list[Row]:
        rows = []
        for known in self.matchable.properties:
            one, other = (side.facts[known.id] for side in self.sides)
            if (one or other) and known.shown:
                cells = [[(v, v in other) for v in one], [(v, v in one) for v in other]]
                rows.append(Row(known.name, cells))
        return rows


def side_by_side(pairs: Iterable[TwoRecords]) -> list[Case]:
    """The pairs with their records as they are now. A pair with a withdrawn record is left out."""
    pairs, editors = list(pairs), Viewpoint(drafts=True)
    sides: dict[tuple[str, str], Side] = {}
    for kind, matchable in matchables().items():
        keys = {key for pair in pairs if pair.kind == kind for key in (pair.first, pair.second)}
        bundles = matchable.visible(keys, editors)
        profiles = matchable.profiles(bundles, editors)
        for bundle, facts in zip(bundles, matchable.facts(bundles, editors), strict=True):
            root = bundle.root
            sides[kind, root.key] = Side(profiles[root.key], facts, root.document["status"])
    return [
        Case(pair, matchables()[pair.kind], (one, other), compare(one.profile, other.profile))
        for pair in pairs
        if (one := sides.get((pair.kind, pair.first)))
        and (other := sides.get((pair.kind, pair.second)))
    ]


def link_as_match(case: Case, editor: User) -> Report:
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
    titles = " and ".join(side.profile.title for side in case.sides)
    return apply(changes, Intent(channel=Channel.FORM, author=editor, comment=f"Linked {titles}"))
