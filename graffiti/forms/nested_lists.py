"""A form field for the small lists inside a part: plain inputs, with buttons to add and remove."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms

from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.files import clean_text
from graffiti.nested import Member, pruned


class NestedListWidget(forms.Widget):
    """An input is named by its path, such as `comment-external_ids-0-assertion-rank`."""

    template_name = "graffiti/widgets/nested_list.html"
    use_fieldset = True

    class Media:
        js = (forms.widgets.Script("graffiti/nested-lists.js", type="module"),)

    def __init__(self, structure: Member) -> None:
        super().__init__()
        self.structure, self.thesaurus = structure, Thesaurus()

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {"control": self._control(self.structure, name, "", value)}

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        own = {key: data[key] for key in data if key.startswith(f"{name}-")}
        return pruned(self.structure, _submitted(self.structure, name, own))

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        # An emptied list sends nothing.
        return False

    def id_for_label(self, id_: str) -> str:
        return ""

    def _control(self, member: Member, name: str, suffix: str, value: Any) -> dict[str, Any]:
        """`suffix` is the name within an item, from which the script names a new item's inputs."""
        value = _as_a_browser_sends(value)
        control = {"member": member, "name": name, "suffix": suffix, "value": value}
        if member.kind == "list":
            items = enumerate(value or ())
            control["rows"] = [self._controls(member, f"{name}-{i}", "", item) for i, item in items]
            control["new_row"] = self._controls(member, "", "", {})
        elif member.kind == "object":
            control["controls"] = self._controls(member, name, f"{suffix}-", value or {})
        elif member.vocabulary:
            terms = self.thesaurus.terms(member.vocabulary)
            unlisted = {value: value} if value and value not in terms else {}
            control["choices"] = ({k: str(term) for k, term in terms.items()} | unlisted).items()
        return control

    def _controls(self, owner: Member, name: str, suffix: str, item: Any) -> list[dict[str, Any]]:
        return [
            self._control(m, name and f"{name}-{m.name}", suffix + m.name, item.get(m.name))
            for m in owner.members
        ]


class NestedListFormField(forms.Field):
    """The plan checks the items, as it does those from a file."""

    def __init__(self, structure: Member, **kwargs: Any) -> None:
        super().__init__(widget=NestedListWidget(structure), **kwargs)

    def to_python(self, value: Any) -> list[Any]:
        return value or []

    def has_changed(self, initial: Any, data: Any) -> bool:
        return _as_a_browser_sends(initial or []) != (data or [])


def _as_a_browser_sends(value: Any) -> Any:
    """An input cannot hold the line breaks that a file gave us. Their loss is no edit."""
    if isinstance(value, list):
        return [_as_a_browser_sends(item) for item in value]
    if isinstance(value, dict):
        return {name: _as_a_browser_sends(member) for name, member in value.items()}
    return value.replace("\n", " ") if isinstance(value, str) else value


def _submitted(member: Member, name: str, data: Mapping[str, str]) -> Any:
    if member.kind == "list":
        numbered = re.compile(rf"{re.escape(name)}-([0-9]{{1,6}})-")
        numbers = sorted({int(match[1]) for key in data if (match := numbered.match(key))})
        return [_submitted_object(member, f"{name}-{number}", data) for number in numbers]
    if member.kind == "object":
        return _submitted_object(member, name, data)
    text = clean_text(data.get(name, ""))
    return int(text) if member.kind == "number" and re.fullmatch(r"-?[0-9]{1,12}", text) else text


def _submitted_object(owner: Member, name: str, data: Mapping[str, str]) -> dict[str, Any]:
    return {m.name: _submitted(m, f"{name}-{m.name}", data) for m in owner.members}
