"""Which field a column is, from its heading and its values. A wrong guess is worse than none."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from curation.ground.dates.figures import in_order, needs_order
from curation.ground.positions import UnclearHemisphere
from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.services.mapping.common_fields import is_wordy, most
from curation.services.mapping.fields import Column, Context, Field, Target
from curation.services.mapping.headings import (
    Match,
    language_in,
    matching,
    without_language,
    words_of,
)

_NAME_WORD = re.compile("name|nom|label|topon")
_CELLS_TRIED = 60
_LEAST_FITTING = 0.5
_ROWS_TO_TELL = 3


class _Claim(NamedTuple):
    match: Match
    column: Column
    field: Field
    why: str


def assign(column: Column, field: Field | None, why: str) -> None:
    column.field, column.why = field, why
    column.settings = field.settle(column) if field and field.settle else {}


def guess(
    target: Target, columns: Sequence[Column], open_ones: Sequence[Column], context: Context
) -> None:
    """Gives fields to the `open_ones`, beside those that the other columns have."""
    for column in open_ones:
        assign(column, None, say("Nothing shows what it is."))
    claims = [claim for column in open_ones for claim in _claims(target, column, context)]
    names = target.field("names")
    for _, column, field, why in sorted(claims, key=lambda c: (not c.column.samples, c.match)):
        holder = next((other for other in columns if other.field is field), None)
        if column.field:
            continue
        if not holder or field.many_columns:
            assign(column, field, why)
        elif field.name == "title" and _is_distinct(column) and _speaks_of_names(column):
            assign(
                column,
                names,
                say("{why} {header} is the title.", why=why, header=quoted(holder.header)),
            )
        else:
            column.why = say("{header} is that already.", header=quoted(holder.header))
    target.adjust(columns)
    if not has_title(target, columns):
        _guess_title(target, open_ones)


def has_title(target: Target, columns: Sequence[Column]) -> bool:
    return any(column.choice in target.title_fields for column in columns)


def is_of_kind(columns: Sequence[Column]) -> bool:
    for column in columns:
        if column.field and column.field.tells_kind:
            sure = replace(column.field, vague_headings="")
            is_vague = matching(column.heading, column.field) and not matching(column.heading, sure)
            if column.is_confirmed or not is_vague or (sure.recognises and sure.recognises(column)):
                return True
    return False


def known_headings(cells: Sequence[str], among: Sequence[Target]) -> int:
    fields = [field for target in among for field in target.fields]
    return sum(any(matching(cell, field) for field in fields) for cell in set(cells) if cell)


def _claims(target: Target, column: Column, context: Context) -> list[_Claim]:
    claims = []
    for field in target.fields:
        match, why = matching(column.heading, field), say("Its heading says so.")
        if not match and field.name in ("title", "names"):
            bare = without_language(column.heading)
            if bare != column.heading and (match := matching(bare or "name", field)):
                match = match._replace(liberties=match.liberties + 5)
        if field.recognises and (shown := field.recognises(column)):
            match, why = Match(-1, 0), shown
        if not match:
            continue
        # Under "Longitude", each cell that cannot be read deserves its warning.
        is_plain = fold(column.heading) in field.keywords
        if is_plain or _fits(column, field, context):
            claims.append(_Claim(match, column, field, why))
        else:
            column.why = say(
                "Its heading suggests {label}, but its values do not.", label=quoted(field.label)
            )
    return claims


def _fits(column: Column, field: Field, context: Context) -> bool:
    trial = replace(column)
    assign(trial, field, "")
    if field.doubts and field.doubts(trial):
        return False
    if field.awaits_answer and field.awaits_answer(trial):
        return True
    cells, misfits = trial.values[:_CELLS_TRIED], 0
    for cell in cells:
        try:
            trial.read(
                in_order(cell, "dmy") if field.is_date and needs_order(cell) else cell, context
            )
        except UnclearHemisphere:
            pass  # It is asked.
        except ValueError:
            misfits += 1
    return misfits <= len(cells) * (1 - _LEAST_FITTING)


def _speaks_of_names(column: Column) -> bool:
    """Beside a name, "Place" or "Author" may well be something else."""
    return bool(_NAME_WORD.search(fold(column.heading)) or language_in(column.heading))


def _is_distinct(column: Column) -> bool:
    return len(set(column.values)) >= 0.7 * len(column.values)


def _guess_title(target: Target, open_ones: Sequence[Column]) -> None:
    title = target.field("title")
    assert title
    wordy = [
        column
        for column in open_ones
        if column.choice in ("private", "public", "names", "parent")
        and most(column, lambda cell: is_wordy(cell) and len(cell) < 120)
        and _is_distinct(column)
    ]
    named = [
        c for c in wordy if c.choice == "names" or title.ranks.keys() & set(words_of(c.heading))
    ]
    if len(named) == 1 or (named and all(column.field for column in named)):
        assign(named[0], title, say("No other heading speaks of a name."))
    elif wordy and not wordy[0].heading:
        assign(wordy[0], title, say("It is the first column of different names."))
    elif len(wordy) == 1 and (wordy[0].index == 0 or len(wordy[0].values) >= _ROWS_TO_TELL):
        assign(wordy[0], title, say("It is the only column of different names."))
