"""What is asked, and of which records."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.records.writing.permissions import may
from curation.services.publishing.publishers import publishers
from curation.services.publishing.queries import MAX_SEARCH_WORDS

LONGEST_TEXT = 200
PUBLIC = (Status.PUBLISHED.value,)
WITH_DRAFTS = (*PUBLIC, Status.DRAFT.value)


@dataclass(frozen=True)
class Question:
    text: str
    """One of over `LONGEST_TEXT` characters finds nothing."""
    kinds: tuple[str, ...]
    statuses: tuple[str, ...] = PUBLIC
    located: bool = False
    """Only records with a position."""

    @property
    def drafts(self) -> bool:
        """Whoever may find draft records may find records by their draft names."""
        return Status.DRAFT in self.statuses

    @property
    def is_answerable(self) -> bool:
        return bool(self.kinds) and 0 < len(self.text) <= LONGEST_TEXT

    @cached_property
    def folded(self) -> str:
        return fold(self.text[:LONGEST_TEXT])

    @cached_property
    def words(self) -> list[str]:
        return list(dict.fromkeys(self.folded.split()))[:MAX_SEARCH_WORDS]


def too_long(text: str) -> str:
    """The refusal, or nothing."""
    if len(text) <= LONGEST_TEXT:
        return ""
    return say("Search for {limit} characters at most.", limit=LONGEST_TEXT)


def every_kind() -> tuple[str, ...]:
    return tuple(found.kind for found in publishers())


def kinds_seen_by(user: Any) -> tuple[str, ...]:
    return tuple(found.kind for found in publishers() if may(user, "view", found.record_type))
