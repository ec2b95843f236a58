"""Date cells from before March 1900, as the spreadsheet that saved them showed them.

Excel has no such dates, and calamine follows it. LibreOffice has them, and shows those before
15 October 1582 in the Julian calendar, although it stores the Gregorian day.
"""

import re
from datetime import date

_JULIAN_DAY_OF_ORDINAL_0 = 1_721_425
_JULIAN_DAY_OF_SERIAL_0 = 2_415_019  # 30 December 1899
_FIRST_GREGORIAN_DAY = 2_299_161
_DAYS_IN_400_YEARS = 146_097
_DAY = re.compile(r"(-?)(\d{4})-(\d\d)-(\d\d)")


def day_of_serial(serial: int, *, is_libreoffice: bool) -> str | None:
    """For the number in an XLSX date cell. None where calamine's own reading stands."""
    day = _JULIAN_DAY_OF_SERIAL_0 + serial
    if serial >= 0 and not (is_libreoffice and serial):
        return None
    if is_libreoffice and day < _FIRST_GREGORIAN_DAY:
        return _julian(day)
    ordinal = day - _JULIAN_DAY_OF_ORDINAL_0
    return date.fromordinal(ordinal).isoformat() if ordinal > 0 else None


def as_libreoffice_shows(stored: str) -> str:
    """For the ISO date in a date cell of one of its ODS files."""
    if not (match := _DAY.fullmatch(stored)):
        return stored
    year = 1 - int(match[2]) if match[1] else int(match[2])
    cycles, rest = divmod(year - 1, 400)  # Python has no years before 1, but they repeat.
    try:
        ordinal = date(rest + 1, int(match[3]), int(match[4])).toordinal()
    except ValueError:
        return stored
    day = ordinal + cycles * _DAYS_IN_400_YEARS + _JULIAN_DAY_OF_ORDINAL_0
    return _julian(day) if day < _FIRST_GREGORIAN_DAY else stored


def _julian(julian_day: int) -> str:
    """Counts in years that begin in March, which puts the leap day last. There is no year 0."""
    years, quarter_days = divmod(4 * (julian_day + 32_082) + 3, 1461)
    months, fifths = divmod(5 * (quarter_days // 4) + 2, 153)
    year = years - 4800 + months // 10
    shown = f"{year:04}" if year > 0 else f"-{1 - year:04}"
    return f"{shown}-{(months + 2) % 12 + 1:02}-{fifths // 5 + 1:02}"
