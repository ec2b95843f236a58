"""All that is settled about a table before it is read: from options, memory, and then guesses."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

from curation.ground.positions import LATITUDE_FIRST, LONGITUDE_FIRST
from curation.ground.projections import coordinate_system
from curation.ground.text import is_language_tag, quoted, suggestion
from curation.ground.wording import all_of, say, series, with_flag
from curation.records.writing.submission import Submission
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.exchange.sheets import REJECTION_HEADER, Sheet, header_key, header_names
from curation.services.files import Layer, ReadError, Table, column_letters
from curation.services.files.inputs import stem_of
from curation.services.mapping import guessing
from curation.services.mapping.common_fields import AUTHORITIES
from curation.services.mapping.fields import (
    PRIVATE,
    PUBLIC,
    SEPARATORS,
    Column,
    Context,
    Target,
    targets,
)
from curation.services.mapping.header_rows import Row, header_of
from curation.services.mapping.models import RememberedMapping

SETTINGS = {
    "split": SEPARATORS | {"none": say("nothing: each cell is one value")},
    "authority": {
        name: name.capitalize() if len(name) > 4 else name.upper() for name in AUTHORITIES
    },
    "order": {
        LATITUDE_FIRST: say("latitude, then longitude"),
        LONGITUDE_FIRST: say("longitude, then latitude"),
    },
    "o": {"west": say("west (ovest, ouest, oeste)"), "east": say("east (Ost)")},
    "unit": {"year": "years", "century": "centuries"},
    "m": {"male": "male", "female": say("female (mujer)")},
}
"""The values of each setting of a column, but for `language`."""

_SAMPLE_ROWS = 300
_SAMPLE_CHARACTERS = 2**22


@dataclass(eq=False)
class Survey:
    table: Table
    options: ReadOptions
    source: str
    remembered: RememberedMapping | None = None
    target: Target | None = None
    is_feature_file: bool = False
    """GeoJSON, whose properties are public unless the user says otherwise."""
    questions: list[str] = field(default_factory=list)
    """Until these are answered it cannot be read."""

    @cached_property
    def top(self) -> list[Row]:
        rows: list[Row] = []
        size = 0
        with suppress(ReadError):  # The whole reading reports it.
            for row in islice(self.table.rows(), _SAMPLE_ROWS):
                rows.append(row)
                if (size := size + sum(map(len, row[1]))) > _SAMPLE_CHARACTERS:
                    break
        return rows or [(1, [])]

    @property
    def estimated_rows(self) -> int:
        return self.table.estimated_rows

    @property
    def is_layer(self) -> bool:
        return isinstance(self.table, Layer) or self.is_feature_file

    @cached_property
    def header_row(self) -> int:
        if self.is_layer:
            return 0
        return header_of(self.top) if self.options.header_row is None else self.options.header_row

    @cached_property
    def samples(self) -> list[Row]:
        headings = dict(self.top).get(self.header_row)
        return [row for row in self.top if row[0] > self.header_row and row[1] != headings]

    @cached_property
    def columns(self) -> list[Column]:
        headings = dict(self.top).get(self.header_row, [])
        width = max([len(headings), *(len(cells) for _, cells in self.samples)])
        if headings and self.table.width:  # A longer line has a delimiter that should be quoted.
            width = max(len(headings), min(width, self.table.width))
        headings = headings + [""] * (width - len(headings))
        letters = list(map(column_letters, range(width)))
        headers = header_names(headings) if any(headings) else letters
        return [
            Column(i, header, headings[i], [c[i] for _, c in self.samples if c[i:] and c[i]])
            for i, header in enumerate(headers)
        ]

    @property
    def is_part(self) -> bool:
        """Whether it is a file of rejected rows."""
        return any(header_key(c.heading) == header_key(REJECTION_HEADER) for c in self.columns[:1])

    @property
    def own_columns(self) -> list[Column]:
        return self.columns[self.is_part :]

    @cached_property
    def sheet(self) -> Sheet:
        """With each column under its own header, as `settled_dates` reads it."""
        names = [column.header for column in self.columns]
        headings = dict(self.top).get(self.header_row, [])
        padded = headings + [""] * (len(names) - len(headings)) if headings else names
        return Sheet(self.table, self.header_row, padded, names, {}, {}, {})

    @property
    def crs(self) -> str:
        return self.options.crs or self.table.crs or self._recalled("crs") or ""

    @property
    def date_order(self) -> str | None:
        return self.options.date_order or self._recalled("date_order")

    @property
    def keeps_misfits(self) -> bool:
        chosen = self.options.keep_misfits
        return bool(self._recalled("keep_misfits") if chosen is None else chosen)

    @property
    def terms(self) -> dict[str, dict[str, str]]:
        earlier, given = self._recalled("terms") or {}, self.options.terms
        return {
            name: {**earlier.get(name, {}), **given.get(name, {})} for name in {*earlier, *given}
        }

    @property
    def needs_a_look(self) -> bool:
        known = self.remembered.columns if self.remembered else {}
        is_new = any(column.header not in known for column in self.own_columns)
        return (is_new or bool(self.questions)) and not self.options.left_out

    def context(self, reading: Reading | None = None) -> Context:
        """With no `reading`, what it would report goes nowhere."""
        if reading is None:
            reading = Reading(self.options, Submission())
            reading.adds_terms = True
        system = None
        with suppress(ValueError):  # It is among the questions.
            system = coordinate_system(self.crs)
        return Context(reading, system, self.terms)

    def settle(self) -> "Survey":
        kind = self.options.kind or (self.remembered.kind if self.remembered else "")
        context = self.context()
        for target in [targets()[kind]] if kind in targets() else targets().values():
            if self.is_layer and not kind and target.kind != "place":
                continue
            faults = self._map(target, context)
            if kind or self.is_layer or guessing.is_of_kind(self.columns):
                self.target = target
                self.questions = faults + self._questions(target, context)
                break
        else:
            self.questions = [
                say(
                    "The columns {listed} do not show whether these are places, people or works. "
                    "Choose the kind of record (--as place, --as person or --as work).",
                    listed=self._listed(),
                )
            ]
        if not self.header_row and not self.is_layer and self.options.header_row is None:
            self.questions = [
                say(
                    "This table has no header row: its first row looks like a record. Add a row of "
                    "headings, or have its columns called A, B, C (--no-header)."
                )
            ]
        return self

    def _map(self, target: Target, context: Context) -> list[str]:
        given = {header_key(theirs): ours for theirs, ours in self.options.mapping.items()}
        known = self.remembered.columns if self.remembered else {}
        faults, open_ones = [], []
        for column in self.own_columns:
            column.is_public, column.is_confirmed = self.is_feature_file, False
            chosen = self.options.mapping.get(column.header) or given.get(header_key(column.header))
            try:
                if chosen:
                    _choose(target, column, chosen, say("You chose it."))
                    column.is_confirmed = True
                    continue
            except ValueError as error:
                faults += (
                    [] if self.is_feature_file else [series(": ", [quoted(column.header), error])]
                )
            column.field = None
            open_ones.append(column)
        taken = {c.field for c in self.columns if c.field and not c.field.many_columns}
        for column in [column for column in open_ones if column.header in known]:
            spelled, column.is_confirmed = known[column.header]
            with suppress(ValueError):
                _choose(
                    target,
                    column,
                    spelled,
                    say("As in the last import of {source}.", source=quoted(self.source)),
                )
                if column.field in taken:
                    guessing.assign(column, None, say("Another column is that now."))
                open_ones.remove(column)
        guessing.guess(target, self.own_columns, open_ones, context)
        return faults

    def _questions(self, target: Target, context: Context) -> list[str]:
        questions = []
        try:
            coordinate_system(self.crs)
        except ValueError as error:
            questions.append(with_flag(error, "--crs"))
        for own in target.fields:
            headers = [quoted(c.header) for c in self.columns if c.field is own]
            if headers[1:] and not own.many_columns:
                questions.append(
                    say(
                        "{headers} are both read as {label}. Choose one (--map).",
                        headers=all_of(headers),
                        label=quoted(own.label),
                    )
                )
        if not (self.is_layer or guessing.has_title(target, self.columns)):
            questions.append(
                say(
                    "Which of {listed} holds the name of each record? Choose the column that is "
                    "the title (--map 'THEIRS=title').",
                    listed=self._listed(),
                )
            )
        for name in self.options.defaults if not self.is_feature_file else ():
            if not target.field(name):
                hint = suggestion(name, [own.name for own in target.fields])
                questions.append(
                    say(
                        "{name} is no field to fill (--default).{hint}",
                        name=quoted(name),
                        hint=hint,
                    )
                )
        return questions or list(filter(None, [target.question(self.columns, context)]))

    def _recalled(self, name: str) -> Any:
        return self.remembered.options.get(name) if self.remembered else None

    def _listed(self) -> str:
        return quoted(", ".join(column.header for column in self.own_columns), 150)

    def with_memory(self, remembered: RememberedMapping) -> "Survey":
        other = replace(self, remembered=remembered, source=remembered.source, questions=[])
        other.top, other.header_row = self.top, self.header_row
        if not (self.header_row or remembered.options["has_header"]):
            other.options = replace(self.options, header_row=0)
        return other


def source_of(table: Table, options: ReadOptions) -> str:
    return options.source or stem_of(table.file).removesuffix("-rejected")[:100]


def _choose(target: Target, column: Column, spelled: str, why: str) -> None:
    name, *pairs = spelled.split() or [""]
    own = target.field(name.lower())
    if not own and name not in (PRIVATE, PUBLIC):
        names: Sequence[str] = [*(found.name for found in target.fields), PRIVATE, PUBLIC]
        hint = suggestion(name, names) or say(" They are: {names}.", names=", ".join(names))
        raise ValueError(
            say(
                "{name} is not a field of {label} (--map).{hint}",
                name=quoted(name),
                label=target.label,
                hint=hint,
            )
        )
    settings = {key: value for key, _, value in (pair.partition(":") for pair in pairs)}
    for key, value in settings.items():
        is_valid = not value or value in SETTINGS.get(key, ())
        if (
            not own
            or key not in own.settings
            or not (is_valid or (key == "language" and is_language_tag(value)))
        ):
            raise ValueError(
                say(
                    "{value} is no setting of {name} (--map).",
                    value=quoted(f"{key}:{value}"),
                    name=name,
                )
            )
    guessing.assign(column, own, why)
    column.settings = {key: value for key, value in (column.settings | settings).items() if value}
    column.is_public = column.is_public if own else name == PUBLIC


def survey_in(outcome: object) -> Survey | None:
    """Of what `recognise` gave or raised, if the file is one's own."""
    source = getattr(outcome, "source", None)
    found = getattr(source, "survey", source)
    return found if isinstance(found, Survey) else None
