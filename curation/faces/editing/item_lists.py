"""A form field for a JSON list of flat objects, with a line of boxes for each."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from curation.records.documents.changes import Change
from curation.services.files import clean_text

Items = list[dict[str, str]]


class ItemListWidget(forms.Widget):
    """The boxes of one member all have one name, so a line needs no number."""

    template_name = "editing/item_list.html"
    use_fieldset = True

    class Media:
        css = {"all": ("editing/item-list.css",)}
        js = ("editing/item-list.js",)

    def __init__(self, members: Mapping[str, str]) -> None:
        """`members` has the label of each."""
        super().__init__()
        self.members = members

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        lines = [
            [(member, label, item.get(member, "")) for member, label in self.members.items()]
            for item in value or ()
        ]
        return {"name": name, "lines": lines}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Items | None:
        """None if the form had no such list, which is not the same as an empty one."""
        if f"{name}-listed" not in data:
            return None
        columns = (map(clean_text, data.getlist(f"{name}-{member}")) for member in self.members)
        lines = zip(*columns, strict=False)
        return [dict(zip(self.members, line, strict=True)) for line in lines if any(line)]


class ItemListField(forms.Field):
    is_only_mended = False
    """Whether it is offered only where a record has such items already."""

    def bound_data(self, data: Any, initial: Any) -> Any:
        return initial if data is None else data

    def to_python(self, value: Any) -> Items:
        return value or []

    def has_changed(self, initial: Any, data: Any) -> bool:
        def lines(items: Items) -> list[list[str]]:
            # As a browser sends them back: a box has no line breaks.
            members = self.widget.members
            return [
                [clean_text(item.get(name, "").replace("\n", "")) for name in members]
                for item in items
            ]

        return data is not None and lines(initial or []) != lines(data)

    def further_changes(self) -> Iterable[Change]:
        """Those that make the new records which its cleaned value points to."""
        return ()
