"""The one reader of files: whatever people saved, as clean rows or JSON items."""

from .cells import DateCell, NumberCell, clean_text
from .inputs import ReadError, Table, Unreadable
from .json_files import JsonFile
from .numbers import parse_id, parse_integer, parse_number
from .opening import Input, open_inputs

__all__ = [
    "DateCell",
    "Input",
    "JsonFile",
    "NumberCell",
    "ReadError",
    "Table",
    "Unreadable",
    "clean_text",
    "open_inputs",
    "parse_id",
    "parse_integer",
    "parse_number",
]
