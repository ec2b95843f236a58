"""Conflicts as questions on a form, and the answers as resolutions."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import orjson
from django.http import QueryDict

from curation.editing.describing import Describer
from curation.history.changes import Change, Resolution
from curation.history.record_types import record_type
from curation.history.report import Conflict

CHOICES = ("current", "proposed")


class Question(NamedTuple):
    name: str
    label: str
    base: str
    current: str
    proposed: str
    answer: str


def question_name(conflict: Conflict) -> str:
    """It depends on the stored value, so an answer lapses if that changes again."""
    facts = [conflict.kind, conflict.key, conflict.path, conflict.current]
    digest = hashlib.blake2b(orjson.dumps(facts, option=orjson.OPT_SORT_KEYS), digest_size=8)
    return f"conflict-{digest.hexdigest()}"


def questions(
    conflicts: Iterable[Conflict], data: QueryDict, describer: Describer
) -> list[Question]:
    return [_question(conflict, data, describer) for conflict in conflicts]


def resolve(changes: Sequence[Change], conflicts: Iterable[Conflict], data: QueryDict) -> bool:
    """Gives the changes the answers that were posted. False if there were none."""
    by_row, answered = {change.where[:2]: change for change in changes}, False
    for conflict in conflicts:
        if (answer := data.get(question_name(conflict))) in CHOICES:
            resolution = Resolution(conflict.current, getattr(conflict, str(answer)))
            change = by_row[conflict.file, conflict.row]
            change.resolutions = {**change.resolutions, conflict.path: resolution}
            answered = True
    return answered


def _question(conflict: Conflict, data: QueryDict, describer: Describer) -> Question:
    own, name = record_type(conflict.kind), question_name(conflict)
    label = own.shape.label(conflict.path)
    if own.owner_field:
        label = f"{label} of {own.kind} {own.local_id(conflict.key)}"
    base, current, proposed = (
        describer.text(own.shape, conflict.path, value)
        for value in (conflict.base, conflict.current, conflict.proposed)
    )
    return Question(name, label, base, current, proposed, str(data.get(name, "")))
