"""A `when` as files spell it."""

import re
from dataclasses import replace
from typing import Any

from curation.ground.dates import HistoricalDate, parse_date
from curation.ground.dates.value import covering
from curation.ground.text import quoted
from curation.ground.wording import say
from places.linked.lpf_dates import timespan_from_lpf
from places.linked.members import Json, filled
from places.linked.parsing import lenient
from places.linked.reading.entries import Remarks
from places.when import (
    SIDES,
    Bound,
    Timespan,
    When,
    bound_of,
    checked_bound,
    format_timespans,
    is_backwards,
    with_words,
)

_KEYS = {"timespans", "timespan", "start", "end", "periods", "label", "duration", "follows"}
_KEYS |= {"certainty", "citation", "citations"}
_BOUND_KEYS = ("in", "earliest", "latest")
_DURATION = re.compile(r"P?\d{1,9}[YMWD]")
_UNKNOWN = -1


def read_when(given: Any, column: str, remarks: Remarks, *, is_lpf: bool) -> When | None:
    if lenient.is_blank(given):
        return None
    if not isinstance(given, dict):
        given = _as_one_when(given, column, remarks)
    spans = lenient.listed(given.get("timespans"), column, remarks)
    if "timespan" in given:
        remarks.warn(column, say('"timespan" is read as "timespans".'))
        spans += lenient.listed(given["timespan"], column, remarks)
    if bare := {side: given[side] for side in SIDES if side in given}:
        remarks.warn(
            column, say('"start" and "end" stand outside "timespans". They are read as one.')
        )
        spans.append(bare)
    if rest := lenient.others(given, _KEYS):
        remarks.set_aside(
            column, rest, say('A "when" has no member {next}.', next=quoted(next(iter(rest))))
        )
    if is_lpf:
        spans = _rejoined(spans, column, remarks)
    when = {
        "timespans": [t for span in spans if (t := _timespan(span, column, remarks, is_lpf))],
        "periods": _periods(given.get("periods"), column, remarks),
        "label": lenient.first_text(given, ("label",), column, remarks),
        "duration": _duration(given, column, remarks),
        "follows": lenient.link(lenient.text(given.get("follows")), column, remarks),
        "certainty": lenient.certainty(given.get("certainty"), column, remarks),
    }
    if is_lpf:
        when["duration"] = str(when["duration"]).removeprefix("P")
    return in_order(filled(when), column, remarks) or None


def in_order(when: When, column: str, remarks: Remarks) -> When:
    """A timespan that ends before it starts is turned round, and the label says how it came."""
    backwards = [span for span in when.get("timespans", ()) if is_backwards(span)]
    if not backwards:
        return when
    given = format_timespans(backwards)
    remarks.warn(
        column,
        say(
            "{given} ends before it starts. It is turned round: check both dates.",
            given=quoted(given),
        ),
    )
    spans = [
        {"start": span["end"], "end": span["start"]} if span in backwards else span
        for span in when["timespans"]
    ]
    label = "; ".join(filter(None, [when.get("label"), f"given as {given}"]))
    return when | {"timespans": spans, "label": label}


def _as_one_when(given: Any, column: str, remarks: Remarks) -> Json:
    """World Historical Gazetteer writes a list of `when` objects. Others give the bare spans."""
    items = [item for item in lenient.as_list(given) if not lenient.is_blank(item)]
    if not all(isinstance(item, dict) and item.keys() & {"timespans", "periods"} for item in items):
        remarks.warn(column, say('"when" should be an object. It is read as its "timespans".'))
        return {"timespans": given}
    remarks.warn(column, say('"when" should be one object. Those in the list are read as one.'))
    joined: Json = {"timespans": [], "periods": []}
    for key, value in (member for item in items for member in lenient.others(item, ()).items()):
        if key in ("timespans", "periods"):
            joined[key] += lenient.listed(value, column, remarks)
        elif joined.setdefault(key, value) != value:
            remarks.set_aside(
                column, {key: value}, say('A "when" has only one {key}.', key=quoted(key))
            )
    return joined


def _rejoined(spans: list[Any], column: str, remarks: Remarks) -> list[Any]:
    """LPF has no timespan without a start, so a lone end belongs to the lone start before it."""
    sides = [list(lenient.others(span, ())) if isinstance(span, dict) else [] for span in spans]
    if sides != [["start"], ["end"]]:
        return spans
    remarks.warn(
        column, say('A "start" and an "end" stand in two timespans. They are read as one.')
    )
    return [{"start": spans[0]["start"], "end": spans[1]["end"]}]


def _timespan(given: Any, column: str, remarks: Remarks, is_lpf: bool) -> Timespan:
    if lenient.text(given):
        given = dict.fromkeys(SIDES, lenient.text(given))
    if not isinstance(given, dict) or lenient.others(given, SIDES):
        remarks.set_aside(column, given, say('A timespan has only a "start" and an "end".'))
        if not isinstance(given, dict):
            return {}
    unknown = _unknown_sides(given)
    if unknown:
        remarks.warn(column, say("The year -1 is read as unknown."))
    try:
        sides = (side for side in SIDES if side not in unknown)
        read = {side: _bound(given.get(side), column, remarks) for side in sides}
    except ValueError as error:
        remarks.refuse(column, str(error))
        return {}
    span = filled({side: bound for side, (bound, _) in read.items()})
    typed = {side: date for side, (_, date) in read.items() if date}
    # An end that is given as unknown is not one that is left out.
    if is_lpf and "end" not in unknown:
        if "end" not in span and "start" in typed:
            typed["end"] = typed["start"]
        span = timespan_from_lpf(span)
    return with_words(span, {side: date for side, date in typed.items() if side in span})


def _unknown_sides(span: Json) -> list[str]:
    """Some files write the number -1 for unknown. After a start before it, it is 1 BCE."""
    if lenient.text(span.get("start")).startswith("-") and span["start"] != _UNKNOWN:
        return []
    return [side for side in SIDES if span.get(side) == _UNKNOWN]


def _bound(given: Any, column: str, remarks: Remarks) -> tuple[Bound, HistoricalDate | None]:
    """With the date that it was read from, if it was one text."""
    if lenient.is_blank(given):
        return {}, None
    values = list(given.values()) if isinstance(given, dict) else [given]
    if any(type(value) in (int, float) for value in values):
        remarks.warn(column, say("A date should be a text. A number is read as a year."))
    if not isinstance(given, dict):
        given = {"in": given}
    if rest := lenient.others(given, _BOUND_KEYS):
        raise ValueError(
            say(
                'A date has "in", "earliest" or "latest", not {next}.',
                next=quoted(next(iter(rest))),
            )
        )
    dates = {key: lenient.text(v) or str(v) for key, v in given.items() if not lenient.is_blank(v)}
    if dates.keys() == {"in"}:
        date = parse_date(dates["in"])
        if date.warning:
            remarks.warn(column, date.warning)
        return bound_of(date), date
    read = {key: parse_date(text) for key, text in dates.items()}
    sides = {key: date.latest if key == "latest" else date.earliest for key, date in read.items()}
    bound = checked_bound({key: side for key, side in sides.items() if side})
    if not any(date.is_hedged for date in read.values()) or "in" in bound:
        return bound, None
    hedged = replace(
        covering(list(read.values())), earliest=bound.get("earliest"), latest=bound.get("latest")
    )
    return bound, hedged.worded(hedged.reading)


def _periods(given: Any, column: str, remarks: Remarks) -> list[dict[str, str]]:
    periods = []
    for period in lenient.objects(given, "name", column, remarks):
        name = lenient.first_text(period, ("name", "label"), column, remarks)
        uri = lenient.first_text(period, ("uri", "@id", "id"), column, remarks)
        periods.append(filled({"name": name, "uri": lenient.link(uri, column, remarks)}))
        if lenient.others(period, ("name", "label", "uri", "@id", "id")):
            remarks.set_aside(column, period, say("A period has only a name and a link."))
    return [period for period in periods if period]


def _duration(when: Json, column: str, remarks: Remarks) -> str:
    given = lenient.first_text(when, ("duration",), column, remarks)
    if given and not _DURATION.fullmatch(given.upper()):
        remarks.set_aside(
            column, {"duration": given}, say("{given} is not a duration.", given=quoted(given))
        )
        return ""
    return given.upper()
