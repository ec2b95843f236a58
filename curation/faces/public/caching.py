"""Keeping the answers that take a pass over the whole listing, until something is published."""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar

from django.core.cache.backends.locmem import LocMemCache

from curation.services.publishing.models import PublishedChange

T = TypeVar("T")

# Apart from the default cache, where these would crowd out the counts that limit request rates.
# The timeout is for the little that the listing holds and the feed does not tell of.
_answers = LocMemCache("public", {"TIMEOUT": 600, "OPTIONS": {"MAX_ENTRIES": 200}})


class ListingCache:
    """Use one for a request. Any entry in the feed, from any process, leaves old answers behind."""

    def __init__(self) -> None:
        self._state = PublishedChange.objects.values_list("id", "time").last()

    def get_or_set(self, question: Any, answer: Callable[[], T]) -> T:
        key = hashlib.blake2b(repr((self._state, question)).encode()).hexdigest()
        return _answers.get_or_set(key, answer)  # type: ignore[return-value]
