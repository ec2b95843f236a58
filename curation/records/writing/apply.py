"""The one way to write: `plan` to see what changes would do, `apply` to do it."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Protocol

from django.db import DatabaseError, transaction
from psycopg import errors

from curation.ground.database import locks
from curation.ground.database.pipelining import pipelined
from curation.ground.wording import in_english, say
from curation.records.documents.changes import Change, Step
from curation.records.documents.record_types import RecordType, record_types
from curation.records.documents.shapes import Path
from curation.records.writing import permissions
from curation.records.writing.batch_planning import KeyTaken
from curation.records.writing.bulk_writer import Writer, lock_records
from curation.records.writing.planning import Plan
from curation.records.writing.report import Conflict, Note, Outcome, Report
from curation.records.writing.submission import Intent, Submission
from curation.records.writing.unchanged_rows import NeedReading

# After this many lost races, a writer waits for the others and goes alone, so it cannot lose.
_RACES = 2


class Adviser(Protocol):
    """Adds warnings to a dry run. It is not asked when changes are applied."""

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None: ...

    def advice(self) -> Iterable[tuple[Change, Path, str]]: ...


class Proposer(Protocol):
    """Keeps a plan for review, in place of writing it."""

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None: ...

    def finish(self) -> int | None:
        """The number of the proposal, or None if no step alters anything."""


_adviser_factories: list[Callable[[Intent], Adviser]] = []
_make_proposer: Callable[[Plan], Proposer]


def register_adviser(factory: Callable[[Intent], Adviser]) -> None:
    _adviser_factories.append(factory)


def set_proposer(factory: Callable[[Plan], Proposer]) -> None:
    global _make_proposer
    _make_proposer = factory


@in_english()
def plan(changes: Submission | Iterable[Change], intent: Intent) -> Report:
    """A dry run. Even when it refuses, its report says what the sound rows would do."""
    report = _on_all_that_matters(changes, intent, _preview)
    report.columns = changes.columns if isinstance(changes, Submission) else []
    return report


@in_english()
def apply(changes: Submission | Iterable[Change], intent: Intent) -> Report:
    """Stores the changes as one changeset, or stores nothing.

    Refuses on any error or conflict, unless `intent.skip_invalid` lets it leave those rows out.
    The changes of an author who may only propose are stored as a proposal.
    """
    report = _on_all_that_matters(changes, intent, _store)
    if isinstance(changes, Submission):
        report.columns = changes.columns
        for then in () if report.refused else changes.afterwards:
            then(report)
    if report.refused:
        return Report(
            Outcome.REFUSED,
            errors=report.errors,
            conflicts=report.conflicts,
            warnings=report.warnings,
            columns=report.columns,
        )
    return report


def _on_all_that_matters(
    changes: Submission | Iterable[Change],
    intent: Intent,
    run: Callable[[Submission, Intent], Report],
) -> Report:
    submission = changes if isinstance(changes, Submission) else Submission(changes)
    try:
        return _within_rights(submission, intent, run)
    except NeedReading:
        assert submission.read_in_full
        return _within_rights(submission.read_in_full(), intent, run)


def _within_rights(
    submission: Submission, intent: Intent, run: Callable[[Submission, Intent], Report]
) -> Report:
    if reason := permissions.channel_refusal(intent):
        return Report(Outcome.REFUSED, errors=[Note(None, None, None, reason)])
    touched = [found for found in record_types() if submission.keys.get(found.kind)]
    if permissions.must_propose(intent, touched):
        return _skipping_invalid(submission, permissions.Proposing(**vars(intent)), run)
    if intent.draft or permissions.may_publish(intent):
        return _skipping_invalid(submission, intent, run)
    report = _skipping_invalid(submission, replace(intent, draft=True), run)
    if intent.publish:
        message = say("Nothing is published, since your role does not allow it. Ask an editor.")
        report.warnings.append(Note(None, None, None, message))
    elif report.actions["created"]:
        message = say("The new records are drafts until an editor publishes them.")
        report.warnings.append(Note(None, None, None, message))
    return report


def _skipping_invalid(
    submission: Submission, intent: Intent, run: Callable[[Submission, Intent], Report]
) -> Report:
    errors: list[Note] = []
    conflicts: list[Conflict] = []
    # Leaving a row out may strand the rows that refer to it, so go round until none is left.
    while (report := run(submission, intent)).refused and intent.skip_invalid:
        rows = {note[:2] for note in report.errors} | {found[:2] for found in report.conflicts}
        rest = submission.without_rows(rows)
        if len(rest) == len(submission) or _concern_whole_files(rows, submission):
            break
        errors += report.errors[len(submission.errors) :]
        conflicts += report.conflicts
        submission = rest
    report.errors[len(submission.errors) : len(submission.errors)] = errors
    report.conflicts[:0] = conflicts
    files = list(intent.files)
    for notes in (report.errors, report.warnings, report.conflicts):
        notes.sort(key=lambda n: (files.index(n.file) if n.file in files else -1, n.row or 0))
    return report


def _concern_whole_files(rows: set[tuple[str | None, int | None]], submission: Submission) -> bool:
    """A problem with no row is a whole file's, unless it names a change that came from no file."""
    rowless = {(file, row) for file, row in rows if row is None}
    named = (change.where[:2] for change in submission.changes() if change.where.file)
    return bool(rowless and rowless.difference(named))


def _preview(submission: Submission, intent: Intent) -> Report:
    while True:
        try:
            planned = Plan(submission, intent)
            advisers = [factory(intent) for factory in _adviser_factories]
            with pipelined(len(submission)):
                for record_type, steps in planned.batches(say("Checking")):
                    for adviser in advisers:
                        adviser.planned(record_type, steps)
        except KeyTaken:
            continue
        for advice in (advice for adviser in advisers for advice in adviser.advice()):
            planned.reporter.warn(*advice)
        planned.reporter.report.status = Outcome.REFUSED if _fails(planned) else Outcome.PREVIEWED
        return planned.reporter.report


def _store(submission: Submission, intent: Intent) -> Report:
    if not isinstance(intent, permissions.Proposing):
        return _write(submission, intent)
    while True:
        with suppress(KeyTaken):
            return _propose(submission, intent)


@transaction.atomic
def _propose(submission: Submission, intent: Intent) -> Report:
    locks.lock_names(f"file {digest}" for digest in intent.files.values())
    planned = Plan(submission, intent)
    proposer, report = _make_proposer(planned), planned.reporter.report
    for record_type, steps in planned.batches(say("Checking")):
        if not planned.reporter.problems:
            proposer.planned(record_type, steps)
    if not _fails(planned):
        report.proposal = proposer.finish()
    if _fails(planned):
        transaction.set_rollback(True)
        report.status = Outcome.REFUSED
    else:
        report.status = Outcome.PROPOSED if report.proposal else Outcome.APPLIED
    return report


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
    writer, report = Writer(intent), planned.reporter.report
    failed = _fails(planned)
    with pipelined(len(submission)):
        for record_type, steps in planned.batches(say("Checking") if failed else say("Writing")):
            if not failed and not planned.reporter.problems:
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
    return bool(planned.reporter.problems or (from_reading and not skippable))
