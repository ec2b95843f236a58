"""Hijri and Hebrew dates in the common era: Julian until 4 October 1582, and then Gregorian."""

from curation.ground.dates.bounds import DateError, bound, format_year, year_of
from curation.ground.dates.words import Era
from curation.ground.wording import say

_FIRST_GREGORIAN_DAY = 2299160.5
# Outside these, "am" is German, or the year of the world is a Byzantine one.
_YEARS = {Era.HIJRI: range(1, 1601), Era.HEBREW: range(3000, 6001)}
_TISHRI = 7


def converted(era: Era, year: int, month: int | None, day: int | None) -> tuple[str, str]:
    """The years that a year overlaps, or else the first and the last day."""
    from convertdate import hebrew, islamic  # Few dates need it.

    calendar = islamic if era == Era.HIJRI else hebrew
    if year not in _YEARS[era]:
        raise DateError(
            say(
                "{era} {year} is not among the {name} years that are read",
                era=era,
                year=year,
                name=era.name.title(),
            )
        )
    if month is None:
        new_year = 1 if era == Era.HIJRI else _TISHRI
        first, next_first = (calendar.to_jd(number, new_year, 1) for number in (year, year + 1))
        return format_year(year_of(_day(first))), format_year(year_of(_day(next_first - 1)))
    if month == 13 and not hebrew.leap(year):
        raise DateError(say("{era} {year} has no second Adar", era=era, year=year))
    length = (islamic.month_length if era == Era.HIJRI else hebrew.month_length)(year, month)
    # A Hijri month began when the moon was seen, so any of them may have had thirty days.
    if day is not None and not 1 <= day <= (30 if era == Era.HIJRI else length):
        raise DateError(say("that month has no day {day}", day=day))
    first = calendar.to_jd(year, month, day or 1)
    return _day(first), _day(first if day else first + length - 1)


def is_hijri_year_of(hijri: int, common: int) -> bool:
    if hijri not in _YEARS[Era.HIJRI] or abs(622 + 0.97 * hijri - common) > 3:
        return False
    first, last = map(year_of, converted(Era.HIJRI, hijri, None, None))
    return first <= common <= last


def _day(julian_day: float) -> str:
    from convertdate import gregorian, julian

    year, month, day = (julian if julian_day < _FIRST_GREGORIAN_DAY else gregorian).from_jd(
        julian_day
    )
    return bound(year if year > 0 else year - 1, month, day)
