"""What a backup says about itself."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Self
from zipfile import ZipFile

from psycopg import sql

FORMAT = 1
_NAME = "manifest.json"


class BackupError(Exception):
    """A backup cannot be made or restored. Nothing was changed."""


@dataclass(frozen=True)
class Table:
    name: str
    columns: list[str]
    rows: int = 0

    @property
    def member(self) -> str:
        return f"tables/{self.name}.copy"

    def copy_statement(self, direction: sql.SQL) -> sql.Composed:
        columns = sql.SQL(", ").join(map(sql.Identifier, self.columns))
        return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(self.name), columns, direction)


@dataclass(frozen=True)
class Manifest:
    taken: str
    migrations: list[tuple[str, str]]
    tables: list[Table]
    sequences: dict[str, int]
    images: int = 0
    missing_images: Sequence[str] = ()

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)

    def write(self, archive: ZipFile) -> None:
        archive.writestr(_NAME, json.dumps({"curation_backup": FORMAT, **asdict(self)}, indent=1))

    @classmethod
    def read(cls, archive: ZipFile) -> Self:
        try:
            found = json.loads(archive.read(_NAME))
            if found["curation_backup"] > FORMAT:
                raise BackupError("This backup is from a later release. Upgrade Curation first.")
            return cls(
                taken=found["taken"],
                migrations=[(app, name) for app, name in found["migrations"]],
                tables=[Table(**table) for table in found["tables"]],
                sequences=dict(found["sequences"]),
                images=found.get("images", 0),
            )
        except (KeyError, TypeError, ValueError) as error:
            raise BackupError("This file was not made by `curation backup`.") from error
