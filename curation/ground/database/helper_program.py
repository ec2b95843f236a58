"""A helper process. It ends when its input does, so it does not outlive its parent."""

import os
import pickle
import sys
import traceback
from itertools import islice
from typing import Any, NoReturn, Self

import django
from django.db import DEFAULT_DB_ALIAS, connections


class _Parent:
    def __init__(self) -> None:
        self._output = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # So that nothing printed is taken for a message.

    def ask(self, *message: object) -> Any:
        self._output.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        self._output.flush()
        return pickle.load(sys.stdin.buffer)


class _Cursor:
    """As much of a cursor as query sets and `sql` need for reading."""

    def __init__(self, parent: _Parent) -> None:
        self._parent, self.adapters = parent, self
        self._loaders: dict[str, Any] = {}

    def register_loader(self, name: str, loader: Any) -> None:
        self._loaders[name] = loader

    def execute(self, query: str, parameters: Any = None) -> None:
        self._rows = iter(self._parent.ask("query", query, parameters, self._loaders))

    def fetchmany(self, size: int) -> list[Any]:
        return list(islice(self._rows, size))

    def fetchone(self) -> Any:
        return next(self._rows, None)

    def fetchall(self) -> list[Any]:
        return list(self._rows)

    def close(self) -> None:
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass


def _refuse() -> NoReturn:
    raise RuntimeError("A connection of its own would not see the parent's transaction.")


def main() -> None:
    parent = _Parent()
    django.setup()
    database: Any = connections[DEFAULT_DB_ALIAS]
    database.cursor = database.chunked_cursor = lambda: _Cursor(parent)
    database.connect = _refuse
    outcome: tuple[str, object] = ("started", None)
    while True:
        work, batch = parent.ask(*outcome)
        try:
            outcome = ("result", work(batch))
        except Exception:
            outcome = ("failure", traceback.format_exc())


if __name__ == "__main__":
    main()
