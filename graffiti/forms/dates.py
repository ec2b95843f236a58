"""A historical date is typed in Cadmus' syntax and echoed in words."""

from typing import Any

from django import forms
from django.http import HttpRequest, JsonResponse

from curation.services.files import clean_text
from graffiti.dates import EXAMPLES, DateError, HistoricalDate


def _echo(text: str) -> dict[str, Any]:
    try:
        return {"words": HistoricalDate.parse(text).words if text.strip() else "", "valid": True}
    except DateError as error:
        return {"words": str(error), "valid": False}


def date_in_words(request: HttpRequest) -> JsonResponse:
    return JsonResponse(_echo(request.GET.get("text", "")))


class HistoricalDateInput(forms.TextInput):
    template_name = "graffiti/widgets/historical_date.html"

    class Media:
        js = (forms.widgets.Script("graffiti/date-echo.js", type="module"),)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return super().get_context(name, value, attrs) | {"echo": _echo(value or "")}


class HistoricalDateFormField(forms.CharField):
    widget = HistoricalDateInput

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.help_text = f"Such as {EXAMPLES}."

    def to_python(self, value: Any) -> str:
        text = clean_text(super().to_python(value) or "")
        try:
            return str(HistoricalDate.parse(text)) if text else ""
        except DateError as error:
            raise forms.ValidationError(str(error)) from None
