"""Our `when` and LPF's, which read a missing `end` differently.

For us, as in LPIF and LP-TSV, it goes on from the start. In LPF it is over when the start is.
"""

from curation.services.publishing.uris import BASE
from places.when import Bound, Timespan, When


def to_lpf(when: When | None) -> When | None:
    if not when:
        return None
    result = when | {"timespans": list(map(_closed, when.get("timespans", ())))}
    if "periods" in when:
        result["periods"] = list(map(_period, when["periods"]))
    if "label" in when:
        result["label"] = " ".join(when["label"].split("\n"))
    if duration := when.get("duration", "").removeprefix("P"):
        in_days = f"{int(duration[:-1]) * 7}D" if duration.endswith("W") else duration
        result["duration"] = f"P{in_days}"
    return result


def timespan_from_lpf(timespan: Timespan) -> Timespan:
    if "start" not in timespan:
        return timespan
    start = timespan["start"]
    if timespan.get("end") == _not_before(start):
        return {"start": start}
    return {"start": start, "end": timespan.get("end", start)}


def _closed(timespan: Timespan) -> Timespan:
    return timespan if "end" in timespan else timespan | {"end": _not_before(timespan["start"])}


def _not_before(start: Bound) -> Bound:
    """All that is known of an end that is not given, so no date is invented."""
    return {"earliest": start.get("in") or start.get("earliest") or start["latest"]}


def _period(period: dict[str, str]) -> dict[str, str]:
    """`uri` must be a web address. A short form such as periodo:p083p5r is an `@id`."""
    if period.get("uri", BASE).startswith((BASE, "http")):
        return period
    return {"@id" if key == "uri" else key: value for key, value in period.items()}
