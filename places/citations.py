"""The citations of a name, a location or a relation, as editors type them."""

from django import forms

from curation.dates import parse_date_range
from curation.editing.fields import ParsedField
from curation.validators import is_uri
from places.models import CITATION_MEMBERS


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
    return {"label": " | ".join(label), "link": link, "year": year and parse_date_range(year)}
