"""The one widget by which anything cites a work, and what it makes of pasted text."""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import orjson

from curation.faces.editing.fields import LabelledField
from curation.faces.editing.item_lists import ItemListField, ItemListWidget, Items
from curation.ground.validators import is_web_address
from curation.ground.wording import say
from curation.records.documents.changes import Change, provisional
from curation.records.documents.shapes import Document
from curation.services.describing import Describer
from curation.services.exchange.formats import readable_formats
from curation.services.files.bibliographies import entries_in, notation_of
from curation.services.files.json_values import clean_value
from works.fields import MOST_CITATIONS, PURPOSES, cite
from works.identifiers import held_works
from works.linked.csl import values_of
from works.models import Work
from works.wording import in_brief

LONGEST_PASTE, MOST_PASTED = 50_000, 20


class Pasted(NamedTuple):
    """A line of the widget: a work of ours, or the CSL-JSON of one to add."""

    label: str
    work: str = ""
    pasted: str = ""


def pasted_works(text: str) -> list[Pasted]:
    """Of BibTeX or RIS, or else of a title or an address. Raises ValueError."""
    if len(text) > LONGEST_PASTE:
        raise ValueError(
            say(
                "This has over {longest_paste:,} characters. Import it as a file.",
                longest_paste=LONGEST_PASTE,
            )
        )
    if notation := notation_of(text):
        entries = [clean_value(entry) for _, entry in entries_in(text, notation)]
        if fault := next((entry["fault"] for entry in entries if "fault" in entry), None):
            raise ValueError(fault)
        reader: Any = readable_formats()[notation]
        items = list(map(reader.item, entries))
    elif text.startswith("@") or not text:
        items = []
    else:
        online = {"type": "webpage", "URL": text} if is_web_address(text) else {}
        items = [{"type": "document", "title": " ".join(text.split())} | online]
    if not 0 < len(items) <= MOST_PASTED:
        raise ValueError(
            say(
                "Paste from 1 to {most_pasted} whole entries, such as @book{{key, …}}.",
                most_pasted=MOST_PASTED,
            )
        )
    works = list(map(values_of, items))
    return [
        Pasted(in_brief(held[0].document), work=held[0].key)
        if held
        else Pasted(in_brief(work), pasted=orjson.dumps(item).decode())
        for item, work, held in zip(items, works, held_works(works), strict=True)
    ]


class CitesWidget(ItemListWidget):
    template_name = "works/cites_widget.html"
    label_of: Callable[[str], str] = str

    class Media:
        css = {"all": ("works/cites.css",)}
        js = ("works/cites.js",)

    def __init__(self) -> None:
        super().__init__(dict.fromkeys([*cite(""), "pasted"], ""))

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        lines = [item | {"label": self._label(item)} for item in (value or ())[:MOST_CITATIONS]]
        return {"name": name, "lines": lines, "purposes": PURPOSES}

    def _label(self, item: dict[str, str]) -> str:
        work = _new_work(item.get("pasted", ""))
        return in_brief(work) if work else self.label_of(item["work"])


class CitesFormField(ItemListField, LabelledField):
    widget = CitesWidget

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._new: dict[str, Document] = {}

    def label_with(self, describer: Describer) -> None:
        self.widget.label_of = lambda key: describer.record(Work, key).removesuffix(f" ({key})")

    def to_python(self, value: Any) -> Items:
        self._new, cites = {}, []
        for item in super().to_python(value):
            key = item["work"]
            if work := _new_work(item["pasted"]):
                key = provisional("pasted", hashlib.sha256(item["pasted"].encode()).hexdigest())
                self._new[key] = work
            if (found := cite(key, item["locator"], item["purpose"], item["link"])) not in cites:
                cites.append(found)
        return cites

    def further_changes(self) -> Iterator[Change]:
        return (Change("work", key, values) for key, values in self._new.items())


def _new_work(pasted: str) -> Document | None:
    try:
        item = clean_value(orjson.loads(pasted)) if 0 < len(pasted) <= 4 * LONGEST_PASTE else None
    except ValueError:
        return None
    return values_of(item) if isinstance(item, dict) else None
