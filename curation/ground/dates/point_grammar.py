"""The grammar of one point in time. Each rule yields its readings, with where each one ends."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from curation.ground.dates import words
from curation.ground.dates.bounds import DateError
from curation.ground.dates.figures import figures, season
from curation.ground.dates.points import LATEST_CENTURY, Part, Point
from curation.ground.dates.tokens import Tokens
from curation.ground.dates.words import Era, Unit
from curation.ground.wording import say

T = TypeVar("T")
Readings = Iterator[tuple[int, T]]

_NUMERAL = re.compile(r"([ivxl]+?)(e|eme|er|o|th|[12])?")
_ROMAN_YEAR = re.compile(r"m(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})")
_ROMAN_DIGITS = {"m": 1000, "d": 500, "c": 100, "l": 50, "x": 10, "v": 5, "i": 1}
_C13 = re.compile(r"c(\d\d?)(?:th|st|nd|rd)?")
_FRACTION = re.compile(r"([1-4])/([234])(?!\d)")
_MOST_FILLERS = 3
_LADY_DAY = (3, 25)


def optional(at: int, readings: Iterable[tuple[int, T]]) -> Readings[T | None]:
    yield from readings
    yield at, None


class PointGrammar:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens

    def point(self, at: int) -> Readings[Point]:
        """[part] core [era] [part], as in "early 4th c. BC" and "s. xiii ex."."""
        for begun, part in optional(at, self._part(at, words.THIRDS)):
            for start in self.past_fillers(self.past_hyphen(begun) if part else begun):
                for counted, core in self._core(start):
                    for dated, point in self._with_era(counted, core):
                        if part:
                            yield dated, _in_part(point, part)
                            continue
                        for end, late in optional(dated, self._late_part(dated)):
                            yield end, _in_part(point, late) if late else point
            if part:
                yield begun, Point(part=part)

    def past(self, at: int, *signs: str) -> int:
        return at + (self.tokens[at] in signs)

    def past_hyphen(self, at: int) -> int:
        """That of "mid-13th", and not the minus of "before -320"."""
        tokens = self.tokens
        return at + (tokens[at] == "-" and tokens.touches(at) and tokens[at - 1].isalpha())

    def past_fillers(self, at: int, most: int = _MOST_FILLERS) -> Iterator[int]:
        yield at
        for end, _ in self.tokens.phrases(at, words.FILLERS) if most else ():
            yield from self.past_fillers(end, most - 1)

    def _core(self, at: int) -> Readings[Point]:
        yield from self._century(at)
        yield from self._decade(at)
        yield from self._with_month(at)
        yield from self._year(at)
        yield from self._count(at)
        # The end of "March 12-13, 1850".
        if (day := self._day(at)) and self.tokens[day[0]] == ",":
            for end, year in self._full_year(day[0] + 1):
                yield end, replace(year, day=day[1], digits=0)

    def _with_era(self, at: int, point: Point) -> Readings[Point]:
        for end, era in self.tokens.phrases(self.past(at, ",", "-"), words.ERAS_AFTER):
            if point.given_bounds and era == Era.CE:
                yield end, point
            elif not (point.is_signed or point.is_iso or point.given_bounds) and point.era in (
                None,
                era,
            ):
                yield end, replace(point, era=era)
        for end, _ in self.tokens.phrases(at, words.STYLES):
            yield end, replace(point, is_worded=True)
        yield at, point

    def _year(self, at: int) -> Readings[Point]:
        for start, era in self.tokens.phrases(at, words.ERAS_BEFORE):
            for end, year in self._year_alone(self.past_hyphen(start)):
                if not (year.is_signed or year.month or year.given_bounds):
                    yield end, replace(year, era=era, lends_era=True)
        yield from self._year_alone(at)

    def _year_alone(self, at: int) -> Readings[Point]:
        yield from figures(self.tokens, at)
        numeral = self.tokens[at]
        if (
            _ROMAN_YEAR.fullmatch(numeral)
            and len(numeral) > 1
            and self.tokens.source(at, at + 1) != "mix"
        ):
            values = [_ROMAN_DIGITS[letter] for letter in numeral]
            signed = (
                -n if n < after else n for n, after in zip(values, [*values[1:], 0], strict=True)
            )
            yield at + 1, Point(sum(signed), is_worded=True)

    def _full_year(self, at: int) -> Readings[Point]:
        """A spreadsheet shows 1850 and 1950 alike as "Mar-50", so two digits need an era."""
        for end, year in self._year(at):
            has_era = year.era or any(self.tokens.phrases(end, words.ERAS_AFTER))
            is_year = not (year.month or year.given_bounds or year.problem or year.is_signed)
            if is_year and (has_era or year.digits not in (1, 2)):
                yield end, year

    def _count(self, at: int) -> Readings[Point]:
        """13th, XIIIe or thirteenth. "xiii²" is the second half."""
        tokens, counted = self.tokens, Point(unit=Unit.UNSAID)
        number = tokens.number(at)
        if numeral := _NUMERAL.fullmatch(tokens[at]):
            number = words.FROM_ROMAN.get(numeral[1].upper())
            half = Part(int(numeral[2]), 2, numeral[2]) if (numeral[2] or "").isdecimal() else None
            counted = replace(counted, is_roman=True, part=half)
        if number is not None and number < 100:
            for end, _ in tokens.phrases(at + 1, words.ORDINAL_ENDINGS):
                if tokens.touches(at + 1) or tokens[at + 1] in ("e", "eme", "°"):
                    yield end, replace(counted, number=number)
            yield at + 1, replace(counted, number=number)
        for end, number in tokens.phrases(at, words.ORDINALS):
            yield end, Point(number, Unit.UNSAID)

    def _century(self, at: int) -> Readings[Point]:
        tokens = self.tokens
        for start, unit in tokens.phrases(at, words.UNITS_BEFORE):
            yield from ((end, replace(count, unit=unit)) for end, count in self._count(start))
        for counted, count in self._count(at):
            # "20s" is a decade, and "30 c." a year with circa after it.
            is_bare = counted == at + 1 and tokens.number(at) is not None
            is_other = tokens[counted] == "s" and tokens.touches(counted)
            is_other |= tokens[counted] == "c" and (count.number or 0) > LATEST_CENTURY
            if not (is_bare and is_other):
                for end, unit in tokens.phrases(self.past(counted, "-"), words.UNITS):
                    yield end, replace(count, unit=unit)
        if (found := tokens.match(at, _C13)) and int(found[1][1]) <= LATEST_CENTURY:
            yield found[0], Point(int(found[1][1]), Unit.CENTURY)
        for end, number in tokens.phrases(at, words.ITALIAN_CENTURIES):
            yield end, Point(number, Unit.CENTURY)

    def _decade(self, at: int) -> Readings[Point]:
        tokens = self.tokens
        if (year := tokens.number(at)) is not None and year > 9:
            for end, _ in tokens.phrases(at + 1, words.DECADES_AFTER):
                yield end, Point(year, Unit.DECADE)
        for start, _ in tokens.phrases(at, words.DECADES_BEFORE):
            year = tokens.number(start)
            # "anni 1120-1130" are just years.
            if year is not None and year % 10 == 0 and tokens[start + 1] not in ("-", "/"):
                yield start + 1, Point(year, Unit.DECADE)

    def _with_month(self, at: int) -> Readings[Point]:
        """A named month, with its day before or after it, and its year last or first."""
        for dated, point in self._day_and_month(at):
            for start in self.past_fillers(self.past(dated, ",", "-", "/")):
                for end, year in self._full_year(start):
                    if point.era is None or year.era in (None, point.era):
                        whole = replace(point, number=year.number, era=point.era or year.era)
                        yield from self._old_style(end, whole)
                        yield end, whole
            yield dated, point
        for dated, year in self._full_year(at):
            for end, point in self._day_and_month(self.past(dated, ",", "-", "/")):
                yield end, replace(point, number=year.number, era=point.era or year.era)
        for named, number in self.tokens.phrases(at, words.SEASONS):
            for start in self.past_fillers(self.past(named, ",")):
                for end, year in self._full_year(start):
                    if year.era is None and year.number:
                        try:
                            yield end, season(year.number, number)
                        except DateError as error:
                            yield end, Point(problem=str(error))

    def _old_style(self, at: int, point: Point) -> Readings[Point]:
        """Until Lady Day, "1731/2" gives the year as it was counted, and then as it is."""
        following, second = str((point.number or 0) + 1), self.tokens[at + 1]
        is_early = (point.month or 0, point.day or 31) < _LADY_DAY and point.era is None
        if is_early and self.tokens[at] in "/-" and second and following.endswith(second):
            is_range = self.tokens[at] == "-" and second == following
            if not is_range:
                yield at + 2, replace(point, number=int(following), is_worded=True)

    def _day_and_month(self, at: int) -> Readings[Point]:
        if day := self._day(at):
            for start in self.past_fillers(self.past(day[0], "-", "/")):
                yield from ((end, replace(month, day=day[1])) for end, month in self._month(start))
        for named, month in self._month(at):
            day = self._day(self.past(named, "-"))
            # In "March 15 BC", it is the year.
            if day and (
                self.tokens.number(day[0] + 1)
                or not any(self.tokens.phrases(day[0], words.ERAS_AFTER))
            ):
                yield day[0], replace(month, day=day[1])
            yield named, month

    def _day(self, at: int) -> tuple[int, int] | None:
        if (day := self.tokens.number(at)) is None or len(self.tokens[at]) > 2:
            return None
        has_ending = self.tokens.touches(at + 1) and self.tokens[at + 1] in words.ORDINAL_ENDINGS
        return at + 1 + has_ending, day

    def _month(self, at: int) -> Readings[Point]:
        word = self.tokens[at]
        if len(word) > 2 and word.isalpha() and (month := words.months().get(word)):
            yield at + 1, Point(month=month)
        for end, (era, month) in self.tokens.phrases(at, words.OTHER_MONTHS):
            # Without a day, "av. 1200" is French for before.
            if word != "av" or self.tokens.number(at - 1) is not None:
                yield end, Point(era=era, month=month)

    def _part(self, at: int, thirds: dict[str, int]) -> Readings[Part]:
        tokens = self.tokens
        numbers = [(end, count.number) for end, count in self._count(at)]
        for counted, number in [
            *numbers,
            *((end, None) for end, _ in tokens.phrases(at, words.LAST)),
        ]:
            for end, of in tokens.phrases(counted, words.FRACTIONS):
                yield end, Part(of if number is None else number, of, tokens.source(at, end))
        for end, number in tokens.phrases(at, thirds):
            yield end, Part(number, 3, tokens.source(at, end))

    def _late_part(self, at: int) -> Readings[Part]:
        is_bracketed = self.tokens[at] == "("
        start = self.past(at, ",", "(")
        found = list(self._part(start, words.THIRDS_AFTER))
        if fraction := self.tokens.match(start, _FRACTION):
            found.append(
                (fraction[0], Part(int(fraction[1][1]), int(fraction[1][2]), fraction[1][0]))
            )
        for end, part in found:
            if not is_bracketed or self.tokens[end] == ")":
                yield end + is_bracketed, part


def _in_part(point: Point, part: Part) -> Point:
    if point.part or point.given_bounds:
        return replace(point, problem=say('"{words}" is not read of such a date', words=part.words))
    return replace(point, part=part)
