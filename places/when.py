"""The `when` of Linked Places: checking it, reading it from text, and finding its years.

A timespan with no `end` lasts until today, as in LPIF. Its `text` is ours: the words as they were
typed, where they say more than its bounds. `published` turns them into a label and a certainty.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError

from curation.ground.dates import (
    DateError,
    HistoricalDate,
    Years,
    in_words,
    is_after,
    is_bound,
    parse_date,
    parse_span,
    year_of,
)
from curation.ground.dates.notations import Echo
from curation.ground.dates.value import covering
from curation.ground.text import quoted
from curation.ground.validators import validate_uri
from curation.ground.wording import say, series

When = dict[str, Any]
Bound = dict[str, str]
"""{"in": date}, or {"earliest": date, "latest": date} with either left out."""
Timespan = dict[str, Any]
"""A "start" and an "end", which are Bounds, and a "text". Any may be left out."""

SIDES = ("start", "end")
MOST_TIMESPANS = 100
CERTAINTIES = ("certain", "less-certain", "uncertain")
_TEXTS = ("label", "duration", "follows", "certainty")
_BARE_YEAR = re.compile(r"(?<![\d-])-?\d{4,}(?![\d-])")
_DURATION = re.compile(r"P?\d+[YMWD]")


def validate_when(when: Any) -> None:
    try:
        _check(when)
    except ValueError as error:
        raise ValidationError(str(error)) from None


def parse_timespans(text: str) -> list[Timespan]:
    """Reads "c. 1200 to 15th century; from 1700; until 330 BCE". Raises DateError."""
    if len(pieces := text.split(";")) > MOST_TIMESPANS:
        raise DateError(
            say("These are more than {most_timespans} timespans.", most_timespans=MOST_TIMESPANS)
        )
    spans = (parse_span(piece.strip()) for piece in pieces)
    given = ({"start": bound_of(s.start), "end": bound_of(s.end), "text": s.typed} for s in spans)
    return [kept for span in given if (kept := {name: v for name, v in span.items() if v})]


def bound_of(date: HistoricalDate) -> Bound:
    if date.earliest and date.earliest == date.latest and (date.typed or len(date.points) < 2):
        return {"in": date.earliest}
    return {
        name: side for name, side in (("earliest", date.earliest), ("latest", date.latest)) if side
    }


def ends_of(timespan: Timespan) -> tuple[HistoricalDate, HistoricalDate]:
    if "text" in timespan:
        return parse_span(timespan["text"])[:2]
    start, end = (
        HistoricalDate(b.get("earliest") or b.get("in"), b.get("latest") or b.get("in"))
        for b in (timespan.get(side, {}) for side in SIDES)
    )
    return start, end


def echo_timespans(text: str) -> Echo:
    ends = list(map(ends_of, parse_timespans(text)))
    whole = covering(
        [replace(covering([a, b]), earliest=a.earliest, latest=b.latest) for a, b in ends]
    )
    readings = (
        _joined(*(end.reading if a == b else _as_one_end(end) for end in (a, b))) for a, b in ends
    )
    return Echo.of(whole, series("; ", readings))


def with_words(timespan: Timespan, typed: Mapping[str, HistoricalDate]) -> Timespan:
    """A timespan whose ends were typed apart, by side, with one text for them both."""
    if any(date.typed for date in typed.values()):
        ends = [typed.get(side, end) for side, end in zip(SIDES, ends_of(timespan), strict=True)]
        # Words that are clear alone may not be so together: "1200-1210 to 1300".
        for texts in ([end.words for end in ends], map(_as_one_end, ends)):
            with suppress(DateError):
                [worded, *others] = parse_timespans(_joined(*texts))
                if not others and ends_of(worded) == tuple(ends):
                    return worded
    return timespan


def published(when: When) -> When:
    """As Linked Places can say it: the words go to the label, and the hedges to the certainty."""
    timespans = when.get("timespans", [])
    if not any("text" in timespan for timespan in timespans):
        return when
    label = "; ".join(filter(None, [timespans_for_editors(timespans), when.get("label")]))
    certainty = {"certainty": said} if (said := _certainty(timespans)) else {}
    return certainty | when | {"timespans": list(map(_bare, timespans)), "label": label}


def unpublished(when: When) -> When:
    """The reverse of `published`, for as long as the label still says what the bounds do."""
    timespans, pieces = list(when.get("timespans", ())), when.get("label", "").split("; ")
    worded: list[Timespan] = []
    with suppress(DateError):
        for timespan, piece in zip(timespans, pieces, strict=False):
            if list(map(_bare, read := parse_timespans(piece))) != [timespan]:
                break
            worded += read
    if not any("text" in timespan for timespan in worded):
        return when
    count = len(worded)
    result = when | {"timespans": worded + timespans[count:], "label": "; ".join(pieces[count:])}
    if when.get("certainty") == _certainty(worded):
        del result["certainty"]
    return {name: value for name, value in result.items() if value}


def checked_bound(bound: Bound) -> Bound:
    if bound.keys() >= {"earliest", "latest"} and is_after(bound["earliest"], bound["latest"]):
        raise ValueError(
            say(
                "{earliest} is after {latest}. Swap them.",
                earliest=bound["earliest"],
                latest=bound["latest"],
            )
        )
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
    return "; ".join(timespan.get("text") or _for_editors(timespan) for timespan in timespans)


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
    return _joined(*(format_bound(timespan[side]) if side in timespan else "" for side in SIDES))


def _for_editors(timespan: Timespan) -> str:
    standard = _format_timespan(timespan)
    # "800 to 14" would end in 814, and 595/1198 be a Hijri year.
    for text in (_BARE_YEAR.sub(lambda year: in_words(year[0]), standard), standard):
        with suppress(DateError):
            if parse_timespans(text) == [timespan]:
                return text
    return _joined(*map(_as_one_end, ends_of(timespan)))


def _joined(start: str, end: str) -> str:
    if start and end:
        return start if start == end else f"{start} to {end}"
    return f"from {start}" if start else f"until {end}"


def _as_one_end(date: HistoricalDate) -> str:
    """Its reading, without a "to" of its own."""
    if not (date.earliest and date.latest) or date.earliest == date.latest:
        return date.reading
    between = HistoricalDate(date.earliest, date.latest).words
    return f"{'perhaps ' * date.uncertain}{'roughly ' * date.approximate}{between}"


def _bare(timespan: Timespan) -> Timespan:
    return {side: timespan[side] for side in SIDES if side in timespan}


def _certainty(timespans: list[Timespan]) -> str:
    return _certainty_of(tuple(timespan["text"] for timespan in timespans if "text" in timespan))


@lru_cache(maxsize=4096)
def _certainty_of(texts: tuple[str, ...]) -> str:
    whole = covering([end for text in texts for end in parse_span(text)[:2]])
    return "uncertain" if whole.uncertain else "less-certain" if whole.approximate else ""


def _check(when: Any) -> None:
    _check_members(when, {"timespans": list, "periods": list, **dict.fromkeys(_TEXTS, str)}, "when")
    for timespan in when.get("timespans", ()):
        _check_timespan(timespan)
    for period in when.get("periods", ()):
        _check_members(period, {"name": str, "uri": str}, "period")
        if "uri" in period:
            validate_uri(period["uri"])
    if "duration" in when and not _DURATION.fullmatch(when["duration"]):
        raise ValueError(
            say(
                "{duration} is not a duration. Write 10Y, 6M, 2W or 3D.",
                duration=quoted(when["duration"]),
            )
        )
    if "follows" in when:
        validate_uri(when["follows"])
    if when.get("certainty", "certain") not in CERTAINTIES:
        raise ValueError(
            say("Certainty is one of {certainties}.", certainties=", ".join(CERTAINTIES))
        )


def _check_timespan(timespan: Any) -> None:
    _check_members(timespan, {"start": dict, "end": dict, "text": str}, "timespan")
    if "text" in timespan and parse_timespans(timespan["text"]) != [timespan]:
        raise ValueError(
            say("{text} does not say what its start and end do.", text=quoted(timespan["text"]))
        )
    for bound in _bare(timespan).values():
        _check_members(bound, dict.fromkeys(("in", "earliest", "latest"), str), "date")
        for date in bound.values():
            if not is_bound(date):
                raise ValueError(
                    say(
                        "Write {date} as {earliest}.",
                        date=quoted(date),
                        earliest=parse_date(date).earliest,
                    )
                )
        checked_bound(bound)
    if is_backwards(timespan):
        first, last = _outer_dates(timespan)
        raise ValueError(
            say(
                "This timespan ends in {last}, before it starts in {first}.", last=last, first=first
            )
        )


def _check_members(value: Any, types: dict[str, type], name: str) -> None:
    if not isinstance(value, dict) or not value:
        raise ValueError(
            say(
                "A {name} must be an object with one of {types}.", name=name, types=", ".join(types)
            )
        )
    for key, member in value.items():
        if key not in types or not isinstance(member, types[key]) or not member:
            raise ValueError(
                say(
                    "A {name} cannot have {member} as its {key}.",
                    name=name,
                    member=quoted(member),
                    key=quoted(key),
                )
            )
