"""Failures of the database or the disk, in words an operator can act on."""

import errno

import psycopg
from django import db

# psycopg's own errors escape Django's wrapping during COPY.
OUTAGES = (db.OperationalError, db.InterfaceError, psycopg.OperationalError, psycopg.InterfaceError)
# As getpass() and input() raise it, and unlike a file that is cut short.
_FROM_A_PROMPT = ("", "EOF when reading a line")


class SetupError(Exception):
    """The database or the data folder cannot be used. The message says why, in one line."""


def is_lost_connection(error: BaseException) -> bool:
    # Classes 08 and 57P are broken connections and shutdowns; libpq's own errors have no code.
    return isinstance(error, OUTAGES) and (_code(error) or "08").startswith(("08", "57P"))


def is_database_full(error: BaseException) -> bool:
    is_said = isinstance(error, OUTAGES) and "No space left on device" in str(error)
    return is_said or _code(error) == psycopg.errors.DiskFull.sqlstate


def is_read_only(error: BaseException) -> bool:
    return _code(error) == psycopg.errors.ReadOnlySqlTransaction.sqlstate


def explain(error: BaseException) -> str | None:
    """One line for a failure of the surroundings; None for anything else, which is a bug."""
    if isinstance(error, SetupError):
        return str(error)
    is_full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
    if is_full or is_database_full(error):
        return "The disk is full. Free some space and run the command again."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    if is_read_only(error):
        return (
            "The database is read-only, as a replica is. Run this on the primary. "
            "A replica can serve with --no-worker once the primary has this release."
        )
    if isinstance(error, EOFError) and str(error) in _FROM_A_PROMPT:
        return "No answer was given. Run the command in a terminal."
    if not isinstance(error, OUTAGES):
        return None
    detail = str(error).strip().partition("\n")[0].rstrip(".")
    if detail.startswith(
        ("connection failed", "connection is bad", "connection timeout", "failed")
    ):
        return f"Cannot reach the database ({detail}). Check that it runs, and DATABASE_URL if set."
    if is_lost_connection(error):
        return (
            f"The connection to the database was lost ({detail}). "
            "Nothing is stored in part; run the command again."
        )
    return f"The database refused the work: {detail}."


def _code(error: BaseException) -> str | None:
    """PostgreSQL's SQLSTATE, whether or not Django has wrapped the error."""
    return getattr(error.__cause__ or error, "sqlstate", None)
