"""The controls for one table on the columns page, and the options that they come to."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from curation.faces.jobs.forms import TextField, kind_choices
from curation.ground.dates.figures import DATE_ORDERS
from curation.ground.positions import hemispheres
from curation.ground.text import without_flags
from curation.ground.wording import say
from curation.services.exchange.detection import HEADER_DEPTH
from curation.services.files import clean_text
from curation.services.mapping.fields import PRIVATE, PUBLIC, Column
from curation.services.mapping.memory import survey_of
from curation.services.mapping.previewing import Example, Preview, UnknownTerm
from curation.services.mapping.surveying import SETTINGS, Survey

_LEFT_OUT = "none"
_SETTING_LABELS = {
    "language": say("Language code"),
    "split": say("Separated by"),
    "authority": say("Bare ids are of"),
    "order": say("A bare pair is"),
    "o": say("O means"),
    "unit": say("Bare numbers are"),
    "m": say("M means"),
}

Choices = list[tuple[str, str]]


class Control(NamedTuple):
    name: str
    label: str
    value: str
    choices: Choices
    """Empty for a text box."""


class ColumnRow(NamedTuple):
    column: Column
    name: str
    examples: list[Example]
    settings: list[Control]


class TableForm(forms.Form):
    kind = forms.ChoiceField(required=False, label=say("The rows are"))
    header_row = forms.TypedChoiceField(
        required=False, coerce=int, empty_value=None, label=say("The headings are in")
    )
    source = TextField(
        required=False,
        max_length=100,
        help_text=say(
            "A later file of this source updates these records, and is read the same way."
        ),
    )
    crs = TextField(
        required=False,
        max_length=100,
        label=say("Coordinate system"),
        widget=forms.TextInput({"list": "systems"}),
    )
    date_order = forms.ChoiceField(
        required=False,
        label=say("Dates such as 12/03/1850 are"),
        choices=[("", say("As the column's other dates show")), *DATE_ORDERS.items()],
    )
    keep_misfits = forms.BooleanField(
        required=False,
        label=say("Keep cells that cannot be read as notes"),
        help_text=say("Otherwise the preview lists them as errors."),
    )
    layout = forms.CharField(required=False, widget=forms.HiddenInput)
    """The kind and the header row for which the columns were drawn."""

    def __init__(self, survey: Survey, data: Any, *, prefix: str, is_final: bool) -> None:
        super().__init__(data, prefix=prefix, label_suffix="")
        self.survey, self.posted = survey, data or {}
        self.options: dict[str, Any] = {}
        self.has_columns = False
        self._choices(
            "kind",
            [
                ("", say("Choose…")),
                *kind_choices()[1:],
                (_LEFT_OUT, say("Neither: leave this table out")),
            ],
        )
        rows = [
            (n, say("Row {n}: {c}", n=n, c=", ".join(c)[:60]))
            for n, c in survey.top
            if 0 < n <= HEADER_DEPTH
        ]
        self._choices("header_row", [*rows, (0, say("No row: it has none"))])
        if survey.is_layer:
            del self.fields["header_row"]
        if self.is_valid():
            self._take_posted(is_final)
        elif not self.is_bound and not survey.header_row and not survey.is_layer:
            self._survey_with({"header_row": 0})
        if not self.errors:
            self._show_survey()

    @property
    def is_left_out(self) -> bool:
        return self.survey.options.left_out

    @property
    def is_settled(self) -> bool:
        return bool(self.options) and (
            self.is_left_out or (self.has_columns and not self.questions)
        )

    @cached_property
    def preview(self) -> Preview:
        return Preview(self.survey)

    @cached_property
    def questions(self) -> list[str]:
        asked = list(map(without_flags, self.survey.questions))
        if self.survey.target and not self.survey.date_order and self.preview.needs_date_order():
            asked.append(
                say("Is 12/03/1850 in March or in December? Choose the order of the dates.")
            )
        return [] if self.is_left_out else asked

    @cached_property
    def features(self) -> list[dict[str, Any]]:
        return [] if self.is_left_out else self.preview.features()

    @cached_property
    def field_choices(self) -> Choices:
        fields = self.survey.target.fields if self.survey.target else ()
        kept = [(PRIVATE, say("Keep it, privately")), (PUBLIC, say("Keep it, and publish it"))]
        return [*kept, *((own.name, own.label) for own in fields)]

    def rows(self) -> Iterator[ColumnRow]:
        for column in self.survey.own_columns:
            name = self.add_prefix(f"c{column.index}")
            settings = [
                Control(
                    f"{name}-{column.choice}-{key}",
                    _SETTING_LABELS[key],
                    column.settings.get(key, ""),
                    [("", "–")] * (key != "split") + list(SETTINGS[key].items())
                    if key in SETTINGS
                    else [],
                )
                for key in (column.field.settings if column.field else ())
                if _is_asked(key, column)
            ]
            yield ColumnRow(column, name, self.preview.examples(column), settings)

    @cached_property
    def terms(self) -> list[tuple[UnknownTerm, Control]]:
        found, thesaurus = [], self.preview.context.reading.thesaurus
        for term in self.preview.unknown_terms() if self.survey.target else ():
            known = [
                (t.key, t.label)
                for t in thesaurus.terms(term.vocabulary).values()
                if not t.deprecated
            ]
            fate = say("Add it as a new term") if term.is_added else say("Not matched")
            choices = [("", fate), *sorted(known, key=lambda pair: pair[1].casefold())]
            value = self.survey.terms.get(term.vocabulary, {}).get(term.text, "")
            name = self.add_prefix(f"term-{term.vocabulary}:{term.text}")
            found.append((term, Control(name, term.text, value, choices)))
        return found

    def _choices(self, name: str, choices: list[Any]) -> None:
        field: Any = self.fields[name]
        field.choices = choices

    def _survey_with(self, options: Mapping[str, Any]) -> None:
        old = self.survey
        changed = replace(old.options, **options)
        self.survey = survey_of(old.table, changed, is_feature_file=old.is_feature_file)

    def _take_posted(self, is_final: bool) -> None:
        given = dict(self.cleaned_data)
        layout, kind = given.pop("layout"), given.pop("kind")
        self.options = given | {
            "kind": kind if kind and kind != _LEFT_OUT else None,
            "left_out": kind == _LEFT_OUT,
            "date_order": given["date_order"] or None,
            "terms": self._posted_terms(),
        }
        self.has_columns = layout == f"{kind} {given.get('header_row') or 0}"
        self._survey_with(self.options | ({} if self.has_columns else {"mapping": {}}))
        if self.has_columns:
            posted = {column: self._posted_choice(column) for column in self.survey.own_columns}
            # Until the end, a guess that stands keeps its reason, and gives way to a choice.
            chosen = {c.header: s for c, s in posted.items() if s and (is_final or s != c.spelled)}
            self.options["mapping"] = {} if is_final else dict(self.survey.options.mapping)
            self.options["mapping"] |= chosen
            self._survey_with(self.options)

    def _posted_choice(self, column: Column) -> str:
        name = self.add_prefix(f"c{column.index}")
        choice = clean_text(self.posted.get(name, ""))[:40]
        settings = dict(column.settings) if choice == column.choice else {}
        for key in _SETTING_LABELS:
            if (value := self.posted.get(f"{name}-{choice}-{key}")) is not None:
                settings[key] = "".join(clean_text(value).split())[:40]
        pairs = (f"{k}:{v}" for k, v in sorted(settings.items()) if v or k in column.settings)
        return " ".join([choice, *pairs]).strip()

    def _posted_terms(self) -> dict[str, dict[str, str]]:
        terms: dict[str, dict[str, str]] = {}
        prefix = self.add_prefix("term-")
        for name in filter(lambda name: name.startswith(prefix), self.posted):
            vocabulary, _, text = clean_text(name.removeprefix(prefix)).partition(":")
            terms.setdefault(vocabulary, {})[text] = clean_text(self.posted[name])[:200]
        return terms

    def _show_survey(self) -> None:
        """The controls show what was settled, which may be more than was posted."""
        survey, self.is_bound = self.survey, False
        kind = _LEFT_OUT if self.is_left_out else survey.target.kind if survey.target else ""
        self.initial = {
            "kind": kind,
            "header_row": survey.header_row,
            "source": survey.source,
            "crs": "" if survey.crs == survey.table.crs else survey.crs,
            "date_order": survey.date_order,
            "keep_misfits": survey.keeps_misfits,
            "layout": f"{kind} {survey.header_row}",
        }
        if not (survey.target and survey.target.field("position")):
            self.fields["crs"].widget = forms.HiddenInput()
        system = self.preview.context.system
        self.fields["crs"].help_text = (
            say("Converted from {name}.", name=system.name)
            if system
            else say("Left empty, positions are degrees (WGS 84).")
        )


def _is_asked(setting: str, column: Column) -> bool:
    """Settings for rare cases are shown only to columns that have the case."""
    if setting == "o":
        return any("O" in hemispheres(cell) for cell in column.values)
    return setting in column.settings or setting in ("language", "split", "authority")
