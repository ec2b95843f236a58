"""What only a whole column of dates can show: the order of day and month, and numbers for days."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from curation.ground.dates import LONGEST_DATE, DateError, is_bound, parse_date, stored_date
from curation.ground.dates.figures import in_order, needs_order, order_shown_by
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.services.exchange.formats import Reading
from curation.services.exchange.sheets import Sheet, SheetRow

_SAMPLE_ROWS = 1000
_FEWEST_TO_TELL = 3


def settled_dates(
    sheet: Sheet,
    date_fields: Collection[str],
    reading: Reading,
    is_export: Callable[[SheetRow], bool] = lambda row: False,
    order: str | None = None,
) -> Iterator[SheetRow]:
    """The sheet's rows, with date cells that can each be read alone. Others are reported."""
    order = order or reading.options.date_order
    columns = [_DateColumn(sheet, n, reading, order) for n in date_fields if n in sheet.present]
    for row in _without_doubtful_years(sheet.rows(reading), date_fields, reading):
        if [column for column in columns if not column.settle(row, is_export)]:
            reading.skip()
        else:
            yield row


@dataclass
class _DateColumn:
    sheet: Sheet
    name: str
    reading: Reading
    chosen: str | None
    has_asked: bool = False

    @cached_property
    def order(self) -> str | None:
        return self.chosen or order_shown_by(self.sheet.column(self.name))

    def settle(self, row: SheetRow, is_export: Callable[[SheetRow], bool]) -> bool:
        cell = row.cells.get(self.name)
        if not cell or len(cell) > LONGEST_DATE or is_bound(cell):
            return True
        if self.chosen or needs_order(cell):
            if not self.order:
                self._ask(row, cell)
                return False
            cell = row.cells[self.name] = in_order(cell, self.order)
        with suppress(DateError):  # The cell's own turn reports it.
            if not (warning := parse_date(cell).warning):
                return True
            if is_export(row) and not stored_date(cell).typed:
                row.cells[self.name] = f"+{cell}"  # We wrote a range, and no Hijri year has a sign.
            else:
                self.reading.warn(row.where, row.header(self.name), warning)
        return True

    def _ask(self, row: SheetRow, cell: str) -> None:
        # Rows that are left out must each be named, to be offered again.
        if not self.has_asked or self.reading.options.skip_invalid:
            message = say(
                "{cell} could be day first or month first, and no other date in this column shows "
                "which. Choose the date order (--date-order dmy or mdy).",
                cell=quoted(cell),
            )
            self.reading.error(row.where, row.header(self.name), message)
        self.has_asked = True


def _without_doubtful_years(
    rows: Iterable[SheetRow], date_fields: Collection[str], reading: Reading
) -> Iterator[SheetRow]:
    """The rows, but for those whose year may be a day. Those are reported and skipped.

    Days count from 1900, so 20000 can only be a day, and is refused as a date. 1500 is a day in
    1904 as well as a year: only the sheet's other dates can show which was meant.
    """
    rest = iter(rows)
    sample = list(islice(rest, _SAMPLE_ROWS))
    digits = [len(row.cells[name]) for row in sample for name in _numbers(row, date_fields)]
    days = digits.count(5)
    are_days = days >= _FEWEST_TO_TELL and days > len(digits) / 2
    for row in chain(sample, rest):
        numbers = _numbers(row, date_fields) if are_days else ()
        if not any(len(row.cells[name]) < 5 for name in numbers):
            yield row
            continue
        for name in numbers:
            message = say(
                "{cells} may be a spreadsheet's number for a day, as most dates in this sheet are. "
                "Format the column as dates, or write them like 1904-02-08.",
                cells=quoted(row.cells[name]),
            )
            reading.error(row.where, row.header(name), message)
        reading.skip()


def _numbers(row: SheetRow, date_fields: Collection[str]) -> list[str]:
    return [name for name in date_fields if row.cells.get(name, "").isdecimal()]
