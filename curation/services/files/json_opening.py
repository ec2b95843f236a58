"""Check a JSON file, take its outline, and choose the way to read it."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import ijson
import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.charset_decoding import Text
from curation.services.files.inputs import ReadError, Source
from curation.services.files.json_readers import (
    LIST_KEYS,
    JsonDocument,
    JsonFile,
    JsonLines,
    StreamedJsonDocument,
    open_past_mark,
)
from curation.services.files.json_repair import parse_leniently, syntax_error
from curation.services.files.json_values import clean_value
from curation.services.files.workspace import Workspace

LARGEST_WHOLE_BYTES = 2**22
LARGEST_REPAIRED_BYTES = 2**26
_LONGEST_FIRST_LINE = 2**24
_BUFFER_BYTES = 2**16
# The streaming parser would turn half a surrogate pair into a question mark.
_LONE_SURROGATE = re.compile(rb"\\u[dD][89abAB]..(?!\\u[dD][c-fC-F])")
_STEPS = {"start_map": 1, "start_array": 1, "end_map": -1, "end_array": -1}
_NOT_VALUES = {"map_key", "end_map", "end_array"}

Outline = tuple[dict[str, Any] | None, dict[str, int]]
Events = Iterator[tuple[str, Any]]


def open_json(source: Source, text: Text, workspace: Workspace) -> JsonFile:
    if not text.guessed_code_page:
        return _open(source, text, workspace)
    # In Shift-JIS, Big5 and GBK the second byte of a character can be a backslash. A wrong guess
    # then looks like faulty JSON, so a guess must hold to the end of the file.
    try:
        opened = _open(source, text, workspace)
        for _ in opened.items():
            pass
    except ReadError as error:
        raise ReadError(
            say(
                "The file is not UTF-8, and it cannot be read as {guessed_code_page}, which was "
                "our guess. Name the encoding, cp932 for Shift-JIS (--encoding), or save the file "
                "as UTF-8. If the guess was right: {message}",
                guessed_code_page=text.guessed_code_page,
                message=error.message,
            )
        ) from None
    return opened


def _open(source: Source, text: Text, workspace: Workspace) -> JsonFile:
    if _is_json_lines(text.path):
        text.check_lines()
        lines = JsonLines(source, text.path, max(text.lines, 1))
        lines.first()
        return lines
    size = text.path.stat().st_size
    with open_past_mark(text.path) as file:
        try:
            if size <= LARGEST_WHOLE_BYTES:
                return JsonDocument(source, text.path, *_outline(orjson.loads(file.read())))
            if size <= LARGEST_REPAIRED_BYTES and _LONE_SURROGATE.search(text.path.read_bytes()):
                return _repaired(source, text.path, workspace.new_path())
            events = ijson.basic_parse(file, use_float=True, buf_size=_BUFFER_BYTES)
            return StreamedJsonDocument(source, text.path, *_streamed_outline(events))
        except (orjson.JSONDecodeError, ijson.JSONError, UnicodeDecodeError):
            if size > LARGEST_REPAIRED_BYTES:
                raise _locate_fault(text.path, file.tell()) from None
    return _repaired(source, text.path, workspace.new_path())


def _is_json_lines(path: Path) -> bool:
    """Whether the first line is a whole value and more follows."""
    with path.open(encoding="utf-8-sig") as file:
        lines = iter(lambda: file.readline(_LONGEST_FIRST_LINE), "")
        filled = (line.strip() for line in islice(lines, 1000) if not line.isspace())
        first, second = next(filled, ""), next(filled, "")
    try:
        return second.startswith(("{", "[")) and orjson.loads(first) is not None
    except orjson.JSONDecodeError:
        return False


def _repaired(source: Source, path: Path, target: Path) -> JsonFile:
    values, warnings = parse_leniently(path.read_text(encoding="utf-8-sig"))
    if not values or not isinstance(values[0], dict | list):
        raise ReadError(say("There is no JSON object or list in the file."))
    values = [clean_value(value) for value in values]
    try:
        target.write_bytes(b"\n".join(map(orjson.dumps, values)))
    except orjson.JSONEncodeError:
        raise LimitExceeded("CURATION_MAX_JSON_DEPTH") from None
    opened: JsonFile
    if len(values) > 1:
        opened = JsonLines(source, target, len(values))
    else:
        opened = JsonDocument(source, target, *_outline(values[0]))
    opened.warnings += warnings
    return opened


def _outline(value: Any) -> Outline:
    if isinstance(value, list):
        return None, {"": len(value)}
    lengths = {key: len(value[key]) for key in LIST_KEYS if isinstance(value.get(key), list)}
    return {key: member for key, member in value.items() if key not in lengths}, lengths


def _streamed_outline(events: Events) -> Outline:
    """Reads to the end: members may follow the list, and a cut file should fail at once."""
    head: dict[str, Any] = {}
    lengths: dict[str, int] = {}
    is_list = next(events)[0] == "start_array"
    if is_list:
        lengths[""] = _count_items(events)
    for event, key in events:
        if event == "map_key":
            start = next(events)
            if key in LIST_KEYS and start[0] == "start_array":
                lengths[key] = _count_items(events)
            else:
                head[key] = _build(start, events)
    return None if is_list else head, lengths


def _count_items(events: Events) -> int:
    deepest, most = settings.CURATION_MAX_JSON_DEPTH, settings.CURATION_MAX_JSON_VALUES
    depth = count = values = 0
    for event, _ in events:
        if not depth:
            if event == "end_array":
                break
            count, values = count + 1, 0
        if event in _STEPS:
            depth += _STEPS[event]
            if depth > deepest:
                raise LimitExceeded("CURATION_MAX_JSON_DEPTH")
        if event not in _NOT_VALUES and (values := values + 1) > most:
            raise LimitExceeded("CURATION_MAX_JSON_VALUES")
    return count


def _build(start: tuple[str, Any], events: Events) -> Any:
    builder, depth, values = ijson.ObjectBuilder(), 0, 0
    deepest, most = settings.CURATION_MAX_JSON_DEPTH, settings.CURATION_MAX_JSON_VALUES
    event, value = start
    while True:
        builder.event(event, value)
        depth += _STEPS.get(event, 0)
        if not depth:
            return builder.value
        if depth > deepest:
            raise LimitExceeded("CURATION_MAX_JSON_DEPTH")
        if event not in _NOT_VALUES and (values := values + 1) > most:
            raise LimitExceeded("CURATION_MAX_JSON_VALUES")
        event, value = next(events)


def _locate_fault(path: Path, read_so_far: int) -> ReadError:
    """The streaming parser gives no position, so feed it the last buffer again byte by byte."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, use_float=True)
    line, column, problem = 1, 1, say("The text ends too soon")
    with open_past_mark(path) as file:
        while chunk := file.read(
            _BUFFER_BYTES if file.tell() + 2 * _BUFFER_BYTES < read_so_far else 1
        ):
            try:
                parser.send(chunk)
            except (ijson.JSONError, UnicodeDecodeError):
                problem = say("This was not expected")
                break
            events.clear()
            line += chunk.count(b"\n")
            characters = len(re.sub(rb"[\x80-\xbf]", b"", chunk.rpartition(b"\n")[2]))
            column = characters + (1 if b"\n" in chunk else column)
    return syntax_error(line, column, problem)
