"""Form fields for the nested values of places, so that nobody types JSON."""

from typing import Any

from django import forms

from curation.faces.editing.fields import (
    CommaListField,
    HistoricalDateInput,
    ParsedField,
    TextField,
)
from curation.ground.countries import country_codes
from curation.ground.dates import parse_date
from curation.ground.validators import is_uri
from places.models import CITATION_MEMBERS, REFERENCE_MEMBERS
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
    "timespans": (TimespansField(label="Timespans"), "c. 330 BCE to 7th century; from 1700"),
    "periods": (PeriodsField(label="Other named periods"), "Name, then its PeriodO link"),
    "label": (TextField(label="In words"), "for a decade under Augustus"),
    "duration": (TextField(label="Duration"), "10Y, 6M, 2W or 3D"),
    "follows": (TextField(label="Follows"), "The link of the place that came before"),
    "certainty": (
        forms.ChoiceField(label="Certainty", choices=[(c, c) for c in ("", *CERTAINTIES)]),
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
        kwargs["help_text"] = "As you would write them, with a semicolon between separate spans."
        super().__init__([field for field, _ in _WHEN_PARTS.values()], **kwargs)

    def compress(self, data_list: list[Any]) -> When | None:
        return {name: v for name, v in zip(_WHEN_PARTS, data_list, strict=False) if v} or None


class ReferencesFormField(ParsedField):
    widget = forms.Textarea({"rows": 2, "dir": "auto"})

    def parse(self, text: str) -> list[dict[str, str]]:
        references = []
        for line in filter(str.strip, text.splitlines()):
            parts = [part.strip() for part in line.split("|")]
            if parts[0] and not is_uri(parts[0]):
                parts.insert(0, "")
            # Only the label can hold a bar.
            link, *label, kind = parts + [""] * (3 - len(parts))
            references.append(
                dict(zip(REFERENCE_MEMBERS, (link, " | ".join(label), kind), strict=True))
            )
        return references

    def spell(self, value: list[dict[str, str]]) -> str:
        return "\n".join(
            " | ".join(found[name] for name in REFERENCE_MEMBERS).strip() for found in value
        )


class CitationsFormField(ParsedField):
    widget = forms.Textarea({"rows": 2, "dir": "auto"})

    def parse(self, text: str) -> list[dict[str, str]]:
        return [_citation(line) for line in text.splitlines() if line.strip(" |")]

    def spell(self, value: list[dict[str, str]]) -> str:
        return "\n".join(" | ".join(c[name] for name in CITATION_MEMBERS).strip() for c in value)


def _citation(line: str) -> dict[str, str]:
    parts = [part.strip() for part in line.split("|")]
    if len(parts) == 1 and is_uri(parts[0]):
        parts.insert(0, "")
    # Only the label can hold a bar.
    *label, link, year = parts + [""] * (3 - len(parts))
    return {"label": " | ".join(label), "link": link, "year": parse_date(year).text}


class CountriesField(CommaListField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs["help_text"] += (
            " By name or code: Italy, CH. Left empty, they follow from its position."
        )
        super().__init__(**kwargs)

    def parse(self, text: str) -> list[str]:
        return country_codes(text)


def optional_title(**kwargs: Any) -> forms.Field:
    kwargs.update(required=False, help_text="A new one is given a title if you leave this empty.")
    return TextField(**kwargs)
