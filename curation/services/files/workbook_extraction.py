"""A program that copies the filled rows of a workbook to plain files.

It runs in a process of its own under a cap on memory. Calamine lays a sheet out as a full
rectangle, so one stray cell far from the table can ask for gigabytes, and a failed
allocation aborts the process. It imports nothing of the project, so that it starts quickly.
"""

import datetime
import json
import re
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

import python_calamine as calamine

TEXT, NUMBER, DATE = "t", "n", "d"
# What calamine may have made of a date before March 1900: see early_dates.py.
EARLY = "e"
_BCE_DAY = re.compile(r"-\d{4}-\d\d-\d\d")
_SOUND_FROM = datetime.date(1900, 3, 1)


def describe(value: object) -> tuple[str, str]:
    """A cell's kind and its text."""
    if isinstance(value, str):
        return EARLY if value[:1] == "-" and _BCE_DAY.fullmatch(value) else TEXT, value
    if isinstance(value, bool):
        return TEXT, str(value).upper()
    if isinstance(value, int | float):
        return NUMBER, format(Decimal(repr(value or 0)), "f").removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return DATE, value.isoformat(timespec="seconds").removesuffix("T00:00:00")
    if isinstance(value, datetime.date):
        return DATE if value >= _SOUND_FROM else EARLY, value.isoformat()
    if value == datetime.time():
        return EARLY, str(value)
    return TEXT, str(value)


def copy_sheet(sheet: calamine.CalamineSheet, target: Path) -> tuple[int, bool]:
    """Write [row number, kinds, texts] for each filled row. Gives their count, and any EARLY."""
    if sheet.start is None:
        return 0, False
    margin: list[Any] = [""] * sheet.start[1]
    filled, has_early = 0, False
    with target.open("w", encoding="ascii") as file:
        for number, row in enumerate(sheet.iter_rows(), start=1):
            if row.count("") == len(row):
                continue
            while row[-1] == "":
                row.pop()
            kinds, texts = zip(*map(describe, margin + row), strict=True)
            if any(map(str.strip, texts)):
                file.write(json.dumps([number, "".join(kinds), texts]) + "\n")
                filled += 1
                has_early |= EARLY in kinds
    return filled, has_early


def extract(path: Path, folder: Path) -> list[dict[str, Any]]:
    sheets = []
    # Given a path, calamine would go by its extension.
    with path.open("rb") as file, calamine.CalamineWorkbook.from_filelike(file) as workbook:
        for index, about in enumerate(workbook.sheets_metadata):
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            target = folder / str(index)
            rows, early = copy_sheet(workbook.get_sheet_by_index(index), target)
            if rows:
                hidden = about.visible != calamine.SheetVisibleEnum.Visible
                sheets.append(
                    {"name": about.name, "path": str(target), "rows": rows}
                    | {"hidden": hidden, "early": early}
                )
    return sheets


def main(path: str, folder: str) -> dict[str, Any]:
    try:
        return {"sheets": extract(Path(path), Path(folder))}
    except calamine.PasswordError:
        return {"fault": "password"}
    except MemoryError:
        return {"fault": "memory"}
    except OSError as error:
        return {"fault": "system" if error.errno else "damage", "detail": error.strerror}
    except calamine.CalamineError as error:
        return {"fault": "extent" if "Cell limit" in str(error) else "damage"}


if __name__ == "__main__":
    json.dump(main(*json.load(sys.stdin)), sys.stdout)
