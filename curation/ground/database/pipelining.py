"""Letting PostgreSQL store the last batch and read the next while Python works on this one.

A second thread borrows the connection, so it is one transaction throughout. Any statement of the
first thread waits for all that is queued, so statements run in the order in which they were given.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper

B = TypeVar("B")
T = TypeVar("T")

WORTH_A_THREAD = 200
"""In records."""


class _Queue:
    def __init__(self, thread: ThreadPoolExecutor) -> None:
        self._thread = thread
        self._pending: deque[Future[Any]] = deque()

    def add(self, work: Callable[[], T]) -> Future[T]:
        self._pending.append(future := self._thread.submit(work))
        return future

    def result(self, future: Future[T]) -> T:
        """Raises the first error in the queue: later ones only say that the transaction failed."""
        while future in self._pending:
            self._pending.popleft().result()
        return future.result()

    def wait(self) -> None:
        if self._pending:
            self.result(self._pending[-1])


_queue: ContextVar[_Queue | None] = ContextVar("pipeline", default=None)


@contextmanager
def pipelined(records: int) -> Iterator[None]:
    """Within it, `write_behind` and `read_ahead` use the thread, if there is enough to do."""
    if records < WORTH_A_THREAD or _queue.get():
        yield
        return
    connection = connections[DEFAULT_DB_ALIAS]
    thread = ThreadPoolExecutor(1, initializer=_borrow, initargs=(connection,))
    token = _queue.set(queue := _Queue(thread))
    connection.inc_thread_sharing()
    try:
        with connection.execute_wrapper(_in_turn):
            yield
            queue.wait()
    finally:
        _queue.reset(token)
        thread.shutdown(cancel_futures=True)
        connection.dec_thread_sharing()


def write_behind(write: Callable[[], object]) -> None:
    """Its error may be raised by a later statement, or at the end of `pipelined`."""
    if queue := _queue.get():
        queue.add(write)
    else:
        write()


def read_ahead(read: Callable[[B], T], batches: Iterable[B]) -> Iterator[T]:
    """Like `map`, but one batch ahead: a read must not depend on what is done with the last."""
    if not (queue := _queue.get()):
        yield from map(read, batches)
        return
    coming: deque[Future[T]] = deque()
    for batch in batches:
        coming.append(queue.add(partial(read, batch)))
        if len(coming) > 1:
            yield queue.result(coming.popleft())
    yield from map(queue.result, coming)


def _borrow(connection: BaseDatabaseWrapper) -> None:
    connections[DEFAULT_DB_ALIAS] = connection
    _queue.set(None)  # Where threads inherit it, this one would wait for itself.


def _in_turn(execute: Callable[..., Any], *arguments: Any) -> Any:
    if queue := _queue.get():
        queue.wait()
    return execute(*arguments)
