"""Cadmus' historical dates: the model, its text syntax, and the years that a date covers."""

import calendar
import re
from dataclasses import dataclass
from typing import Any, Self

from django.contrib.humanize.templatetags.humanize import ordinal

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
MAX_YEAR = 9999
MAX_CENTURY = 99
EXAMPLES = '"1707", "17 oct 1927", "c. XVII ?", "XI -- XII", "1481 --" or "-- 1950"'

_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {number: _TENS[number // 10] + _UNITS[number % 10] for number in range(1, MAX_CENTURY + 1)}
FROM_ROMAN = {numeral: number for number, numeral in ROMAN.items()}

_MONTH_NUMBERS = {name[:3]: number for number, name in enumerate(MONTHS, 1)}
_DATATION = re.compile(
    rf"""(?P<circa>c\.)?\s*
    (?:(?:(?P<day>[0-9]{{1,2}})\s+)?(?P<month>{"|".join([*MONTHS, *_MONTH_NUMBERS])})\.?\s+)?
    (?:(?P<year>[0-9]{{1,4}})(?:\s*/\s*(?P<next>[0-9]{{1,5}}))?|(?P<century>[IVXLC]+))\s*
    (?P<era>BC|AD)?\s*
    (?P<dubious>\?)?\s*
    (?:\{{(?P<hint>[^{{}}]*)\}})?""",
    re.VERBOSE | re.IGNORECASE,
)
_JSON_MEMBERS = {
    "value": ("value", int),
    "isCentury": ("is_century", bool),
    "isSpan": ("is_span", bool),
    "isApproximate": ("is_approximate", bool),
    "isDubious": ("is_dubious", bool),
    "day": ("day", int),
    "month": ("month", int),
    "hint": ("hint", str),
}


class DateError(ValueError):
    """A date that cannot be read or cannot exist. The message is for the editor."""


@dataclass(frozen=True, slots=True)
class Datation:
    """One point in time: a year, perhaps with its month and day, or a century. BC is negative."""

    value: int
    is_century: bool = False
    is_span: bool = False
    is_approximate: bool = False
    is_dubious: bool = False
    day: int = 0
    month: int = 0
    hint: str = ""

    def __post_init__(self) -> None:
        if not 0 < abs(self.value) <= (MAX_CENTURY if self.is_century else MAX_YEAR):
            raise DateError(f"There is no {'century' if self.is_century else 'year'} {self.value}.")
        if self.is_century and (self.is_span or self.month or self.day):
            raise DateError("A century has no day, month or following year.")
        if not 0 <= self.month <= 12:
            raise DateError(f"There is no month {self.month}.")
        if self.day and not self.month:
            raise DateError("A day needs its month.")
        # Measured in a leap year: Julian and Venetian reckoning put 29 February in other years.
        if self.day and not 0 < self.day <= calendar.monthrange(2000, self.month)[1]:
            raise DateError(f"{MONTHS[self.month - 1].title()} has no day {self.day}.")
        if re.search(r"[{}]|--", self.hint):
            raise DateError("A hint cannot hold braces or a double hyphen.")

    @classmethod
    def parse(cls, text: str) -> Self:
        match = _DATATION.fullmatch(text.strip())
        if not match or (match["century"] and match["century"].upper() not in FROM_ROMAN):
            raise DateError(f'"{text.strip()}" is not a date. Write it like {EXAMPLES}.')
        number = int(match["year"]) if match["year"] else FROM_ROMAN[match["century"].upper()]
        datation = cls(
            value=-number if (match["era"] or "").upper() == "BC" else number,
            is_century=bool(match["century"]),
            is_span=bool(match["next"]),
            is_approximate=bool(match["circa"]),
            is_dubious=bool(match["dubious"]),
            day=int(match["day"] or 0),
            month=_MONTH_NUMBERS[match["month"][:3].lower()] if match["month"] else 0,
            hint=" ".join((match["hint"] or "").split()),
        )
        if match["next"] and not str(abs(datation._next_year)).endswith(match["next"]):
            raise DateError(
                f'A slash joins a year to the next one. For a range write "{match["year"]} -- '
                f'{match["next"]}".'
            )
        return datation

    @classmethod
    def from_json(cls, data: Any) -> Self | None:
        """None stands for Cadmus' unknown end, whose value is 0."""
        if data is None:
            return None
        if not isinstance(data, dict):
            raise DateError('Each end of a date is an object, like {"value": 1707}.')
        given: dict[str, Any] = {}
        for member, (attribute, kind) in _JSON_MEMBERS.items():
            if (value := data.get(member)) is not None:
                if type(value) is not kind:
                    expected = {int: "a whole number", bool: "true or false", str: "text"}[kind]
                    raise DateError(f'"{member}" in a date must be {expected}.')
                given[attribute] = " ".join(value.split()) if isinstance(value, str) else value
        return cls(**given) if given.get("value") else None

    def to_json(self) -> dict[str, Any]:
        members = ((member, getattr(self, name)) for member, (name, _) in _JSON_MEMBERS.items())
        return {member: value for member, value in members if value}

    def __str__(self) -> str:
        pieces = [
            "c." if self.is_approximate else "",
            str(self.day or ""),
            MONTHS[self.month - 1][:3] if self.month else "",
            ROMAN[abs(self.value)] if self.is_century else self._year_text,
            "BC" if self.value < 0 else "AD",
            "?" if self.is_dubious else "",
            f"{{{self.hint}}}" if self.hint else "",
        ]
        return " ".join(filter(None, pieces))

    @property
    def words(self) -> str:
        pieces = [
            "perhaps" if self.is_dubious else "",
            "about" if self.is_approximate else "",
            str(self.day or ""),
            MONTHS[self.month - 1].title() if self.month else "",
            f"the {ordinal(abs(self.value))} century" if self.is_century else self._year_text,
            "BC" if self.value < 0 else "",
            f"({self.hint})" if self.hint else "",
        ]
        return " ".join(filter(None, pieces))

    @property
    def sort_value(self) -> float:
        if self.is_century:
            return self.value * 100 + (50 if self.value < 0 else -50)
        return self.value + self.is_span / 2 + self.month / 12 + self.day / 372

    @property
    def years(self) -> tuple[int, int]:
        """The first and last year: the 17th century runs from 1601 to 1700."""
        if not self.is_century:
            return self.value, self._next_year if self.is_span else self.value
        if self.value < 0:
            return self.value * 100, self.value * 100 + 99
        return self.value * 100 - 99, self.value * 100

    @property
    def _next_year(self) -> int:
        return self.value + 1 or 1

    @property
    def _year_text(self) -> str:
        return f"{abs(self.value)}/{abs(self._next_year)}" if self.is_span else str(abs(self.value))


@dataclass(frozen=True, slots=True)
class HistoricalDate:
    """A point (`a` alone), or a range of which one end may be unknown."""

    a: Datation | None
    b: Datation | None = None
    is_range: bool = False

    def __post_init__(self) -> None:
        if not (self.a or self.b):
            raise DateError(f"A date needs a year or a century. Write it like {EXAMPLES}.")
        if self.a and self.b and not _in_order(self.a, self.b):
            raise DateError(f'A range runs forwards, but "{self.a}" is not before "{self.b}".')

    @classmethod
    def between(cls, a: Datation | None, b: Datation | None) -> Self:
        return cls(a, b, is_range=True)

    @classmethod
    def parse(cls, text: str) -> Self:
        first, dashes, last = text.partition("--")
        if not dashes:
            return cls(Datation.parse(text))
        a, b = (Datation.parse(end) if end.strip() else None for end in (first, last))
        return cls.between(a, b)

    @classmethod
    def from_json(cls, data: Any) -> Self:
        if not isinstance(data, dict):
            raise DateError('A date is an object, like {"a": {"value": 1707}}.')
        a, b = Datation.from_json(data.get("a")), Datation.from_json(data.get("b"))
        return cls(a, b, is_range=data.get("b") is not None)

    def to_json(self) -> dict[str, Any]:
        ends = {"a": self.a, "b": self.b} if self.is_range else {"a": self.a}
        return {name: end.to_json() if end else {"value": 0} for name, end in ends.items()}

    def __str__(self) -> str:
        return f"{self.a or ''} -- {self.b or ''}".strip() if self.is_range else str(self.a)

    @property
    def words(self) -> str:
        a, b = (end.words if end else "" for end in (self.a, self.b))
        if not self.is_range:
            return a
        if a and b:
            return f"from {a} to {b}"
        return f"not before {a}" if a else f"not after {b}"

    @property
    def sort_value(self) -> float:
        ends = [end.sort_value for end in (self.a, self.b) if end]
        middle = sum(ends) / len(ends)
        if self.is_range and len(ends) == 1:
            return middle + (10 if self.a else -10)
        return middle

    @property
    def years(self) -> tuple[int | None, int | None]:
        """The first and last year that the date allows; None where it is open."""
        last = self.b if self.is_range else self.a
        return (self.a.years[0] if self.a else None, last.years[1] if last else None)


def _in_order(a: Datation, b: Datation) -> bool:
    # Sort values alone would not do: Cadmus sorts 31 December after the next year's number.
    if a.is_century or b.is_century or a.value == b.value:
        return a.sort_value < b.sort_value
    return a.value < b.value
