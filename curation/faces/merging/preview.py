"""A merge made ready to show."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from curation.ground.wording import capitalised, series
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Shape
from curation.records.writing.report import Note, Report
from curation.services.describing import Describer
from curation.services.merging.choices import Choice, Take
from curation.services.merging.merger import Merger

MOST_REFERRERS = 20
ANSWER_PREFIX = "take:"


class Option(NamedTuple):
    take: Take
    lines: list[str]
    is_taken: bool


class Question(NamedTuple):
    name: str
    label: str
    options: list[Option]


def preview_context(merger: Merger, report: Report) -> dict[str, Any]:
    pair = merger.pair
    own = (e for e in report.records if (e.type, e.key) == (pair.type.kind, pair.survivor.key))
    referrers = [r for r in merger.redirections if r.document["status"] != Status.WITHDRAWN]
    return {
        "questions": list(_questions(merger)),
        "problems": [_in_words(note) for note in report.errors],
        "differences": [found for entry in own for found in entry.differences],
        "moves": [m for m in merger.moves if m.copy.document["status"] != Status.WITHDRAWN],
        "referrers": referrers[:MOST_REFERRERS],
        "more_referrers": len(referrers[MOST_REFERRERS:]),
    }


def _questions(merger: Merger) -> Iterator[Question]:
    pair, describer = merger.pair, Describer()
    shape = pair.type.shape
    describer.expect(shape, [pair.survivor.document, pair.duplicate.document])
    for choice in merger.choices:
        taken = choice.taken(merger.answers)
        options = [
            Option(take, list(_lines(shape, choice, take, describer)), take == taken)
            for take in choice.options
        ]
        yield Question(ANSWER_PREFIX + choice.name, shape.label(choice.paths[0]), options)


def _lines(shape: Shape, choice: Choice, take: Take, describer: Describer) -> Iterator[str]:
    for path, value in zip(choice.paths, choice.options[take], strict=True):
        label = "" if path == choice.paths[0] else shape.label(path) + ": "
        yield from (label + item for item in describer.items(shape, path, value))


def _in_words(note: Note) -> str:
    if not note.file:
        return note.message
    shape = record_type(note.file.partition(" ")[0]).shape
    is_field = note.path and note.path[0] in shape.blank
    where = series(", ", [note.file, shape.label(note.path)]) if is_field else note.file
    return series(": ", [capitalised(where), note.message])
