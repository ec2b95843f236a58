"""The options of an import, for the admin and the API alike, and those of an export."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.datastructures import MultiValueDict

from curation.ground.dates.figures import DATE_ORDERS
from curation.ground.text import quoted
from curation.ground.wording import capitalised, named, say
from curation.services.exchange.detection import HEADER_DEPTH
from curation.services.exchange.formats import (
    formats_of,
    readable_formats,
)
from curation.services.files import clean_text
from curation.services.jobs.imports import start_import
from curation.services.jobs.models import Job
from curation.services.mapping.fields import targets


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean_text(super().to_python(value) or "")


class LinesWidget(forms.Textarea):
    """Also takes its lines as repeated parameters, as scripts send them."""

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        return "\n".join(data.getlist(name)) if isinstance(data, MultiValueDict) else data.get(name)


class PairsField(forms.Field):
    """Lines of NAME=VALUE, as a dict."""

    def __init__(self, example: str, **options: Any) -> None:
        widget = LinesWidget({"rows": 2, "placeholder": example})
        super().__init__(required=False, widget=widget, **options)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{name}={text}" for name, text in value.items())
        return value

    def to_python(self, value: Any) -> dict[str, str]:
        pairs = {}
        for line in filter(str.strip, str(value or "").splitlines()):
            name, equals, text = map(clean_text, line.partition("="))
            if not equals or not name:
                raise ValidationError(
                    say("{line} must have the form NAME=VALUE.", line=quoted(line))
                )
            pairs[name] = text
        return pairs


class FilesWidget(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesWidget

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


def _format_choices() -> list[tuple[str, str]]:
    named = [(name, found.label) for name, found in readable_formats().items()]
    return [("", say("Detect it")), *named]


def kind_choices() -> list[tuple[str, str]]:
    kinds = [
        (kind, capitalised(named(found.label))) for kind, found in reversed(list(targets().items()))
    ]
    return [("", say("As its columns show")), *kinds]


class ImportOptionsForm(forms.Form):
    source = TextField(
        label=say("Source"),
        required=False,
        max_length=100,
        help_text=say(
            "Whose file it is. Give the same name each time, so that a corrected file updates what "
            "the first one made. For your own table, its file name will do."
        ),
    )
    draft = forms.BooleanField(required=False, label=say("Create new records as drafts"))
    publish = forms.BooleanField(
        required=False,
        label=say("Publish the rows that are complete"),
        help_text=say(
            "Graffiti arrive as drafts without this. Those that lack something stay drafts."
        ),
    )
    skip_invalid = forms.BooleanField(
        required=False,
        label=say("Skip invalid rows"),
        help_text=say("Apply the good rows, and offer the others as a file."),
    )
    again = forms.BooleanField(
        required=False,
        label=say("Import again"),
        help_text=say("Even if this file was applied before."),
    )
    format = forms.ChoiceField(
        label=say("Format"),
        required=False,
        choices=_format_choices,
        help_text=say("When it cannot be detected."),
    )
    encoding = TextField(
        label=say("Encoding"),
        required=False,
        max_length=40,
        help_text=say("Of text files, when it cannot be detected: cp1252, cp1255…"),
    )
    date_order = forms.ChoiceField(
        label=say("Date order"),
        required=False,
        choices=[("", say("As the column's other dates show")), *DATE_ORDERS.items()],
        help_text=say("Whether 12/03/1850 is in March or in December."),
    )
    kind = forms.ChoiceField(
        required=False, choices=kind_choices, label=say("Your own table lists")
    )
    crs = TextField(
        required=False,
        max_length=100,
        label=say("Coordinate system"),
        help_text=say(
            "If positions are not degrees of WGS 84, and the file does not say: EPSG:27700."
        ),
    )
    header_row = forms.IntegerField(
        label=say("Header row"),
        required=False,
        min_value=0,
        max_value=HEADER_DEPTH,
        help_text=say("Of your own table, if it is not found. 0 if it has none."),
    )
    map = PairsField(
        say("Place name=title"),
        label=say("Rename columns"),
        help_text=say("One on each line: the file's header = our column."),
    )
    default = PairsField(
        say("creators=Survey team"),
        label=say("Fill empty cells"),
        help_text=say("One on each line: our column = the value for its empty cells."),
    )

    def clean_publish(self) -> bool:
        if self.cleaned_data["publish"] and self.cleaned_data.get("draft"):
            raise ValidationError(say("Choose either drafts or publishing, not both."))
        return bool(self.cleaned_data["publish"])


class WhyForm(forms.Form):
    why = TextField(
        required=False,
        max_length=2000,
        label=say("Why?"),
        help_text=say("Shown in each record's history."),
    )


class ConfirmForm(WhyForm):
    fingerprint = forms.CharField(widget=forms.HiddenInput)


class UploadForm(ImportOptionsForm, WhyForm):
    file = FilesField(
        label=say("Files"),
        allow_empty_file=True,
        help_text=say(
            "A spreadsheet with any headings (XLSX, ODS, CSV), a GIS layer (Shapefile, GeoPackage, "
            "KML, GPX, GeoJSON) or JSON, or photographs named after their records, plain or "
            "zipped. Several files are imported together, as one changeset."
        ),
        error_messages={"required": say("Choose at least one file.")},
    )

    field_order = ("file", "why")

    def start(self, owner: Any, *, preview: bool = True, asks: bool = False, **more: Any) -> Job:
        given = self.cleaned_data
        options = {name: given[name] for name in ImportOptionsForm.base_fields} | more
        return start_import(
            owner, given["file"], options, why=given["why"], preview=preview, asks=asks
        )


class ExportForm(forms.Form):
    format = forms.ChoiceField(label=say("Format"), widget=forms.RadioSelect)
    file_type = forms.ChoiceField(
        label=say("Save a table as"),
        required=False,
        choices=[("xlsx", say("Excel workbook (XLSX)")), ("csv", "CSV"), ("tsv", "TSV")],
        help_text=say("The other formats each have a file type of their own."),
    )
    drafts = forms.BooleanField(required=False, label=say("Include drafts"))

    def __init__(self, kind: str, data: Any = None) -> None:
        self.formats = formats_of(kind)
        super().__init__(data, initial={"format": next(iter(self.formats), None)})
        field: Any = self.fields["format"]
        field.choices = [(name, found.label) for name, found in self.formats.items()]

    def options(self) -> dict[str, Any]:
        chosen = dict(self.cleaned_data)
        file_types = self.formats[chosen["format"]].file_types
        if chosen["file_type"] not in file_types:
            chosen["file_type"] = "zip" if "zip" in file_types else file_types[0]
        return chosen
