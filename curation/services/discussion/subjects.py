"""What a thread can be about, and who may read it."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import CharField, Q, QuerySet
from django.db.models.functions import Cast

from curation.records.documents import store
from curation.records.documents.record_types import RecordType, record_type, record_types
from curation.records.writing.permissions import viewable_kinds
from curation.services.desk.models import Proposal
from curation.services.desk.visibility import visible_proposals
from curation.services.discussion.models import PROPOSAL, Thread, subject_path
from curation.services.inbox.notices import reviewers, viewers
from curation.services.inbox.watching import watches_on


@dataclass(frozen=True)
class Subject:
    kind: str
    key: str
    title: str
    proposal: Proposal | None = None

    @property
    def path(self) -> str:
        return subject_path(self.kind, self.key)

    @property
    def kinds(self) -> list[str]:
        return self.proposal.kinds if self.proposal else [self.kind]

    def threads(self) -> QuerySet[Thread]:
        """A record's include those of the records that were merged into it."""
        about = Q(key=self.key)
        if not self.proposal:
            merged = record_type(self.kind).model._default_manager.filter(merged_into=self.key)
            about |= Q(key__in=merged.values("pk"))
        return Thread.objects.filter(about, kind=self.kind)

    def audience(self) -> list[User]:
        """All who may read its threads."""
        users = viewers(self.kinds)
        if self.proposal:
            users = users.filter(Q(pk__in=reviewers()) | Q(pk=self.proposal.author_id))
        return list(users.order_by("username"))

    def followers(self) -> set[int]:
        """Who hears of a new thread."""
        if self.proposal:
            amenders = self.proposal.amendments.values_list("author", flat=True)
            return {self.proposal.author_id, *amenders}
        return set(watches_on(record_type(self.kind), [self.key]).values_list("user", flat=True))


def of_proposal(proposal: Proposal) -> Subject:
    return Subject(PROPOSAL, str(proposal.pk), proposal.subject, proposal)


def of_record(kind: str, key: str) -> Subject | None:
    roots = {own.kind: own for own in record_types() if not own.owner_field}
    found = store.current(roots[kind], [key]).get(key) if kind in roots else None
    if found and found.document["merged_into"]:
        return of_record(kind, found.document["merged_into"])
    return Subject(kind, key, roots[kind].label(key, found.document)) if found else None


def visible_subject(user: Any, kind: str, key: str) -> Subject | None:
    if kind != PROPOSAL:
        return of_record(kind, key) if kind in viewable_kinds(user) else None
    proposal = _proposals_by_key(user).filter(key=key).first()
    return of_proposal(proposal) if proposal else None


def visible_threads(user: Any) -> QuerySet[Thread]:
    on_proposals = Q(kind=PROPOSAL, key__in=_proposals_by_key(user).values("key"))
    return Thread.objects.filter(Q(kind__in=viewable_kinds(user)) | on_proposals)


def with_open_threads(root: RecordType) -> Q:
    keys = Thread.objects.filter(kind=root.kind, resolver=None).values("key")
    survivors = root.model._default_manager.filter(pk__in=keys).values("merged_into")
    return Q(pk__in=keys, merged_into="") | Q(pk__in=survivors)


def proposals_with_open_threads() -> Q:
    keys = Thread.objects.filter(kind=PROPOSAL, resolver=None).values_list("key", flat=True)
    return Q(pk__in=list(keys))


def _proposals_by_key(user: Any) -> QuerySet:
    return visible_proposals(user).annotate(key=Cast("pk", CharField()))
