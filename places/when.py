"""The `when` of Linked Places: checking it, reading it from text, and finding its years.

A timespan with no `end` lasts until today, as in LPIF.
"""

import re
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError

from curation.ground.dates import Years, in_words, is_after, parse_date, year_of
from curation.ground.text import quoted
from curation.ground.validators import validate_uri

When = dict[str, Any]
Bound = dict[str, str]
"""{"in": date}, or {"earliest": date, "latest": date} with either left out."""
Timespan = dict[str, Bound]

CERTAINTIES = ("certain", "less-certain", "uncertain")
_TEXTS = ("label", "duration", "follows", "certainty")
_DURATION = re.compile(r"P?\d+[YMWD]")
_BARE_YEAR = re.compile(r"(?<![\d-])-?\d{4,}(?![\d-])")
_TIMESPAN = re.compile(
    r"(?:from )?(.+?) (?:to|until) (.+)|from (.+)|until (.+)|(.+)", re.IGNORECASE
)


def validate_when(when: Any) -> None:
    try:
        _check(when)
    except ValueError as error:
        raise ValidationError(str(error)) from None


def parse_timespans(text: str) -> list[Timespan]:
    """Reads "1600 to 1699; from 1700; until -0330; 1590/1600 to 1650"."""
    timespans = []
    pieces = (" ".join(piece.split()) for piece in text.split(";"))
    for match in filter(None, map(_TIMESPAN.fullmatch, pieces)):
        ends = {"start": match[1] or match[3] or match[5], "end": match[2] or match[4] or match[5]}
        try:
            timespans.append({side: parse_bound(bound) for side, bound in ends.items() if bound})
        except ValueError:
            if " " not in (match[5] or ""):
                raise
            raise ValueError(
                f'{quoted(match[0])} is not a timespan. Write "1600 to 1699", "from 1700" or '
                '"until -0330".'
            ) from None
    return timespans


def parse_bound(text: str) -> Bound:
    """A date, or "earliest/latest" with either left out. Raises ValueError."""
    if text.count("/") != 1 or text == "/":
        return {"in": parse_date(text)}
    dates = zip(("earliest", "latest"), text.split("/"), strict=True)
    return checked_bound({name: parse_date(date) for name, date in dates if date})


def checked_bound(bound: Bound) -> Bound:
    if bound.keys() >= {"earliest", "latest"} and is_after(bound["earliest"], bound["latest"]):
        raise ValueError(f"{bound['earliest']} is after {bound['latest']}. Swap them.")
    return bound


def format_bound(bound: Bound) -> str:
    return bound.get("in") or f"{bound.get('earliest', '')}/{bound.get('latest', '')}"


def is_backwards(timespan: Timespan) -> bool:
    """Whether it must end before it starts."""
    start, end = timespan.get("start", {}), timespan.get("end", {})
    first, last = start.get("earliest") or start.get("in"), end.get("latest") or end.get("in")
    return bool(first and last and is_after(first, last))


def format_timespans(timespans: list[Timespan]) -> str:
    return "; ".join(map(_format_timespan, timespans))


def timespans_for_editors(timespans: list[Timespan]) -> str:
    """With years as one writes them: "330 BCE to 14". `parse_timespans` reads it back."""
    return _BARE_YEAR.sub(lambda year: in_words(year[0]), format_timespans(timespans))


def describe_when(when: When) -> str:
    periods = [period.get("name") or period["uri"] for period in when.get("periods", ())]
    texts = [f"{name}: {when[name]}" for name in _TEXTS if name in when]
    timespans = timespans_for_editors(when.get("timespans", []))
    return "; ".join(filter(None, [timespans, *periods, *texts]))


def years_of(when: When | None) -> Iterator[Years]:
    """The widest years that each timespan allows."""
    for timespan in (when or {}).get("timespans", ()):
        start, end = _outer_dates(timespan)
        yield year_of(start) if start else None, year_of(end) if end else None


def _outer_dates(timespan: Timespan) -> tuple[str | None, str | None]:
    start, end = timespan.get("start", {}), timespan.get("end", {})
    # "No later than 1600" says that it was there by then, not that it had always been.
    return (
        start.get("earliest") or start.get("in") or start.get("latest"),
        end.get("latest") or end.get("in") or end.get("earliest"),
    )


def _format_timespan(timespan: Timespan) -> str:
    start, end = (bound and format_bound(bound) for bound in map(timespan.get, ("start", "end")))
    if start and end:
        return str(start) if start == end else f"{start} to {end}"
    return f"from {start}" if start else f"until {end}"


def _check(when: Any) -> None:
    _check_members(when, {"timespans": list, "periods": list, **dict.fromkeys(_TEXTS, str)}, "when")
    for timespan in when.get("timespans", ()):
        _check_timespan(timespan)
    for period in when.get("periods", ()):
        _check_members(period, {"name": str, "uri": str}, "period")
        if "uri" in period:
            validate_uri(period["uri"])
    if "duration" in when and not _DURATION.fullmatch(when["duration"]):
        raise ValueError(f"{quoted(when['duration'])} is not a duration. Write 10Y, 6M, 2W or 3D.")
    if "follows" in when:
        validate_uri(when["follows"])
    if when.get("certainty", "certain") not in CERTAINTIES:
        raise ValueError(f"Certainty is one of {', '.join(CERTAINTIES)}.")


def _check_timespan(timespan: Any) -> None:
    _check_members(timespan, {"start": dict, "end": dict}, "timespan")
    for bound in timespan.values():
        _check_members(bound, dict.fromkeys(("in", "earliest", "latest"), str), "date")
        for date in bound.values():
            if parse_date(date) != date:
                raise ValueError(f"Write {quoted(date)} as {parse_date(date)}.")
        checked_bound(bound)
    if is_backwards(timespan):
        first, last = _outer_dates(timespan)
        raise ValueError(f"This timespan ends in {last}, before it starts in {first}.")


def _check_members(value: Any, types: dict[str, type], name: str) -> None:
    if not isinstance(value, dict) or not value:
        raise ValueError(f"A {name} must be an object with one of {', '.join(types)}.")
    for key, member in value.items():
        if key not in types or not isinstance(member, types[key]) or not member:
            raise ValueError(f"A {name} cannot have {quoted(member)} as its {quoted(key)}.")
