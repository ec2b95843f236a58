"""Model fields that say how their values are compared and merged."""

from collections.abc import Mapping
from typing import Any, ClassVar

from django.contrib.postgres.fields import ArrayField
from django.db import models

from curation.ground.validators import validate_geometry


class KeyField(models.CharField):
    """An identifier: case-sensitive, and sorted the same way under every locale."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("max_length", 500)
        kwargs["db_collation"] = "C"
        super().__init__(*args, **kwargs)

    def db_type(self, connection: Any) -> str:
        # In capitals, Django adds no second index for LIKE, which the C collation makes needless.
        return "TEXT"


class ListField(ArrayField):
    """An unordered list of short texts, which merges item by item."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("base_field", models.TextField())
        kwargs.setdefault("default", list)
        kwargs.setdefault("blank", True)
        super().__init__(*args, **kwargs)


class MembersField(models.JSONField):
    """A JSON object that merges member by member. A change to it names only its own members."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("default", dict)
        kwargs.setdefault("blank", True)
        super().__init__(*args, **kwargs)


class ItemsField(models.JSONField):
    """A JSON list that merges item by item. A plain JSONField merges as one value."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("default", list)
        kwargs.setdefault("blank", True)
        super().__init__(*args, **kwargs)


class GeometryField(models.JSONField):
    """A GeoJSON geometry."""

    default_validators = [validate_geometry]


class LinkingItemsField(ItemsField):
    """A list of objects, each naming a record. A row can hold one, but no list of rows."""

    target: ClassVar[str]
    """The model's label, such as "works.Work"."""
    member: ClassVar[str]
    """The member of each item that holds the record's key."""

    def keys_in(self, items: Any) -> list[str]:
        """Whatever is malformed is left for the validators."""
        objects = [i for i in items if isinstance(i, dict)] if isinstance(items, list) else []
        return [item[self.member] for item in objects if isinstance(item.get(self.member), str)]

    def redirected(self, items: Any, new_keys: Mapping[str, str]) -> Any:
        if new_keys.keys().isdisjoint(keys := self.keys_in(items)) or len(keys) != len(items):
            return items
        result: list[dict[str, Any]] = []
        for item, key in zip(items, keys, strict=True):
            if (moved := item | {self.member: new_keys.get(key, key)}) not in result:
                result.append(moved)
        return result
