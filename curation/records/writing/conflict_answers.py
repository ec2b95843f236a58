"""Answers to the conflicts of one plan, put to the next."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from curation.records.documents.changes import Resolution
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Path
from curation.records.writing.identities import Identities
from curation.records.writing.report import Conflict
from curation.records.writing.submission import Submission


class Answer(NamedTuple):
    """Plain JSON, so that it can be stored. It lapses if the stored value changes again."""

    file: str | None
    row: int | None
    kind: str
    key: str
    path: Sequence[str]
    current: Any
    value: Any

    @classmethod
    def to(cls, conflict: Conflict, value: Any) -> "Answer":
        return cls(
            *conflict[:2], conflict.kind, conflict.key, conflict.path, conflict.current, value
        )


def answered(submission: Submission, answers: Iterable[Answer]) -> Submission:
    """The submission with these answers on its changes. Of two for one field, the later counts."""
    resolutions: dict[tuple[Any, ...], dict[Path, Resolution]] = defaultdict(dict)
    for answer in answers:
        resolutions[answer[:4]][tuple(answer.path)] = Resolution(answer.current, answer.value)
    if not resolutions:
        return submission
    if submission.read_in_full and submission.unchanged and submission.unchanged.entries:
        submission = submission.read_in_full()
    identities, result = Identities(submission), Submission()
    for change in submission.changes():
        key = identities.key_for(record_type(change.kind), change.key, change.literal)
        given = resolutions.get((*change.where[:2], change.kind, key))
        result.add(
            replace(change, resolutions={**change.resolutions, **given}) if given else change
        )
    result.columns, result.afterwards = submission.columns, submission.afterwards
    result.errors, result.warnings = submission.errors, submission.warnings
    result.skipped, result.is_incomplete = submission.skipped, submission.is_incomplete
    result.always_read = submission.always_read
    return result
