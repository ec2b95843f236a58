"""Real sheets give one id to two graffiti now and then. Both are kept."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.services.exchange.formats import Reading
from curation.services.exchange.sheets import Sheet
from graffiti.formats.vela.columns import ID
from graffiti.formats.vela.mappings import Row


class Repeats:
    """Sees every row of one import, whichever sheet it is in."""

    def __init__(self, sheets: Sequence[Sheet], reading: Reading) -> None:
        self._sheets, self._reading = sheets, reading
        self._seen: dict[str, dict[int, Where]] = {}

    def key_for(self, key: str, cells: Row, where: Where) -> str | None:
        """The id, with a suffix if another graffito had it first. None for a mere copy."""
        earlier, content = self._seen.setdefault(key, {}), hash(frozenset(cells.items()))
        if content in earlier:
            self._reading.warn(
                where, ID, say("This repeats {row}.", row=_row(earlier[content], where))
            )
            return None
        first = next(iter(earlier.values()), None)
        earlier[content] = where
        if first is None:
            return key
        suffixed = next(new for n in count(2) if (new := f"{key}-{n}") not in self._taken)
        self._taken.add(suffixed)
        message = say(
            "{key} is also the id of {row}, which differs. This row is kept as {suffixed}.",
            key=quoted(key),
            row=_row(first, where),
            suffixed=quoted(suffixed),
        )
        self._reading.warn(where, ID, message)
        return suffixed

    @cached_property
    def _taken(self) -> set[str]:
        return {key for sheet in self._sheets for key in sheet.column(ID)}


def _row(where: Where, seen_from: Where) -> str:
    if where.file == seen_from.file:
        return say("row {row}", row=where.row)
    return say("row {row} of {file}", row=where.row, file=where.file)
