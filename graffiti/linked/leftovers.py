"""Members of a Cadmus item that we have no field for, kept so that they are written back."""

from typing import Any

_EMPTY: tuple[Any, ...] = (None, "", [], {}, False)


def leftovers(given: dict[str, Any], written: dict[str, Any]) -> dict[str, Any]:
    """What `given` holds and our own rendering of it does not."""
    found: dict[str, dict[str, Any]] = {"own": {}, "inside": {}, "items": {}}
    for name, value in given.items():
        ours = written.get(name)
        if name not in written:
            if value not in _EMPTY or type(value) is int:
                found["own"][name] = value
        elif isinstance(value, dict) and isinstance(ours, dict) and name != "date":
            if inner := leftovers(value, ours):
                found["inside"][name] = inner
        elif isinstance(value, list) and isinstance(ours, list) and len(value) == len(ours):
            pairs = (p for p in zip(value, ours, strict=True) if all(type(v) is dict for v in p))
            if items := [[item, inner] for old, item in pairs if (inner := leftovers(old, item))]:
                found["items"][name] = items
    return {kind: members for kind, members in found.items() if members}


def with_leftovers(written: dict[str, Any], kept: dict[str, Any]) -> dict[str, Any]:
    """Items of a list have no names, so each gets its leftovers back while it is unedited."""
    if not kept:
        return written
    result = written | {k: value for k, value in kept.get("own", {}).items() if k not in written}
    for name, inner in kept.get("inside", {}).items():
        if name in written:
            result[name] = with_leftovers(written[name], inner)
    for name, items in kept.get("items", {}).items():
        result[name] = [
            with_leftovers(item, next((inner for old, inner in items if old == item), {}))
            for item in written.get(name, [])
        ]
    return result
