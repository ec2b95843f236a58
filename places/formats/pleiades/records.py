"""What Pleiades' JSON and its tables for GIS share on the way to changes."""

import re

from curation.ground.html_text import text_of_html
from curation.ground.text import quoted, unused_name
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.shapes import Document
from curation.services.exchange.formats import Reading
from places.formats.pleiades_dump import PLEIADES, SOURCE
from places.linked.parsing import lenient
from places.models import Link, Place
from places.when import CERTAINTIES

_PLACE = re.compile(r"(?:https?://pleiades\.stoa\.org)?(?:/?places/)?(\d+)/?", re.ASCII)


def change_of(kind: str, key: str, values: Document, where: Where, version: int | None) -> Change:
    origin = Origin(SOURCE, key, version, exclusive=True)
    change = Change(kind, key, values, expect=Expect.EITHER, origin=origin, where=where)
    if kind == "place":
        change.defaults = {"links": [{"type": Link.Type.EXACT_MATCH.value, "uri": PLEIADES + key}]}
    return change


def details_of(html: str) -> str:
    text = text_of_html(html)
    return "" if text == "None" else text  # What Pleiades' export makes of no text.


def certainty_of(text: str) -> str:
    return text if text in CERTAINTIES else ""


def end_of(text: str) -> Document:
    """Raises ValueError."""
    if match := _PLACE.fullmatch(text):
        return {"place": match[1]}
    if link := lenient.mended_link(text):
        return {"uri": link}
    raise ValueError(
        say("{text} is not the address of a place. Mend the connection.", text=quoted(text))
    )


class Ends:
    """The places that a connection can lead to: those that we hold, and those that are coming."""

    def __init__(self) -> None:
        self.places = set(Place.objects.values_list("pk", flat=True).iterator())
        self._absent: list[Where] = []

    def resolved(self, row: Document, where: Where) -> Document:
        if not row.get("place"):
            return row
        if row["place"] in self.places:
            return row | {"label": ""}  # It is that place's title.
        self._absent.append(where)
        return row | {"place": None, "uri": PLEIADES + row["place"]}

    def report(self, reading: Reading) -> None:
        if self._absent:
            message = say(
                "{count:,} connection(s), of which this is the first, lead to absent places. Each "
                "is kept as a link to Pleiades.",
                count=len(self._absent),
            )
            reading.warn(self._absent[0], None, message)


def unused_key(kind: str, key: str, taken: set[str], where: Where, reading: Reading) -> str:
    """Pleiades has given some ids twice within a place. Both are kept, the second with a suffix."""
    taken.add(free := unused_name(key, taken.__contains__))
    if free != key:
        given, kept = (quoted(found.partition("/")[2]) for found in (key, free))
        reading.warn(
            where,
            "id",
            say(
                "This place has another {kind} {given}, so this one is kept as {kept}.",
                kind=kind,
                given=given,
                kept=kept,
            ),
        )
    return free
