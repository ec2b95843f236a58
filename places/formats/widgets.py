"""The cells that overlays and Pleiades dumps have in common."""

import json
import re
from typing import Any

from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.services.exchange.widgets import CellWidget, ListWidget
from curation.services.files import NumberCell, clean_text, parse_id
from places.models import REFERENCE_MEMBERS

_PLACE_PATH = re.compile(r"/?places/(\d+)/?", re.ASCII)
_PLACE_ID = re.compile(r"[1-9]\d*|0", re.ASCII)


def parse_place_id(cell: str) -> str:
    """Reads 123 or /places/123. A new place's stand-in, such as _1, is returned as it is."""
    if match := _PLACE_PATH.fullmatch(cell):
        return match[1]
    text = parse_id(cell)
    if text.startswith("_") or _PLACE_ID.fullmatch(text):
        return text
    raise ValueError(
        say("{cell} is not the id of a place. Write its number, like 579885.", cell=quoted(cell))
    )


class PlaceIdWidget(CellWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> str:
        return parse_place_id(value)


class ConnectionsWidget(ListWidget):
    """The ids of our places, and the links of outside ones."""

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[str]:
        if isinstance(value, NumberCell):
            return [parse_place_id(value)]
        items = self.items(value)
        ends = (
            item.replace("%2C", ",") if is_uri(item) else parse_place_id(item) for item in items
        )
        return list(dict.fromkeys(ends))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        # With the space, a spreadsheet cannot take "766,772" for one number.
        return ", ".join(
            dict.fromkeys(r["place"] or r["uri"].replace(",", "%2C") for r in value or ())
        )


class ReferencesWidget(CellWidget):
    """["link", "label", "type"], ["link", "label", "type"]"""

    cleared: Any = []

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[dict[str, str]]:
        try:
            lists = json.loads(f"[{value}]", strict=False)
        except (ValueError, RecursionError):
            lists = [None]
        if not all(_is_reference(item) for item in lists):
            raise ValueError(
                say(
                    '{value} is not a list of references. Write ["link", "label", "type"], with a '
                    "comma before the next.",
                    value=quoted(value),
                )
            )
        return [
            dict(zip(REFERENCE_MEMBERS, [*map(clean_text, item), "", ""], strict=False))
            for item in lists
        ]

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        lists = [[reference[name] for name in REFERENCE_MEMBERS] for reference in value or ()]
        return json.dumps(lists, ensure_ascii=False)[1:-1]


def _is_reference(item: Any) -> bool:
    return isinstance(item, list) and 0 < len(item) <= 3 and all(isinstance(t, str) for t in item)
