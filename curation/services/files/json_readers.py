"""The three ways to read JSON: whole, streamed, or a line at a time."""

import codecs
from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import IO, Any

import ijson
import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded, check_limit
from curation.ground.wording import say
from curation.services.files.inputs import BaseInput, ReadError, Source
from curation.services.files.json_repair import parse_leniently
from curation.services.files.json_values import clean_value

LIST_KEYS = ("features", "@graph", "results", "items")


def open_past_mark(path: Path) -> IO[bytes]:
    file = path.open("rb")
    if file.read(len(codecs.BOM_UTF8)) != codecs.BOM_UTF8:
        file.seek(0)
    return file


class JsonFile(BaseInput, ABC):
    """A JSON or JSON Lines file, seen as a list of items."""

    list_key: str | None = None
    estimated_rows: int = 0

    def __init__(self, source: Source, path: Path) -> None:
        super().__init__(source)
        self._path = path
        self.head_keys: frozenset[str] = frozenset()

    def head(self) -> dict[str, Any]:
        """The top-level members other than the lists of items."""
        return {}

    def first(self) -> Any:
        """The first item, or None."""
        return next(self.items(), (0, None))[1]

    def items(self) -> Iterator[tuple[int, Any]]:
        """Each item with its number from 1, which in JSON Lines is its line. Raises ReadError."""
        most = settings.CURATION_MAX_ROWS
        for count, (number, item) in enumerate(self._raw_items(), start=1):
            if count > most:
                raise self._over_limit("CURATION_MAX_ROWS", number)
            try:
                cleaned = clean_value(item)
            except LimitExceeded as error:
                raise ReadError(str(error), self.file, number) from None
            yield number, cleaned

    @abstractmethod
    def _raw_items(self) -> Iterator[tuple[int, Any]]: ...


class JsonDocument(JsonFile):
    """One sound JSON value. Only its outline stays in memory, as a folder may hold thousands."""

    def __init__(
        self, source: Source, path: Path, head: dict[str, Any] | None, lengths: dict[str, int]
    ) -> None:
        """`lengths` has the length of each list of items; a top-level list has no `head`."""
        super().__init__(source, path)
        self._is_list = head is None
        self._lists = set(lengths)
        self.head_keys = frozenset(clean_value(head or {}))
        keys = [key for key in LIST_KEYS if key in lengths]
        filled = [key for key in keys if lengths[key]]
        self.list_key = next(iter(filled or keys), None)
        self.estimated_rows = lengths.get(self.list_key or "", 1)
        check_limit("CURATION_MAX_ROWS", self.estimated_rows)
        for key in filled[1:]:
            self._warn(
                say(
                    'The list "{list_key}" was read, and the list "{key}" was not.',
                    list_key=self.list_key,
                    key=key,
                )
            )

    def head(self) -> dict[str, Any]:
        members = {} if self._is_list else self._value().items()
        return dict(clean_value({key: v for key, v in members if key not in self._lists}))

    def _raw_items(self) -> Iterator[tuple[int, Any]]:
        if not self._is_list and not self.list_key:
            return iter([(1, self.head())])
        return enumerate(self._list(), start=1)

    def _list(self) -> Iterator[Any]:
        value = self._value()
        yield from value[self.list_key] if self.list_key else value

    def _value(self) -> Any:
        with open_past_mark(self._path) as file:
            return orjson.loads(file.read())


class StreamedJsonDocument(JsonDocument):
    def __init__(
        self, source: Source, path: Path, head: dict[str, Any] | None, lengths: dict[str, int]
    ) -> None:
        super().__init__(source, path, head, lengths)
        self._head = head or {}

    def head(self) -> dict[str, Any]:
        return dict(clean_value(deepcopy(self._head)))

    def _list(self) -> Iterator[Any]:
        prefix = f"{self.list_key}.item" if self.list_key else "item"
        with open_past_mark(self._path) as file:
            yield from ijson.items(file, prefix, use_float=True)


class JsonLines(JsonFile):
    def __init__(self, source: Source, path: Path, lines: int) -> None:
        super().__init__(source, path)
        self.estimated_rows = lines

    def _raw_items(self) -> Iterator[tuple[int, Any]]:
        longest = max(4 * settings.CURATION_MAX_CELL_LENGTH, 2**20)
        with self._path.open(encoding="utf-8-sig") as file:
            for number, line in enumerate(iter(lambda: file.readline(longest), ""), start=1):
                if len(line) == longest:
                    raise self._over_limit("CURATION_MAX_CELL_LENGTH", number)
                if line.count(",") > settings.CURATION_MAX_JSON_VALUES:
                    raise self._over_limit("CURATION_MAX_JSON_VALUES", number)
                if line.isspace():
                    continue
                try:
                    values = [orjson.loads(line)]
                except orjson.JSONDecodeError:
                    values = self._repaired(line, number)
                for value in values:
                    yield number, value

    def _repaired(self, line: str, number: int) -> list[Any]:
        try:
            values, warnings = parse_leniently(line.rstrip("\n"), first_line=number)
        except ReadError as error:
            raise ReadError(error.message, self.file, number) from None
        except LimitExceeded as error:
            raise ReadError(str(error), self.file, number) from None
        for warning in warnings:
            slip = warning.rpartition(",")[0]
            if not any(earlier.startswith(slip) for earlier in self.warnings):
                self._warn(warning)
        return values
