"""The rows of a surveyed table, as the values of its target's fields."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say, with_flag
from curation.records.documents.changes import Origin, Where
from curation.records.writing.report import ColumnNote
from curation.services.exchange.date_columns import settled_dates
from curation.services.exchange.formats import Reading
from curation.services.exchange.widgets import CLEAR
from curation.services.files.inputs import stem_of
from curation.services.mapping.common_fields import Tagged
from curation.services.mapping.fields import Column, OwnRow
from curation.services.mapping.guessing import assign
from curation.services.mapping.identities import Identities, Place
from curation.services.mapping.memory import remember
from curation.services.mapping.surveying import Survey, source_of

_MOST_REMEMBERED = 10_000


class RowReader:
    def __init__(self, survey: Survey, reading: Reading) -> None:
        assert survey.target
        self.survey, self.target, self.reading = survey, survey.target, reading
        self.context = survey.context(reading)
        self.columns = {column.header: column for column in survey.own_columns}
        self.headers = {column.choice: column.header for column in reversed(survey.own_columns)}
        renamed = self.target.attributes.items()
        self.attributes = self.headers | {
            a: self.headers[f] for f, a in renamed if f in self.headers
        }
        self.defaults = {
            name: self._default(name, cell) for name, cell in survey.options.defaults.items()
        }
        self.untitled = 0
        self._known: dict[tuple[str, str], list[Any]] = {}

    def announce(self) -> None:
        """Reports how the table is read, and has that remembered if the import goes through."""
        survey, file = self.survey, self.survey.table.file
        notes = [
            ColumnNote(
                file, c.header, c.choice if c.field else None, c.why, c.spelled, self.target.kind
            )
            for c in survey.own_columns
        ]
        self.reading.note_columns(notes, partial(remember, survey))
        if survey.source != source_of(survey.table, survey.options):
            message = say(
                "This has the columns and records of {source}, so it is read as a later version of "
                "that. If it is not, name its source (--source).",
                source=quoted(survey.source),
            )
            self.reading.warn(Where(file), None, message)

    def rows(self, identities: Identities) -> Iterator[OwnRow]:
        dates = [header for header, c in self.columns.items() if c.field and c.field.is_date]
        order = self.survey.date_order
        for found in settled_dates(self.survey.sheet, dates, self.reading, order=order):
            where = Where(found.where.file, found.where.row, self.attributes)
            if row := self.identified(where, found.cells, identities):
                yield row
            else:
                self.reading.skip()
        self.conclude()

    def identified(
        self,
        where: Where,
        cells: Mapping[str, str],
        identities: Identities,
        *,
        has_id: bool = False,
    ) -> OwnRow | None:
        """`has_id` if the caller knows which record it is."""
        place: Place = (where.file or "", where.row or 0)
        if place in identities.totals:
            self.reading.warn(
                where, None, say("This last row looks like totals, so it is not read.")
            )
            return None
        if not has_id and (first := identities.repeats.get(place)):
            self.reading.warn(where, None, say("This repeats row {first}.", first=first[1]))
            return None
        if not (
            row := self.row(where, cells, Origin(identities.source, identities.ids.get(place, "")))
        ):
            return None
        if not has_id and (first := identities.sharing.get(place)):
            column = self.columns[self.headers["id"]]
            message = say(
                "{given_id} is also the id of row {first}, which differs.",
                given_id=quoted(row.given_id),
                first=first[1],
            )
            if self._is_strict(column):
                self.reading.error(
                    where, column.header, say("{message} Give each its own id.", message=message)
                )
                return None
            self.reading.warn(
                where, column.header, say("{message} Both are kept.", message=message)
            )
        return row

    def row(self, where: Where, cells: Mapping[str, str], origin: Origin) -> OwnRow | None:
        """None if it has errors, which are reported."""
        row = OwnRow(where, {}, {}, {}, origin)
        values, misfits = row.values, []
        for header, cell in cells.items():
            if (column := self.columns.get(header)) is None:
                continue
            is_clear = cell[0] == "[" and cell.lower() == CLEAR
            if column.field is None:
                (row.public if column.is_public else row.private)[header] = (
                    "" if is_clear else str(cell)
                )
                continue
            try:
                found = [] if is_clear else self._read(column, cell)
            except ValueError as error:
                misfits.append((column, str(error)))
                continue
            if found or is_clear:
                values[column.field.name] = values.get(column.field.name, []) + found
        for name, default in self.defaults.items():
            values.setdefault(name, default)
        for name, message in self.target.faults(values, self.context):
            misfits.append((self.columns[self.headers[name]], "" if misfits else message))
        if not self._keep(row, misfits, cells) or not self._entitle(row):
            return None
        row.given_id = row.first("id")
        if "source" not in values and not self.survey.is_feature_file:
            row.default_source = self.survey.source
        return row

    def conclude(self) -> None:
        if self.untitled:
            message = say(
                "{untitled:,} feature(s) have no name. Each is called after the layer, with its "
                "number.",
                untitled=self.untitled,
            )
            self.reading.warn(Where(self.survey.table.file), None, message)

    def _read(self, column: Column, cell: str) -> list[Any]:
        assert column.field
        # A number or a date in a workbook equals its text, yet may read differently.
        if column.field.is_text or column.field.tells_namesakes or type(cell) is not str:
            return column.read(cell, self.context)
        if (found := self._known.get((column.header, cell))) is None:
            found = column.read(cell, self.context)
            if len(self._known) < _MOST_REMEMBERED:
                self._known[column.header, cell] = found
        return found

    def _is_strict(self, column: Column) -> bool:
        # A feature without its geometry would be lost from the map, with only a warning.
        is_shape = self.survey.is_layer and column is self.survey.columns[-1]
        return is_shape or (column.is_confirmed and not self.survey.keeps_misfits)

    def _keep(
        self, row: OwnRow, misfits: list[tuple[Column, str]], cells: Mapping[str, str]
    ) -> bool:
        is_sound = True
        for column, message in misfits:
            kept = row.public if column.is_public else row.private
            kept[column.header] = str(cells.get(column.header, ""))
            if message and self._is_strict(column):
                self.reading.error(row.where, column.header, message)
                is_sound = False
            elif message:
                self.reading.warn(
                    row.where,
                    column.header,
                    say("{message} The cell is kept as text.", message=message),
                )
        return is_sound

    def _entitle(self, row: OwnRow) -> bool:
        if row.values.get("title"):
            return True
        parts = [str(row.first(name)) for name in self.target.title_fields[1:]]
        if not (title := " ".join(filter(None, parts))) and self.survey.is_layer:
            self.untitled += 1
            title = f"{self.survey.table.sheet or stem_of(self.survey.table.file)} {row.where.row}"
        if not title:
            header = next(filter(None, map(self.headers.get, self.target.title_fields)))
            self.reading.error(row.where, header, say("This row has no name. Fill it in."))
            return False
        row.values["title"] = [Tagged(title)]
        return True

    def _default(self, name: str, cell: str) -> list[Any]:
        column = replace(self.survey.columns[0], heading="", samples=[cell])
        assign(column, self.target.field(name), "")
        try:
            return column.read(cell, self.context) if column.field and cell else []
        except ValueError as error:
            self.reading.error(Where(), name, with_flag(error, "--default"))
            return []
