"""The shapes of /api/imports/, for the OpenAPI schema."""

from typing import Any

from curation.ground.dates.figures import DATE_ORDERS
from curation.records.writing.report import Outcome
from curation.services.jobs.models import State

_TEXT = {"type": "string"}
_NUMBER = {"type": "integer"}
FLAGS = dict.fromkeys(("true", "1", "yes", "on"), "true")
FLAGS |= dict.fromkeys(("false", "0", "no", "off"), "false")
_FLAG = {"type": "string", "enum": list(FLAGS), "default": "false"}
_URL = {"type": "string", "format": "uri"}


def _object(**members: Any) -> dict[str, Any]:
    return {"type": "object", "properties": members, "required": list(members)}


def _list(items: dict[str, Any], **more: Any) -> dict[str, Any]:
    return {"type": "array", "items": items, **more}


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    return schema | {"nullable": True}


_ROW = {"file": _or_null(_TEXT), "row": _or_null(_NUMBER)}
_NOTES = _list(_object(**_ROW, column=_or_null(_TEXT), message=_TEXT))
_SIDES = {side: {"nullable": True} for side in ("base", "current", "proposed")}

_REPORT = _object(
    status=_TEXT | {"enum": [outcome.value for outcome in Outcome]},
    changeset=_or_null(_NUMBER),
    **dict.fromkeys(("created", "updated", "merged", "unchanged", "skipped"), _NUMBER),
    errors=_NOTES,
    conflicts=_list(_object(**_ROW, column=_or_null(_TEXT), **_SIDES)),
    warnings=_NOTES,
    records=_list(_object(**_ROW, type=_TEXT, id=_TEXT, action=_TEXT, version=_NUMBER)),
)
_REPORT["properties"]["columns"] = _list(
    _object(file=_TEXT, header=_TEXT, field=_or_null(_TEXT), why=_TEXT),
    description="How one's own table is read. Absent for other files.",
)
_HEAD = {
    "id": _NUMBER,
    "url": _URL,
    "page": _URL | {"description": "The same job in the admin."},
    "title": _TEXT,
    "started": _TEXT | {"format": "date-time"},
    "state": _TEXT | {"enum": State.values},
    "progress": _or_null(_object(stage=_TEXT, done=_NUMBER, total=_NUMBER)),
    "message": _TEXT,
    "confirm": _or_null(_URL | {"description": "POST to it to apply this preview."}),
    "rejected_rows": _or_null(_URL),
}

IMPORT = _object(**_HEAD, report=_or_null(_REPORT))
IMPORTS = _object(results=_list(_object(**_HEAD)), next=_or_null(_URL), previous=_or_null(_URL))
REFUSAL = _object(detail=_TEXT)
INVALID = {"type": "object", "description": "What is wrong with each parameter, by its name."}
FILE = {"type": "string", "format": "binary"}
UPLOAD = {
    "type": "object",
    "required": ["file"],
    "properties": {
        "file": _list(FILE, minItems=1, description="Imported together, as one changeset."),
        "dry_run": _FLAG | {"description": "Stop at the preview, which can then be confirmed."},
        "why": _TEXT | {"maxLength": 2000},
        "source": _TEXT | {"maxLength": 100, "description": "Whose ids the file uses."},
        "format": _TEXT | {"description": "When it cannot be detected."},
        "encoding": _TEXT | {"maxLength": 40},
        "date_order": _TEXT | {"enum": ["", *DATE_ORDERS], "description": "Of 12/03/1850."},
        "kind": _TEXT | {"description": "What one's own table lists: place or person."},
        "crs": _TEXT | {"maxLength": 100, "description": "Such as EPSG:27700."},
        "header_row": _NUMBER | {"minimum": 0, "maximum": 20, "description": "0 if there is none."},
        "map": _list(_TEXT, description="Each is THEIRS=column."),
        "default": _list(_TEXT, description="Each is column=VALUE."),
        **dict.fromkeys(("draft", "publish", "skip_invalid", "again"), _FLAG),
    },
}
