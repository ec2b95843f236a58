"""Form fields for the nested values of places, so that nobody types JSON."""

from collections.abc import Iterator
from typing import Any

from django import forms

from curation.faces.editing.fields import (
    CommaListField,
    HistoricalDateInput,
    ParsedField,
    TextField,
)
from curation.faces.editing.forms import DocumentForm
from curation.faces.editing.item_lists import ItemListField, ItemListWidget, Items
from curation.faces.editing.sections import Item, RowsSection
from curation.ground.countries import country_codes
from curation.ground.dates import parse_date
from curation.ground.validators import is_uri
from curation.ground.wording import named, say
from curation.records.documents.shapes import Document, Path
from places import connections
from places.when import CERTAINTIES, When, parse_timespans, timespans_for_editors


class TimespansField(ParsedField):
    widget = HistoricalDateInput("timespans")

    def parse(self, text: str) -> Any:
        return parse_timespans(text)

    def spell(self, value: Any) -> str:
        return timespans_for_editors(value)


class PeriodsField(ParsedField):
    """Periods from outside our vocabulary: "Anachronistic Period http://n2t.net/…; Another"."""

    def parse(self, text: str) -> list[dict[str, str]]:
        periods = []
        for words in filter(None, (piece.split() for piece in text.split("; "))):
            uri = words.pop() if is_uri(words[-1]) else ""
            periods.append({k: v for k, v in (("name", " ".join(words)), ("uri", uri)) if v})
        return periods

    def spell(self, value: list[dict[str, str]]) -> str:
        return "; ".join(f"{p.get('name', '')} {p.get('uri', '')}".strip() for p in value)


_WHEN_PARTS: dict[str, tuple[forms.Field, str]] = {
    "timespans": (
        TimespansField(label=say("Timespans")),
        say("c. 330 BCE to 7th century; from 1700"),
    ),
    "periods": (PeriodsField(label=say("Other named periods")), say("Name, then its PeriodO link")),
    "label": (TextField(label=say("In words")), say("for a decade under Augustus")),
    "duration": (TextField(label=say("Duration")), "10Y, 6M, 2W or 3D"),
    "follows": (TextField(label=say("Follows")), say("The link of the place that came before")),
    "certainty": (
        forms.ChoiceField(
            label=say("Certainty"), choices=[(c, c and named(c)) for c in ("", *CERTAINTIES)]
        ),
        "",
    ),
}


class WhenWidget(forms.MultiWidget):
    template_name = "places/widgets/when.html"

    def __init__(self) -> None:
        widgets = {}
        for name, (field, example) in _WHEN_PARTS.items():
            widgets[name] = field.widget
            field.widget.attrs |= {"aria-label": field.label, "placeholder": example}
        super().__init__(widgets)

    def decompress(self, value: When | None) -> list[Any]:
        return [
            f.prepare_value((value or {}).get(name, "")) for name, (f, _) in _WHEN_PARTS.items()
        ]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        first, *others = context["widget"]["subwidgets"]
        labelled = [(part["attrs"]["aria-label"], part) for part in others]
        is_open = any(part["value"] not in (None, [""]) for part in others)
        return {"timespans": first, "others": labelled, "is_open": is_open}


class WhenFormField(forms.MultiValueField):
    widget = WhenWidget

    def __init__(self, **kwargs: Any) -> None:
        kwargs["help_text"] = say(
            "As you would write them, with a semicolon between separate spans."
        )
        super().__init__([field for field, _ in _WHEN_PARTS.values()], **kwargs)

    def compress(self, data_list: list[Any]) -> When | None:
        return {name: v for name, v in zip(_WHEN_PARTS, data_list, strict=False) if v} or None


class ReferencesFormField(ItemListField):
    widget = ItemListWidget({"label": say("Reference"), "link": say("Link"), "type": say("Type")})
    is_only_mended = True


class CitationsFormField(ItemListField):
    widget = ItemListWidget({"label": say("Source"), "link": say("Link"), "year": "Year"})
    is_only_mended = True

    def to_python(self, value: Any) -> Items:
        try:
            return [item | {"year": parse_date(item["year"]).text} for item in value or ()]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ConnectionsSection(RowsSection):
    """Both of the document's lists as one. A relation becomes a connection when given a term."""

    def make_items(self) -> Iterator[Item]:
        rows = [self.shape.blank | row for row in connections.joined(self.base)]
        self.base = self.base | {self.name: rows}
        return super().make_items()

    def item(self, token: str, base: Document | None, *, bound: bool = True) -> Item:
        item = super().item(token, base, bound=bound)
        if base and base.get("type") and item.form:
            words = connections.kind_in_words(base, self.describer.thesaurus)
            item.summary.insert(0, words)
            item.form.fields["kind"].widget.attrs["data-placeholder"] = words
            item.form.fields["kind"].help_text = say("A file gave it as {type}.", type=base["type"])
        return item

    def values(self) -> Document:
        changed = super().values()
        return connections.split(changed[self.name]) if changed else {}

    def form_at(self, path: Path) -> DocumentForm | None:
        if path[0] not in connections.LISTS or not (path[1:] and path[1].isdecimal()):
            return None
        kept = (item.form for item in self.items if item.form and item.counts)
        rows = [
            form.base | (form.values() if form.is_bound else {}) | {"form": form} for form in kept
        ]
        found = connections.split(rows)[path[0]][int(path[1]) :]
        return found[0]["form"] if found and found[0]["form"].is_bound else None


class CountriesField(CommaListField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs["help_text"] = named(kwargs["help_text"]) + say(
            " By name or code: Italy, CH. Left empty, they follow from its position."
        )
        super().__init__(**kwargs)

    def parse(self, text: str) -> list[str]:
        return country_codes(text)


def optional_title(**kwargs: Any) -> forms.Field:
    kwargs.update(
        required=False, help_text=say("A new one is given a title if you leave this empty.")
    )
    return TextField(**kwargs)
