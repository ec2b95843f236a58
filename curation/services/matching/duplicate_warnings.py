"""Warns, in a preview, that a new record may be one that we have already."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from curation.ground.text import quoted
from curation.ground.wording import say, series
from curation.records.documents.changes import Change, Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Path, Snapshot
from curation.records.writing.submission import Intent
from curation.services.matching import index
from curation.services.matching.duplicates import suspects
from curation.services.matching.matchables import Matchable, matchables
from curation.services.matching.models import Entry
from curation.services.matching.search import QUICK, search
from curation.services.publishing.publishers import Bundle, Viewpoint

MOST_CHECKED = 2000
"""Of each type, so that the preview of a whole gazetteer takes hardly longer for it."""

Advice = tuple[Change, Path, str]


class DuplicateAdviser:
    def __init__(self, intent: Intent) -> None:
        self._user = intent.author
        self._new: dict[str, dict[str, tuple[Change, Bundle]]] = defaultdict(dict)
        self._first_unchecked: dict[str, Change] = {}

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        kind = record_type.root.kind
        if kind not in matchables():
            return
        new = self._new[kind]
        for step in (step for step in steps if step.before is None):
            snapshot = Snapshot(step.key, step.version, step.document)
            if record_type.owner_field:
                if owner := new.get(record_type.root_key(step.key)):
                    owner[1].owned[record_type.kind].append(snapshot)
            elif len(new) < MOST_CHECKED:
                owned: dict[str, list[Snapshot]] = {other.kind: [] for other in record_type.owned}
                new[step.key] = step.change, Bundle(snapshot, owned)
            else:
                self._first_unchecked.setdefault(kind, step.change)

    def advice(self) -> Iterator[Advice]:
        for kind, new in self._new.items():
            matchable = matchables()[kind]
            if not new or (self._user and not matchable.allows(self._user, "view")):
                continue
            index.catch_up()
            if Entry.objects.filter(kind=kind).exists():
                yield from self._warnings(matchable)

    def _warnings(self, matchable: Matchable) -> Iterator[Advice]:
        changes, bundles = zip(*self._new[matchable.kind].values(), strict=True)
        profiles = list(matchable.profiles(bundles, Viewpoint(drafts=True)).values())
        each = search(matchable.kind, profiles, QUICK)
        for change, profile, candidates in zip(changes, profiles, each, strict=True):
            for found in suspects(profile, candidates)[:1]:
                reasons = series("; ", (reason.text for reason in found.comparison.reasons))
                other = (
                    f"{matchable.name} {quoted(found.profile.key)}, {quoted(found.profile.title)}"
                )
                yield (
                    change,
                    ("title",),
                    say(
                        "This may be a duplicate of {other}. {reasons}.",
                        other=other,
                        reasons=reasons,
                    ),
                )
        if unchecked := self._first_unchecked.get(matchable.kind):
            message = say(
                "From here on, new records were not checked for duplicates: a preview checks "
                "{most_checked:,}. After the import, the queue of duplicates covers them all.",
                most_checked=MOST_CHECKED,
            )
            yield unchecked, (), message
