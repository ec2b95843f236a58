"""The queue of possible duplicates, and the scan that fills it."""

import math
from contextlib import suppress

import orjson
from django.db import transaction
from django.db.models import BooleanField, QuerySet
from django.db.models.expressions import RawSQL
from procrastinate.exceptions import AlreadyEnqueued

from curation.ground.database import sql
from curation.services.matching import index, tasks, verdicts
from curation.services.matching.matchables import matchables
from curation.services.matching.models import Backlog, Entry, Pair
from curation.services.matching.profiles import Profile
from curation.services.matching.search import QUICK, Candidate, search

LEAST_SCORE = 75
_SCAN_BATCH = 1000
_QUICK_SCAN = 3000


def open_pairs() -> QuerySet[Pair]:
    """The pairs that await a decision, likeliest first."""
    decided = [
        {"kind": kind, "first": first, "second": second}
        for kind in matchables()
        for first, second in verdicts.distinctions(kind)
    ]
    undecided = RawSQL(
        "(kind, first, second) NOT IN (SELECT * FROM"
        " json_to_recordset(%s) AS decided(kind text, first text, second text))",
        [orjson.dumps(decided).decode()],
        BooleanField(),
    )
    return Pair.objects.filter(undecided).order_by("-score", "kind", "first", "second")


def unscanned() -> int:
    """About how many records have changed since they were last compared with the others."""
    [(waiting,)] = sql.fetch(f"SELECT sum(cardinality(keys)) FROM {Backlog._meta.db_table}")
    return (waiting or 0) + Entry.objects.filter(scanned=False).count()


def scan(at_most: float = math.inf) -> int:
    """Bring the queue up to date. Only changed records are looked at; returns how many."""
    total = 0
    while total < at_most:
        index.catch_up()
        if not (scanned := _scan_batch()):
            break
        total += scanned
    return total


def refresh() -> int:
    """Scan now if that is quick, or else ask the worker to. Returns how many records wait."""
    if (waiting := unscanned()) <= _QUICK_SCAN:
        scan(_QUICK_SCAN)
        return 0
    with suppress(AlreadyEnqueued), transaction.atomic():
        tasks.scan.defer()
    return waiting


def suspects(profile: Profile, candidates: list[Candidate]) -> list[Candidate]:
    """The candidates that are worth an editor's time."""
    found = [candidate for candidate in candidates if _is_suspect(profile, candidate)]
    # A gazetteer that gives one name to several neighbours, under ids of their own, is describing
    # a series, such as the towers along a wall.
    series = [candidate for candidate in found if candidate.comparison.points_for("link") < 0]
    return [c for c in found if c not in series] if len(series) > 1 else found


def _is_suspect(profile: Profile, candidate: Candidate) -> bool:
    other, comparison = candidate.profile, candidate.comparison
    if profile.uri in other.links or other.uri in profile.links:
        return False  # Someone has linked them as a match, and so chosen to keep both.
    return comparison.shares_link or (comparison.score >= LEAST_SCORE and bool(comparison.names))


@transaction.atomic
def _scan_batch() -> int:
    index.lock()
    entries = list(Entry.objects.filter(scanned=False).order_by("pk")[:_SCAN_BATCH])
    pairs = {}
    for kind in {entry.kind for entry in entries}:
        profiles = [Profile.from_json(entry.profile) for entry in entries if entry.kind == kind]
        for profile, candidates in zip(profiles, search(kind, profiles, QUICK), strict=True):
            for found in suspects(profile, candidates):
                first, second = sorted((profile.key, found.profile.key))
                pairs[kind, first, second] = Pair(
                    kind=kind,
                    first=first,
                    second=second,
                    score=found.comparison.score,
                    likely_wrong_link=found.comparison.likely_wrong_link,
                )
    Pair.objects.bulk_create(pairs.values(), ignore_conflicts=True)
    Entry.objects.filter(pk__in=[entry.pk for entry in entries]).update(scanned=True)
    return len(entries)
