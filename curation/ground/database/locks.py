"""PostgreSQL advisory locks. Each is held until the transaction ends."""

from collections.abc import Iterable

from curation.ground.database import sql

_WRITERS = "curation: writers"


def join_writers() -> None:
    """Any number of writers may hold this at once."""
    sql.execute("SELECT pg_advisory_xact_lock_shared(hashtextextended(%s, 0))", [_WRITERS])


def lock_out_writers() -> None:
    """Waits for the writers at work, and keeps new ones waiting."""
    lock_names([_WRITERS])


def lock_names(names: Iterable[str]) -> None:
    if ordered := sorted(names):
        sql.execute(
            "SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest(%s::text[]) name",
            [ordered],
        )


def try_lock(name: str) -> bool:
    """Takes the lock only if nobody else holds it."""
    [(is_taken,)] = sql.fetch("SELECT pg_try_advisory_xact_lock(hashtextextended(%s, 0))", [name])
    return bool(is_taken)
