"""JSON values cleaned like cells, within the limits on depth, size and length."""

from typing import Any

import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded, check_limit
from curation.services.files.cells import clean_text, is_plain

_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"[]{}")


def clean_value(value: Any) -> Any:
    """The value with every string and key cleaned. Raises LimitExceeded."""
    if _is_clean(value):
        return value
    try:
        return _cleaned(value, settings.CURATION_MAX_JSON_DEPTH, settings.CURATION_MAX_CELL_LENGTH)
    except RecursionError:
        raise LimitExceeded("CURATION_MAX_JSON_DEPTH") from None


def _is_clean(value: Any) -> bool:
    """Most values need nothing, and a look at their JSON shows it far sooner than a walk."""
    try:
        written = orjson.dumps(value)
    except orjson.JSONEncodeError:
        return False
    check_limit("CURATION_MAX_JSON_VALUES", written.count(b","))
    if b"\\" in written or b'" ' in written or b' "' in written:
        return False
    if len(written) > settings.CURATION_MAX_CELL_LENGTH or not is_plain(written.decode()):
        return False
    brackets = written.translate(_AS_SQUARE, _NOT_BRACKETS)
    for _ in range(settings.CURATION_MAX_JSON_DEPTH):
        if not (brackets := brackets.replace(b"[]", b"")):
            return True
    return False


def _cleaned(value: Any, levels: int, longest: int) -> Any:
    if isinstance(value, str):
        if len(value) > longest:
            check_limit("CURATION_MAX_CELL_LENGTH", len(value))
        return clean_text(value)
    if not isinstance(value, dict | list):
        return value
    if not levels:
        raise LimitExceeded("CURATION_MAX_JSON_DEPTH")
    if isinstance(value, list):
        return [_cleaned(item, levels - 1, longest) for item in value]
    return {clean_text(key): _cleaned(item, levels - 1, longest) for key, item in value.items()}
