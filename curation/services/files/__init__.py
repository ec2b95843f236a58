"""The one reader of files: whatever people saved, as clean rows or JSON items.

`opening` takes each file through `unpacking` and the `charset_` modules, then hands it to the
`csv_`, `workbook_`, `layer` or `json_` modules. `writing` makes tables that they read back exactly.
"""

from curation.services.files.cells import DateCell, NumberCell, clean_text
from curation.services.files.inputs import ReadError, Table, Unreadable, column_letters
from curation.services.files.json_readers import JsonFile
from curation.services.files.layers import Layer
from curation.services.files.numbers import parse_id, parse_integer, parse_number
from curation.services.files.opening import Input, open_inputs
from curation.services.files.pictures import Picture

__all__ = [
    "DateCell",
    "Input",
    "JsonFile",
    "Layer",
    "NumberCell",
    "Picture",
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
