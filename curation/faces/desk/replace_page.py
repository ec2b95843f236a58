"""Find and replace across the records chosen in a list."""

from collections import defaultdict
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from curation.faces.desk.selection import SelectionPage
from curation.ground.finding import Pattern
from curation.ground.text import quoted
from curation.ground.wording import capitalised, say, series
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Path
from curation.services.desk.replacing import Replacement, text_fields

LONGEST_TEXT = 500
_USUAL = {("title",), ("description",), ("note",), ("text", "lines"), ("text_note", "text")}


class ReplaceForm(forms.Form):
    find = forms.CharField(label=_("Find"), max_length=LONGEST_TEXT, strip=False)
    put = forms.CharField(
        label=_("Replace with"),
        max_length=LONGEST_TEXT,
        strip=False,
        required=False,
        help_text=_("If both are in lower case, the capitals of what is found are kept."),
    )
    by_case = forms.BooleanField(label=_("Match capitals"), required=False)
    by_accents = forms.BooleanField(label=_("Match accents"), required=False, initial=True)
    whole_words = forms.BooleanField(label=_("Whole words only"), required=False)
    within = forms.MultipleChoiceField(
        label=_("In these fields"),
        widget=forms.CheckboxSelectMultiple({"class": "in-columns"}),
        error_messages={"required": _("Choose at least one field.")},
    )

    def __init__(self, root: RecordType, data: Any) -> None:
        super().__init__(data)
        paths = {own: list(text_fields(own)) for own in (root, *root.owned)}
        within: Any = self.fields["within"]
        within.choices = [
            (capitalised(own.model._meta.verbose_name_plural), _choices(own, found))
            for own, found in paths.items()
        ]
        within.initial = [".".join(path) for path in paths[root] if path[1:] in _USUAL]

    def replacement(self) -> Replacement:
        given = self.cleaned_data
        pattern = [given[name] for name in Pattern._fields]
        return Replacement(pattern, [path.split(".") for path in " ".join(given["within"]).split()])


def _choices(own: RecordType, paths: list[Path]) -> list[tuple[str, str]]:
    """Lists that the editor shows as one, as a place's two of connections, are one choice."""
    by_label = defaultdict(list)
    for path in paths:
        _kind, first, *rest = path
        inner = own.shape.children[first].label(tuple(rest)) if rest else ""
        by_label[series(" / ", [own.shape.label((first,)), inner])].append(".".join(path))
    return [(" ".join(names), label) for label, names in by_label.items()]


class ReplacePage(SelectionPage):
    def respond(self) -> HttpResponse:
        posted = self.request.POST
        form = ReplaceForm(self.type, posted if "_preview" in posted else None)
        if form.is_valid():
            find, put = (quoted(form.cleaned_data[name]) for name in ("find", "put"))
            title = say(
                "Replace {find} with {put} in {records}", find=find, put=put, records=self.counted
            )
            return self.start("replace", title, form.replacement())
        title = say("Find and replace in {records}", records=self.counted)
        return self.render("desk/replace.html", title=title, form=form)
