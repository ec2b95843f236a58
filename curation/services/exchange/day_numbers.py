"""Date columns that a spreadsheet has saved as its numbers for days."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

from curation.ground.text import quoted
from curation.services.exchange.formats import Reading
from curation.services.exchange.sheets import SheetRow

_SAMPLE_ROWS = 1000
_FEWEST_TO_TELL = 3


def without_doubtful_years(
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
            message = (
                f"{quoted(row.cells[name])} may be a spreadsheet's number for a day, as most dates "
                "in this sheet are. Format the column as dates, or write them like 1904-02-08."
            )
            reading.error(row.where, row.header(name), message)
        reading.skip()


def _numbers(row: SheetRow, date_fields: Collection[str]) -> list[str]:
    return [name for name in date_fields if row.cells.get(name, "").isdecimal()]
