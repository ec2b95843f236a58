"""What a reader is looking for, read from the address and written back to it."""

from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict

from curation.faces.api.filters import CoordinatesField, YearsField
from curation.faces.public.pages import record_pages
from curation.ground.geometry import Box
from curation.ground.links import canonical_link
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.services.publishing import areas, queries
from curation.services.publishing.models import Listing
from curation.services.publishing.uris import absolute

MOST_CHOICES = 20
BOX_SIDES = ("west", "south", "east", "north")


@dataclass(frozen=True)
class Criteria:
    text: str = ""
    kind: str = ""
    first: int | None = None
    last: int | None = None
    box: Box | None = None
    choices: tuple[tuple[str, str], ...] = ()
    """Facets of the kind, each with a value. A record must have them all."""
    within: str = ""
    """The key of the record, of that kind, inside whose outline they lie."""

    def listings(self) -> QuerySet[Listing]:
        kinds = [self.kind] if self.kind else [page.kind for page in record_pages()]
        found = queries.published().filter(kind__in=kinds)
        if self.text:
            found = found.filter(_called(self.text))
        if self.first is not None or self.last is not None:
            found = found.filter(queries.in_years(self.first, self.last))
        if self.box:
            found = found.filter(queries.in_box(self.box))
        if self.within:
            found = found.filter(areas.within(areas.area_of(self.kind, self.within)))
        return found.filter(*(queries.with_facet(name, [value]) for name, value in self.choices))

    def parameters(self) -> list[tuple[str, Any]]:
        box = self.box and ",".join(map(str, self.box))
        given = {
            "q": self.text,
            "kind": self.kind,
            "from": self.first,
            "to": self.last,
            "bbox": box,
            "within": self.within,
        }
        return [*((n, v) for n, v in given.items() if v not in (None, "")), *self.choices]

    def url(self, **more: Any) -> str:
        query = urlencode([*self.parameters(), *more.items()])
        return f"/?{query}" if query else "/"

    def but(self, **changes: Any) -> "Criteria":
        return replace(self, **changes)


class SearchForm(forms.Form):
    q = forms.CharField(label=say("Search"), required=False, max_length=200)
    kind = forms.ChoiceField(
        required=False, choices=lambda: [(page.kind, page.name) for page in record_pages()]
    )
    bbox = CoordinatesField(label=say("Area"), names=BOX_SIDES, required=False)
    within = forms.CharField(required=False, max_length=500)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data)
        self.query = data
        self.fields["from"] = YearsField(label=say("From year"), required=False)
        self.fields["to"] = YearsField(label=say("To year"), required=False)

    def clean(self) -> None:
        # Each box gives the outer end of its date, or its only one: "after 1200" starts in 1200.
        for name, end in (("from", min), ("to", max)):
            if years := self.cleaned_data.get(name):
                self.cleaned_data[name] = end(year for year in years if year is not None)
        first, last = self.cleaned_data.get("from"), self.cleaned_data.get("to")
        if first is not None and last is not None and first > last:
            self.add_error(
                "to", say("This is before the first year. For BCE, write -330 or 330 BCE.")
            )
        # A facet belongs to one kind of record, so choosing it chooses the kind.
        for page in record_pages():
            choices = dict.fromkeys(
                (facet.name, value.replace("\x00", "\ufffd"))
                for facet in page.facets()
                for value in filter(None, self.query.getlist(facet.name))
            )
            if choices and self.cleaned_data.get("kind") in ("", page.kind):
                self.cleaned_data |= {"kind": page.kind, "choices": tuple(choices)}
        if len(self.cleaned_data.get("choices", ())) > MOST_CHOICES:
            del self.cleaned_data["choices"]
            raise forms.ValidationError(
                say("Choose {most_choices} filters at most.", most_choices=MOST_CHOICES)
            )

    def criteria(self) -> Criteria:
        """From the fields that are sound."""
        self.is_valid()
        given = self.cleaned_data
        return Criteria(
            given.get("q", ""),
            given.get("kind", ""),
            given.get("from"),
            given.get("to"),
            given.get("bbox"),
            given.get("choices", ()),
            given.get("within", "") if given.get("kind") else "",
        )


def _called(text: str) -> Q:
    """By a name; or by an id, our URI or a matching one, for whoever comes with a citation."""
    condition = queries.named(text) | Q(key=text)
    if is_uri(text):
        condition |= queries.with_facet("match", [canonical_link(text)])
        for page in record_pages():
            start = canonical_link(absolute(f"/{page.publisher.route}")) + "/"
            if canonical_link(text).startswith(start):
                condition |= Q(kind=page.kind, key=canonical_link(text).removeprefix(start))
    return condition
