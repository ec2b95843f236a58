"""The one reader of files: whatever people saved, as clean rows or JSON items.

`opening` takes each file through `unpacking` and `decoding`, then hands it to `delimited`,
`workbooks` or `json_opening`. The other modules serve those.
"""

from .cells import DateCell, NumberCell, clean_text
from .inputs import ReadError, Table, Unreadable, column_letters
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
    "column_letters",
    "open_inputs",
    "parse_id",
    "parse_integer",
    "parse_number",
]
