"""Cadmus' historical dates: the model, its notation, and the way there from any other date."""

import calendar
import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from django.contrib.humanize.templatetags.humanize import ordinal

from curation.ground.dates import NO_DATE, DateError, HistoricalDate, format_year, parse_date
from curation.ground.dates.bounds import LAST_YEAR, MONTH_NAMES, parts_of
from curation.ground.dates.notations import Echo
from curation.ground.dates.points import Point
from curation.ground.dates.reading_words import DateWords
from curation.ground.dates.words import FROM_ROMAN, ROMAN, Era, Unit
from curation.ground.wording import say, sentences

MONTHS = [name.lower() for name in MONTH_NAMES]
MAX_CENTURY = 99
EXAMPLES = say('"1707", "17 oct 1927", "c. XVII ?", "XI -- XII", "after 1481" or "fine XVI secolo"')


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
        if not 0 < abs(self.value) <= (MAX_CENTURY if self.is_century else LAST_YEAR):
            raise DateError(
                say("There is no century {number}.", number=self.value)
                if self.is_century
                else say("There is no year {number}.", number=self.value)
            )
        if self.is_century and (self.is_span or self.month or self.day):
            raise DateError(say("A century has no day, month or following year."))
        if not 0 <= self.month <= 12:
            raise DateError(say("There is no month {month}.", month=self.month))
        if self.day and not self.month:
            raise DateError(say("A day needs its month."))
        # Measured in a leap year: Julian and Venetian reckoning put 29 February in other years.
        if self.day and not 0 < self.day <= calendar.monthrange(2000, self.month)[1]:
            raise DateError(
                say(
                    "{months} has no day {day}.",
                    months=MONTHS[self.month - 1].title(),
                    day=self.day,
                )
            )
        if re.search(r"[{}]|--", self.hint):
            raise DateError(say("A hint cannot hold braces or a double hyphen."))

    @classmethod
    def from_notation(cls, text: str) -> Self | None:
        """None if the text is not in Cadmus' notation."""
        match = _DATATION.fullmatch(text.strip())
        if not match or (match["century"] and match["century"].upper() not in FROM_ROMAN):
            return None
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
        is_next = str(abs(datation._next_year)).endswith(match["next"] or "")
        return datation if is_next else None

    @classmethod
    def from_json(cls, data: Any) -> Self | None:
        """None stands for Cadmus' unknown end, whose value is 0."""
        if data is None:
            return None
        if not isinstance(data, dict):
            raise DateError(say('Each end of a date is an object, like {{"value": 1707}}.'))
        given: dict[str, Any] = {}
        for member, (attribute, kind) in _JSON_MEMBERS.items():
            if (value := data.get(member)) is not None:
                if type(value) is not kind:
                    expected = {
                        int: say("a whole number"),
                        bool: say("true or false"),
                        str: "text",
                    }[kind]
                    raise DateError(
                        say(
                            '"{member}" in a date must be {expected}.',
                            member=member,
                            expected=expected,
                        )
                    )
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
            DateWords("perhaps" * self.is_dubious),
            DateWords("about" * self.is_approximate),
            str(self.day or ""),
            DateWords(MONTHS[self.month - 1].title()) if self.month else "",
            say(
                "the {ordinal} century",
                ordinal=ordinal(abs(self.value)),
                roman=ROMAN[abs(self.value)],
            )
            if self.is_century
            else self._year_text,
            DateWords("BC" * (self.value < 0)),
            f"({self.hint})" if self.hint else "",
        ]
        return sentences(*pieces)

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
    def bounds(self) -> tuple[str, str]:
        within = "".join(f"-{number:02}" for number in (self.month, self.day) if number)
        first, last = (format_year(year) + within for year in self.years)
        return first, last

    @property
    def _next_year(self) -> int:
        return self.value + 1 or 1

    @property
    def _year_text(self) -> str:
        return f"{abs(self.value)}/{abs(self._next_year)}" if self.is_span else str(abs(self.value))


@dataclass(frozen=True, slots=True)
class CadmusDate:
    """A point (`a` alone), or a range of which one end may be unknown."""

    a: Datation | None
    b: Datation | None = None
    is_range: bool = False

    def __post_init__(self) -> None:
        if not (self.a or self.b):
            raise DateError(
                say(
                    "A date needs a year or a century. Write it like {examples}.", examples=EXAMPLES
                )
            )
        if self.a and self.b and not _in_order(self.a, self.b):
            raise DateError(
                say('A range runs forwards, but "{a}" is not before "{b}".', a=self.a, b=self.b)
            )

    @classmethod
    def between(cls, a: Datation | None, b: Datation | None) -> Self:
        return cls(a, b, is_range=True)

    @classmethod
    def parse(cls, text: str) -> Self:
        """As `read`, where there must be a date."""
        return cls.read(text) or cls(None)

    @classmethod
    def read(cls, text: str, *, parts_as_hints: bool = False) -> Self | None:
        """Cadmus' notation, which is what we store, or else any date. None for "unknown"."""
        first, dashes, last = text.partition("--")
        a, b = (Datation.from_notation(end) for end in (first, last))
        if (a or (dashes and not first.strip())) and (b or not last.strip()):
            return cls(a, b, is_range=bool(dashes))
        words, brace, hint = text.strip().removesuffix("}").rpartition("{")
        date = parse_date(words if brace and words else text)
        return cls._of(date, hint if words else "", parts_as_hints) if date else None

    @classmethod
    def _of(cls, date: HistoricalDate, hint: str, parts_as_hints: bool) -> Self:
        """Words that Cadmus has no flags for become the hint, beside the years that they mean."""
        centuries = [
            point
            for point in date.points
            if point.unit == Unit.CENTURY
            and not point.is_foreign
            and (parts_as_hints or not point.part)
        ]
        if not all(point.is_plain or point in centuries for point in date.points):
            hint = "; ".join(filter(None, [re.sub(r"[{}]|(?<=-)-", "", date.typed), hint]))
        if len(centuries) < len(date.points):
            centuries = []  # Cadmus would sort "1481 -- XV" backwards.
        a, b = (_datation(date, side, centuries) for side in (0, 1))
        is_range = a != b
        if hint and a:
            a = replace(a, hint=" ".join(hint.split()))
        elif hint and b:
            b = replace(b, hint=" ".join(hint.split()))
        return cls(a, b if is_range else None, is_range)

    @classmethod
    def from_json(cls, data: Any) -> Self:
        if not isinstance(data, dict):
            raise DateError(say('A date is an object, like {{"a": {{"value": 1707}}}}.'))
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
            return say("from {a} to {b}", a=a, b=b)
        return say("not before {a}", a=a) if a else say("not after {b}", b=b)

    @property
    def sort_value(self) -> float:
        ends = [end.sort_value for end in (self.a, self.b) if end]
        middle = sum(ends) / len(ends)
        if self.is_range and len(ends) == 1:
            return middle + (10 if self.a else -10)
        return middle

    @property
    def historical(self) -> HistoricalDate:
        """Its bounds and its doubts, as every other record has them."""
        ends = (self.a, self.b if self.is_range else self.a)
        first, last = (end.bounds[side] if end else None for side, end in enumerate(ends))
        known = [end for end in ends if end]
        return HistoricalDate(
            first, last, any(e.is_approximate for e in known), any(e.is_dubious for e in known)
        )

    @property
    def years(self) -> tuple[int | None, int | None]:
        """The first and last year that the date allows; None where it is open."""
        last = self.b if self.is_range else self.a
        return (self.a.years[0] if self.a else None, last.years[1] if last else None)


def echo_cadmus(text: str) -> Echo:
    date = CadmusDate.read(text)
    return Echo.of(date.historical, date.words) if date else Echo.of(NO_DATE)


def _datation(date: HistoricalDate, side: int, centuries: list[Point]) -> Datation | None:
    if (bound := (date.earliest, date.latest)[side]) is None:
        return None
    made = partial(Datation, is_approximate=date.approximate, is_dubious=date.uncertain)
    for point in centuries:
        if point.bounds()[side] == bound:
            number = (point.number or 0) * (-1 if point.era == Era.BCE else 1)
            hint = point.part.words.lower() if point.part else ""
            return made(number, is_century=True, hint=hint)
    year, month, day, *_ = (*parts_of(bound), 0, 0)
    return made(year, day=day, month=month)


def _in_order(a: Datation, b: Datation) -> bool:
    # Sort values alone would not do: Cadmus sorts 31 December after the next year's number.
    if a.is_century or b.is_century or a.value == b.value:
        return a.sort_value < b.sort_value
    return a.value < b.value
