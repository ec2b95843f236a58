"""The form fields of a person."""

from typing import Any

from django import forms

from curation.dates import parse_date_range
from curation.editing.fields import ParsedField
from people.dates import parse_activity


class DateRangeFormField(ParsedField):
    def parse(self, text: str) -> str:
        return text and parse_date_range(text)


class ActivityField(ParsedField):
    def parse(self, text: str) -> str:
        return text and parse_activity(text)


class LinesField(ParsedField):
    """One item a line, since a link or a citation may hold any other separator."""

    widget = forms.Textarea({"rows": 2, "spellcheck": "false"})

    def parse(self, text: str) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, text.splitlines()))))

    def spell(self, value: Any) -> str:
        return "\n".join(value)
