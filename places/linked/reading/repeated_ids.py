"""What becomes of a feature or a row whose id was given before in the same import."""

from collections import Counter
from typing import NamedTuple

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.services.exchange.formats import Reading
from places.linked.reading.entries import Incoming
from places.linked.reading.identity import URI_SOURCE

_TWO_SOURCES = say(
    "If the files come from two projects, import each under its own source (--source)."
)


class _Seen(NamedTuple):
    file: str | None
    row: int | None
    digest: int


class RepeatedIds:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._seen: dict[tuple[str | None, str], _Seen] = {}
        self._repeats: Counter[tuple[str | None, str]] = Counter()

    def admits(self, found: Incoming) -> bool:
        """Whether it is to be read. A different place with a used id is given another."""
        identity, where = found.identity, found.where
        if not identity.given:
            return True
        origin, seen = identity.origin, _Seen(where.file, where.row, found.digest)
        key = (origin.source, origin.id) if origin else (None, identity.own)
        first = self._seen.setdefault(key, seen)
        if first is seen:
            return True
        column, in_one_file = where.column(("id",)), first.file == where.file
        earlier = (
            say("row {row}", row=first.row)
            if in_one_file
            else say("row {row} of {file}", row=first.row, file=first.file)
        )
        if first.digest == found.digest:
            self._reading.warn(where, column, say("This repeats {earlier}.", earlier=earlier))
        elif not in_one_file and (not origin or origin.source == URI_SOURCE):
            self._seen[key] = seen  # Two files speak of one place: each is merged in its turn.
            return True
        elif in_one_file and origin and found.keeps_repeats:
            # Some programs give every feature the id 0, so there may be thousands of these.
            self._repeats[key] += 1
            free = f"{origin.id} again {self._repeats[key]}"
            found.identity = identity._replace(origin=origin._replace(id=free))
            message = say(
                "{given} is also the id of {earlier}, which differs.",
                given=quoted(identity.given),
                earlier=earlier,
            )
            self._reading.warn(
                where, column, say("{message} Both places are kept.", message=message)
            )
            return True
        else:
            mend = say("Make them one row.") if in_one_file else _TWO_SOURCES
            message = say(
                "Both {earlier} and row {row} have the id {given}",
                earlier=earlier,
                row=where.row,
                given=quoted(identity.given),
            )
            self._reading.error(
                where, column, say("{message}, and they differ. {mend}", message=message, mend=mend)
            )
        self._reading.skip()
        return False
