"""Other processes that take a share of batches whose work only reads.

A helper has no connection: its queries run on ours, so it sees what this transaction has written.
They do not wait for `write_behind`, so the work must not depend on what is written meanwhile.
It is never needed. A batch that it fails at, for any reason, is done here instead.
"""

import logging
import os
import pickle
import subprocess
import sys
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connection, connections

from curation.ground.database.pipelining import borrow

logger = logging.getLogger(__name__)

B = TypeVar("B")
T = TypeVar("T")

# One to work on, and one to begin without waiting for us.
_BATCHES_IN_HAND = 2


class _Helper:
    def __init__(self) -> None:
        # A new interpreter, not a fork. Unlike multiprocessing, it runs nobody's script again.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "curation.ground.database.helper_program"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ
            | {
                "DJANGO_SETTINGS_MODULE": settings.SETTINGS_MODULE,
                "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
                "OPENBLAS_NUM_THREADS": "1",
            },
        )
        self._thread = ThreadPoolExecutor(
            1, initializer=borrow, initargs=(connections[DEFAULT_DB_ALIAS],)
        )
        self.started = self._thread.submit(self._receive)
        self.in_hand: deque[tuple[Any, Future[Any]]] = deque()
        self.has_failed = False

    def is_free(self) -> bool:
        is_sound = self.started.done() and not (self.has_failed or self.started.exception())
        return is_sound and len(self.in_hand) < _BATCHES_IN_HAND

    def give(self, work: Callable[[B], object], batch: B) -> None:
        self.in_hand.append((batch, self._thread.submit(self._see_to, work, batch)))

    def stop(self) -> None:
        self._process.kill()
        # With a batch in hand, its thread may be in a query, which must end before we go on.
        self._thread.shutdown(wait=bool(self.in_hand), cancel_futures=True)
        with suppress(OSError):
            self._process.__exit__(None, None, None)

    def _see_to(self, work: Callable[[B], T], batch: B) -> Any:
        try:
            self._send((work, batch))
            while (message := self._receive())[0] == "query":
                self._send(_rows(*message[1:]))
        except BaseException:
            self._process.kill()  # It would take its next batch for an answer.
            raise
        if message[0] == "failure":
            raise RuntimeError(message[1])
        return message[1]

    def _send(self, message: object) -> None:
        assert self._process.stdin
        pickle.dump(message, self._process.stdin, pickle.HIGHEST_PROTOCOL)
        self._process.stdin.flush()

    def _receive(self) -> Any:
        assert self._process.stdout
        return pickle.load(self._process.stdout)


class Helpers:
    """They take a second to start, and are given nothing until they have."""

    def __init__(self) -> None:
        self._helpers: list[_Helper] = []
        # For a plan that is refused before they have had any work.
        self._stop = weakref.finalize(self, _stop, self._helpers)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self._stop()

    def start(self) -> None:
        with suppress(OSError):
            while settings.SETTINGS_MODULE and len(self._helpers) < settings.CURATION_HELPERS:
                self._helpers.append(_Helper())

    def offer(self, work: Callable[[B], object], batch: B) -> bool:
        """Within `pipelined`. Whether one took it. `work`, the batch and the result are pickled."""
        free = next((helper for helper in self._helpers if helper.is_free()), None)
        if free:
            free.give(work, batch)
        return bool(free)

    def results(self, otherwise: Callable[[Any], T], *, wait: bool = False) -> Iterator[T]:
        """Of the batches that are finished, or of all."""
        for helper in self._helpers:
            while helper.in_hand and (wait or helper.in_hand[0][1].done()):
                batch, future = helper.in_hand.popleft()
                if error := future.exception():
                    logger.warning("A helper process failed, so its work is done here: %r", error)
                    helper.has_failed = True
                yield otherwise(batch) if error else future.result()


def _stop(helpers: Iterable[_Helper]) -> None:
    for helper in helpers:
        helper.stop()


def _rows(query: str, parameters: Any, loaders: dict[str, Any]) -> list[Any]:
    with connection.cursor() as cursor:
        for name, loader in loaders.items():
            cursor.adapters.register_loader(name, loader)
        cursor.execute(query, parameters)
        return list(cursor.fetchall())
