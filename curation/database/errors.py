"""Failures of the database or the disk, in words an operator can act on."""

import errno

import psycopg
from django import db

# psycopg's own errors escape Django's wrapping during COPY.
OUTAGES = (db.OperationalError, db.InterfaceError, psycopg.OperationalError, psycopg.InterfaceError)

_DISK_FULL = "The disk is full. Free some space and run the command again."


class SetupError(Exception):
    """The database or the data folder cannot be used. The message says why, in one line."""


def explain(error: BaseException) -> str | None:
    """One line for a failure of the surroundings; None for anything else, which is a bug."""
    if isinstance(error, SetupError):
        return str(error)
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return _DISK_FULL
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    if not isinstance(error, OUTAGES):
        return None
    cause = error.__cause__ or error
    detail = str(error).strip().partition("\n")[0].rstrip(".")
    if isinstance(cause, psycopg.errors.DiskFull) or "No space left on device" in detail:
        return _DISK_FULL
    if detail.startswith(
        ("connection failed", "connection is bad", "connection timeout", "failed")
    ):
        return f"Cannot reach the database ({detail}). Check that it runs, and DATABASE_URL if set."
    # Classes 08 and 57P are broken connections and shutdowns; libpq's own errors have no code.
    if (getattr(cause, "sqlstate", None) or "08").startswith(("08", "57P")):
        return (
            f"The connection to the database was lost ({detail}). "
            "Nothing is stored in part; run the command again."
        )
    return f"The database refused the work: {detail}."
