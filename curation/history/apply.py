"""The one way to write: `plan` to see what changes would do, `apply` to do it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from django.db import DatabaseError, transaction
from psycopg import errors

from curation import locks
from curation.history.changes import Change, Step
from curation.history.planning import Plan
from curation.history.record_types import RecordType, record_types
from curation.history.report import Conflict, Outcome, Report
from curation.history.shapes import Path
from curation.history.stepping import KeyTaken
from curation.history.submission import Intent, Submission
from curation.history.writing import Writer, lock_records

# After this many lost races, a writer waits for the others and goes alone, so it cannot lose.
_RACES = 2


class Adviser(Protocol):
    """Adds warnings to a dry run. It is not asked when changes are applied."""

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None: ...

    def advice(self) -> Iterable[tuple[Change, Path, str]]: ...


_adviser_factories: list[Callable[[Intent], Adviser]] = []


def register_adviser(factory: Callable[[Intent], Adviser]) -> None:
    _adviser_factories.append(factory)


def plan(changes: Submission | Iterable[Change], intent: Intent) -> Report:
    """A dry run. Even when it refuses, its report says what the sound rows would do."""
    return _skipping_invalid(changes, intent, _preview)


def apply(changes: Submission | Iterable[Change], intent: Intent) -> Report:
    """Stores the changes as one changeset, or stores nothing.

    Refuses on any error or conflict, unless `intent.skip_invalid` lets it leave those rows out.
    """
    report = _skipping_invalid(changes, intent, _write)
    if report.refused:
        return Report(
            Outcome.REFUSED,
            errors=report.errors,
            conflicts=report.conflicts,
            warnings=report.warnings,
        )
    return report


def _skipping_invalid(
    changes: Submission | Iterable[Change],
    intent: Intent,
    run: Callable[[Submission, Intent], Report],
) -> Report:
    submission = changes if isinstance(changes, Submission) else Submission(changes)
    conflicts: list[Conflict] = []
    # Leaving a row out may strand the rows that refer to it, so go round until none is left.
    while (report := run(submission, intent)).refused and intent.skip_invalid:
        rows = {(problem.file, problem.row) for problem in (*report.errors, *report.conflicts)}
        rest = submission.without_rows(rows)
        if any(row is None for _, row in rows) or len(rest) == len(submission):
            break
        submission, rest.errors = rest, report.errors
        conflicts += report.conflicts
    report.conflicts[:0] = conflicts
    files = list(intent.files)
    for notes in (report.errors, report.warnings, report.conflicts):
        notes.sort(key=lambda n: (files.index(n.file) if n.file in files else -1, n.row or 0))
    return report


def _preview(submission: Submission, intent: Intent) -> Report:
    while True:
        try:
            planned = Plan(submission, intent)
            advisers = [factory(intent) for factory in _adviser_factories]
            for record_type, steps in planned.batches("Checking"):
                for adviser in advisers:
                    adviser.planned(record_type, steps)
        except KeyTaken:
            continue
        for advice in (advice for adviser in advisers for advice in adviser.advice()):
            planned.findings.warn(*advice)
        planned.findings.report.status = Outcome.REFUSED if _fails(planned) else Outcome.PREVIEWED
        return planned.findings.report


def _write(submission: Submission, intent: Intent) -> Report:
    for _ in range(_RACES):
        try:
            return _attempt(submission, intent, locks.join_writers)
        except KeyTaken:
            pass
        except DatabaseError as error:
            if not isinstance(error.__cause__, errors.DeadlockDetected | errors.UniqueViolation):
                raise
    return _attempt(submission, intent, locks.lock_out_writers)


@transaction.atomic
def _attempt(submission: Submission, intent: Intent, take_turn: Callable[[], None]) -> Report:
    take_turn()
    # Two runs of one file, or of one source, would each take the other's records for new ones.
    locks.lock_names(
        [f"source {source}" for source in submission.sources]
        + [f"file {digest}" for digest in intent.files.values()]
    )
    planned = Plan(submission, intent)
    for record_type in record_types():
        if not record_type.owner_field:
            lock_records(record_type, planned.identities.roots(record_type))
    writer, report = Writer(intent), planned.findings.report
    failed = _fails(planned)
    for record_type, steps in planned.batches("Checking" if failed else "Writing"):
        if not failed and not planned.findings.problems:
            writer.write(record_type, steps)
    if _fails(planned):
        transaction.set_rollback(True)
        report.status = Outcome.REFUSED
    else:
        changeset = writer.finish(planned.new_terms.values())
        report.status, report.changeset = Outcome.APPLIED, changeset.pk if changeset else None
    return report


def _fails(planned: Plan) -> bool:
    from_reading = planned.submission.errors
    skippable = planned.intent.skip_invalid and all(note.row for note in from_reading)
    skippable &= not planned.submission.is_incomplete
    return bool(planned.findings.problems or (from_reading and not skippable))
