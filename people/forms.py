"""The form fields of a person."""

from typing import Any

from django import forms

from curation.faces.editing.fields import HistoricalDateInput, ParsedField
from people.dates import parse_activity, parse_life_date


class DateRangeFormField(ParsedField):
    widget = HistoricalDateInput

    def parse(self, text: str) -> str:
        return text and parse_life_date(text)


class ActivityField(ParsedField):
    widget = HistoricalDateInput("activity")

    def parse(self, text: str) -> str:
        return text and parse_activity(text)


class LinesField(ParsedField):
    """One item a line, since a link or a citation may hold any other separator."""

    widget = forms.Textarea({"rows": 2, "spellcheck": "false"})

    def parse(self, text: str) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, text.splitlines()))))

    def spell(self, value: Any) -> str:
        return "\n".join(value)


class MatchesWidget(forms.Textarea):
    """Goes by another name in the page: a control called "matches" hides the form's own method."""

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        return super().get_context(f"close_{name}", value, attrs)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return super().value_from_datadict(data, files, f"close_{name}")


class MatchesField(LinesField):
    widget = MatchesWidget(LinesField.widget.attrs)
