"""Letting PostgreSQL store one batch while Python prepares the next.

It is one connection and one transaction throughout, and any other statement first waits for the
pending ones, so the order of statements is kept.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import connection

_submit: ContextVar[Callable[[Callable[[], object]], None] | None] = ContextVar(
    "write_behind", default=None
)


@contextmanager
def writing_behind() -> Iterator[None]:
    """Inside a transaction. A write's error is raised by a later statement, or at the end."""
    pending: list[Future[object]] = []

    def catch_up() -> None:
        wait(pending)
        finished, pending[:] = pending[:], []
        with connection.wrap_database_errors:
            for future in finished:
                future.result()

    def in_turn(execute: Callable[..., Any], *arguments: Any) -> Any:
        catch_up()
        return execute(*arguments)

    with ThreadPoolExecutor(1) as thread, connection.execute_wrapper(in_turn):
        token = _submit.set(lambda write: pending.append(thread.submit(write)))
        try:
            yield
            catch_up()
        finally:
            _submit.reset(token)


def write_behind(write: Callable[[], object]) -> bool:
    """Queues a write on the raw connection. False, with nothing done, outside `writing_behind`."""
    if submit := _submit.get():
        submit(write)
    return submit is not None
