"""Turning the references in free text that share a link or a label into citations of one work."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from curation.ground.database.sql import BATCH_SIZE
from curation.ground.links import canonical_link
from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.changes import Change, provisional
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Snapshot
from curation.records.history.undoing import at_record
from curation.records.models import Channel
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.models import Job
from works.fields import LONGEST_PART, Cite, cite
from works.models import LONGEST_TITLE, Work
from works.short_references import purpose_named, work_and_locator
from works.wording import author_and_year


class _Reference(NamedTuple):
    link: str
    label: str
    type: str

    @property
    def marks(self) -> list[str]:
        """What it may share with others. A label's pages and the like do not count."""
        return _marks(self.link, work_and_locator(self.label)[0])


class _Target(NamedTuple):
    key: str
    name: str
    url: str


class GatherReferences(ChangeKind):
    name, label, confirm_label = (
        "gather-references",
        say("References into citations"),
        say("Make them citations"),
    )

    def introduction(self, job: Job) -> str:
        return say(
            "References that share a link or a label, with each other or with one of our works, "
            "become citations of one work. The others stay as they are."
        )

    def is_small(self, job: Job) -> bool:
        return len(job.parameters["keys"]) <= BATCH_SIZE

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        intent = Intent(channel=Channel.BULK_EDIT, author=job.owner, comment=job.title)
        return Submission(gathered(job.parameters["keys"])), intent


def gathered(places: Sequence[str]) -> Iterator[Change]:
    counts = Counter(
        _Reference(**given)
        for _, record in _holders(places)
        for given in record.document["references"]
    )
    held, targets = _held_works(), dict[_Reference, _Target]()
    for number, group in enumerate(_groups(list(counts))):
        target = next((held[m] for found in group for m in found.marks if m in held), None)
        if not target and sum(counts[found] for found in group) > 1:
            target = _new_target(provisional("gathered", number), group, counts)
            title = (target.name or target.url)[:LONGEST_TITLE]
            yield Change("work", target.key, {"title": title, "url": target.url})
        targets |= dict.fromkeys(group, target) if target else {}
    for kind, record in _holders(places):
        cites, rest = list(record.document["cites"]), []
        for given in record.document["references"]:
            reference = _Reference(**given)
            made = _cite(reference, targets[reference]) if reference in targets else None
            if not made or max(map(len, made.values())) > LONGEST_PART:
                rest.append(given)
            elif made not in cites:
                cites.append(made)
        if rest != record.document["references"]:
            values = {"references": rest, "cites": cites}
            yield Change(
                kind, record.key, values, record.version, where=at_record(kind, record.key)
            )


def _holders(places: Sequence[str]) -> Iterator[tuple[str, Snapshot]]:
    """Only what is published: a new work would tell of what a draft cites."""
    root = record_type("place")
    for own in (root, *root.owned):
        whose = (
            {"place__in": places, "place__status": Status.PUBLISHED}
            if own.owner_field
            else {"pk__in": places}
        )
        records: QuerySet = own.model._default_manager.filter(status=Status.PUBLISHED, **whose)
        for batch in store.in_batches(own, records.exclude(references=[])):
            yield from ((own.kind, record) for record in batch)


def _marks(link: str, *names: str) -> list[str]:
    folded = filter(None, map(fold, names))
    return [f"link {canonical_link(link)}"] * bool(link) + [f"label {name}" for name in folded]


def _groups(references: list[_Reference]) -> Iterator[list[_Reference]]:
    sharing, seen = defaultdict(list), set()
    for reference in references:
        for mark in reference.marks:
            sharing[mark].append(reference)
    for first in (reference for reference in references if reference not in seen):
        group = [first]
        seen.add(first)
        for member in group:
            for other in (other for mark in member.marks for other in sharing.pop(mark, ())):
                if other not in seen:
                    seen.add(other)
                    group.append(other)
        yield group


def _held_works() -> dict[str, _Target]:
    """By each mark that only one published work has."""
    found: dict[str, list[_Target]] = defaultdict(list)
    for batch in store.in_batches(
        record_type("work"), Work.objects.filter(status=Status.PUBLISHED)
    ):
        for key, work in ((record.key, record.document) for record in batch):
            names = (work["title"], work["title_short"], author_and_year(work))
            for mark in set(_marks(work["url"], *names)):
                name = next((name for name in names if mark in _marks("", name)), work["title"])
                found[mark].append(_Target(key, name, work["url"]))
    return {mark: works[0] for mark, works in found.items() if len(works) == 1}


def _new_target(key: str, group: list[_Reference], counts: Counter[_Reference]) -> _Target:
    names = Counter[str]()
    for reference in (reference for reference in group if reference.label):
        names[work_and_locator(reference.label)[0]] += counts[reference]
    links = {canonical_link(found.link): found.link for found in reversed(group) if found.link}
    # The link of one page, among references to other pages, is not the work's.
    is_the_works = len(links) == 1 and (
        all(found.link for found in group)
        or any(found.link and not work_and_locator(found.label)[1] for found in group)
    )
    url = next(iter(links.values())) if is_the_works or not names else ""
    return _Target(key, max(names, key=names.__getitem__, default=""), url)


def _cite(reference: _Reference, target: _Target) -> Cite:
    """Whatever the work does not say stays in the citation."""
    name, locator = work_and_locator(reference.label)
    locator = locator if fold(name) == fold(target.name) else reference.label
    if (purpose := purpose_named(reference.type)) is None:
        locator = f"{locator} ({reference.type})".strip()
    is_the_works = canonical_link(reference.link) == canonical_link(target.url)
    return cite(target.key, locator, purpose or "", "" if is_the_works else reference.link)
