"""Writing up what a plan comes across."""

from collections import Counter

from rapidfuzz import fuzz

from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents.changes import Change, Fault, SourceSnapshot, Step, Where
from curation.records.documents.diff import Difference, differences
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document, Path
from curation.records.documents.three_way_merge import Clash
from curation.records.writing.report import Conflict, Entry, Note, Report
from curation.records.writing.submission import Intent, Submission

# Titles that are at least this alike, out of 100, are taken for a correction of one another.
_SAME_TITLE = 80


class ReportWriter:
    def __init__(self, submission: Submission, intent: Intent) -> None:
        self.intent = intent
        self.report = Report(
            errors=list(submission.errors),
            warnings=list(submission.warnings),
            skipped=submission.skipped,
        )
        if unchanged := submission.unchanged:
            self.report.records = unchanged.entries.copy()
            self.report.actions += Counter(unchanged=len(unchanged.entries))
        self.problems = 0
        """How many errors and conflicts the plan has added to those found in reading."""
        self._drafts_left = 0
        self._left_standing: dict[str | None, Counter[str]] = {}
        self._titles: dict[str | None, Counter[bool]] = {}

    def error(self, change: Change, fault: Fault) -> None:
        self.report.errors.append(_note(change.where, fault.path, fault.message))
        self.problems += 1

    def refuse_file(self, file: str | None, message: str) -> None:
        note = Note(file, None, None, message)
        if note not in self.report.errors[-20:]:
            self.report.errors.append(note)
        self.problems += 1

    def warn(self, change: Change, path: Path, message: str) -> None:
        self.report.warnings.append(_note(change.where, path, message))

    def warn_at(self, where: Where, doubt: Fault) -> None:
        self.report.warnings.append(_note(where, *doubt))

    def skip(self, change: Change, reason: str) -> None:
        self.warn(change, ("id",), reason)
        self.report.skipped += 1

    def leave_draft(self, change: Change, reason: str) -> None:
        self.warn(change, (), say("This stays a draft. {reason}", reason=reason))
        self._drafts_left += 1

    def conflict(self, change: Change, clash: Clash) -> None:
        where, (path, *values) = change.where, clash
        self.report.conflicts.append(
            Conflict._make([*where[:2], where.column(path), *values, change.kind, change.key, path])
        )
        self.problems += 1

    def compare(
        self, change: Change, base: Document, current: Document, last: SourceSnapshot | None
    ) -> None:
        """Counts the signs that a file does not mean what it will do."""
        file = change.where.file
        standing = left_standing(change, current)
        if standing and base is not current:
            standing = [header for header in left_standing(change, base) if header in standing]
        if standing:
            self._left_standing.setdefault(file, Counter()).update(standing)
        unnamed = change.origin and not change.origin.source and change.base_version is None
        if unnamed and last and not last.undone and "title" in change.values:
            old, new = last.document["title"], change.values["title"]
            alike = old == new or fuzz.token_set_ratio(fold(old), fold(str(new))) >= _SAME_TITLE
            self._titles.setdefault(file, Counter())[alike] += 1

    def enter(self, record_type: RecordType, step: Step) -> None:
        found: tuple[Difference, ...] = ()
        if self.intent.with_differences and step.alters:
            before = step.before.document if step.before else None
            found = tuple(differences(record_type.shape, before, step.document))
        where, action = step.change.where, step.action
        self.report.actions[action] += 1
        self.report.records.append(
            Entry(
                where.file,
                where.row,
                record_type.kind,
                record_type.local_id(step.key),
                action,
                step.version,
                step.key,
                record_type.label(step.key, step.document),
                found,
            )
        )

    def conclude(self) -> None:
        if self._drafts_left > 1:
            message = say(
                "{drafts_left:,} of the {total:,} stay drafts.",
                drafts_left=self._drafts_left,
                total=self.report.actions.total(),
            )
            self.report.warnings.append(Note(None, None, None, message))
        for file, columns in self._left_standing.items():
            message = say(
                "Empty cells left {total:,} stored value(s) as they are, in {columns}. To empty a "
                "value, write [clear] in its cell.",
                total=columns.total(),
                columns=", ".join(columns),
            )
            only_column = next(iter(columns)) if len(columns) == 1 else None
            self.report.warnings.append(Note(file, None, only_column, message))
        for file, alike in self._titles.items():
            if alike[False] > alike[True] and not self.intent.again:
                self.refuse_file(
                    file,
                    say(
                        "{alike:,} of the {total:,} ids that this file shares with earlier ones "
                        "have another title there, so it seems to come from another project. Name "
                        "its source (--source), or import it again if they are the same records "
                        "(--again).",
                        alike=alike[False],
                        total=alike.total(),
                    ),
                )


def left_standing(change: Change, document: Document) -> list[str]:
    if callable(change.left_empty):
        return list(change.left_empty(document))
    return [str(change.where.column((name,))) for name in change.left_empty if document.get(name)]


def _note(where: Where, path: Path, message: str) -> Note:
    return Note(where.file, where.row, where.column(path), message, path)
