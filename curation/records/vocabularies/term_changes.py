"""Changing terms while records are being written."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import transaction

from curation.ground.database.locks import lock_out_writers
from curation.records.vocabularies.models import Term

_listeners: list[Callable[[list[Term]], None]] = []


def on_terms_changed(listener: Callable[[list[Term]], None]) -> None:
    """Registers something that holds copies of labels or years, and must renew them."""
    _listeners.append(listener)


@contextmanager
def changing_terms() -> Iterator[list[Term]]:
    """A transaction with no record being written. Add the terms you alter to the list it gives."""
    with transaction.atomic():
        lock_out_writers()
        changed: list[Term] = []
        yield changed
        if changed:
            for listener in _listeners:
                listener(changed)
