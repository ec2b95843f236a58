"""The apostrophe that keeps a spreadsheet from running a cell as a formula, and its undoing."""

import re

_FORMULA_SIGNS = ("=", "+", "-", "@")
_LOOKS_ESCAPED = re.compile(r"'+[=+\-@]")
_DATE = r"\d[\dX]*(?:-\d\d){0,2}[?~%]?"
_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_NEGATIVE_NUMBER_OR_DATE = re.compile(
    rf"-(?:{_NUMBER}|{_DATE}(?:/(?:-?{_DATE}|\.\.)?)?)", flags=re.ASCII
)


def escape_formula(value: str) -> str:
    """The cell to write to a text file, in which nothing else can mark it as text."""
    # Some spreadsheets skip leading space before they look for a formula.
    start = value.lstrip()
    if start.startswith(_FORMULA_SIGNS) and not _NEGATIVE_NUMBER_OR_DATE.fullmatch(start):
        return "'" + start
    return protect_apostrophe(value)


def protect_apostrophe(value: str) -> str:
    """Double an apostrophe of the value's own that the reader would take for an escape."""
    return "'" + value if _LOOKS_ESCAPED.match(value) else value


def unescape_formula(cell: str) -> str:
    return cell[1:] if _LOOKS_ESCAPED.match(cell) else cell
