"""Dates, positions and sources as a reader would have them."""

import re

from curation.faces.public.content import Text, joined, outside_link
from curation.faces.public.timeline import Stretch
from curation.ground.dates import in_words, stored_date
from curation.ground.dates.reading_words import DateWords
from curation.ground.wording import named, series
from curation.records.documents.shapes import Document
from places.linked.visible import VisiblePlace
from places.models import CONFIDENCE, PERIODS
from places.when import Bound, When, ends_of
from works.citing import CitedWorks
from works.display.citations import shown_citations

# The years that close a period's label, as in "Archaic (750–550 BC)".
_YEARS_IN_LABEL = re.compile(r"\s*\([^()]*\d[^()]*\)$")


def in_order_of_time(place: VisiblePlace, periods: list[str]) -> list[str]:
    return sorted(periods, key=lambda key: place.terms.spans([key]))


def period_name(place: VisiblePlace, key: str) -> str:
    return _YEARS_IN_LABEL.sub("", place.terms.thesaurus.label(PERIODS, key))


def periods_in_words(place: VisiblePlace, holder: Document) -> list[str]:
    """Each with its source's confidence in it, unless that is whole."""
    doubts = holder["extras"].get(CONFIDENCE)
    doubts = doubts if isinstance(doubts, dict) else {}
    return [
        f"{period_name(place, key)} ({str(doubts[key]).replace('-', ' ')})"
        if key in doubts
        else period_name(place, key)
        for key in in_order_of_time(place, holder["periods"])
    ]


def when_in_words(when: When | None) -> str:
    if not when:
        return ""
    spans = []
    for timespan in when.get("timespans", ()):
        if "text" in timespan:
            spans.append(timespan["text"])
            continue
        start, end = (_bound_in_words(timespan.get(side, {})) for side in ("start", "end"))
        if "BCE" in start and end[-1:].isdecimal():
            end += " CE"
        if start and end:
            spans.append(DateWords(start if start == end else f"{start} – {end}"))
        else:
            spans.append(DateWords(f"from {start}" if start else f"until {end}"))
    periods = [period.get("name") or period["uri"] for period in when.get("periods", ())]
    return joined(
        series("; ", spans), *periods, when.get("label", ""), doubt(when.get("certainty", ""))
    )


def stretches(when: When | None) -> list[Stretch]:
    """A `when` that is doubtful as a whole is so at both its ends."""
    is_doubtful = bool(doubt((when or {}).get("certainty", "")))
    found = (Stretch.between(*ends_of(span)) for span in (when or {}).get("timespans", ()))
    return [one._replace(rough_start=True, rough_end=True) if is_doubtful else one for one in found]


def _bound_in_words(bound: Bound) -> str:
    dates = {name: in_words(date) for name, date in bound.items()}
    if "in" in dates or not dates:
        return dates.get("in", "")
    if len(dates) == 2:
        return "/".join(dict.fromkeys([dates["earliest"], dates["latest"]]))
    return (
        f"{dates['earliest']} or later" if "earliest" in dates else f"{dates['latest']} or earlier"
    )


def doubt(certainty: str) -> str:
    return "" if certainty == "certain" else named(certainty.replace("-", " "))


def position(point: tuple[float, float]) -> str:
    longitude, latitude = point
    return f"{abs(latitude):.4f}° {'NS'[latitude < 0]}, {abs(longitude):.4f}° {'EW'[longitude < 0]}"


def references(document: Document) -> list[Text]:
    return [outside_link(r["link"], r["label"], r["type"]) for r in document["references"]]


def citations(holder: Document, works: CitedWorks) -> list[Text]:
    return shown_citations(works.of(holder)) + [
        outside_link(
            row["link"],
            ", ".join(filter(None, [row["label"], stored_date(row["year"]).words])),
        )
        for row in holder["citations"]
    ]
