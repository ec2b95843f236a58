"""The one reader of files: whatever people saved, as clean rows or JSON items.

`opening` takes each file through `unpacking` and `charsets`, then hands it to `text_tables`,
`workbooks` or `json_files`.
"""

from curation.exchange.reading.cells import DateCell, NumberCell, clean_text
from curation.exchange.reading.inputs import ReadError, Table, Unreadable, column_letters
from curation.exchange.reading.json_files.readers import JsonFile
from curation.exchange.reading.numbers import parse_id, parse_integer, parse_number
from curation.exchange.reading.opening import Input, open_inputs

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
