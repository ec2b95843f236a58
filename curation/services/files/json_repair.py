"""JSON as people type it: mend the slips that have only one reading, and locate the rest."""

import json
import math
import re
from typing import Any, NoReturn

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.inputs import ReadError

_COMMENT = r"//[^\n]*+|/\*.*?(?:\*/|\Z)"
_TOKENS = re.compile(
    rf"""(?P<string>"(?:[^"\\]++|\\.)*+"?)
    |(?P<comment>{_COMMENT})
    |(?P<comma>,(?=(?:\s++|(?>{_COMMENT}))*+[\]}}]))
    |(?P<nan>\bNaN\b)
    |(?P<space>[\xa0\ufeff\x00\x1a\x1e])""",
    flags=re.VERBOSE | re.DOTALL,
)
_SLIPS = {
    "string": say("a line break or tab inside a string (kept)"),
    "comment": say("a comment (ignored)"),
    "comma": say("a comma before a closing bracket (ignored)"),
    "nan": say("NaN (read as null)"),
    "space": say("an invisible character between values (ignored)"),
}
_RAW_CONTROL = re.compile(r"[\x00-\x1f]")
_SPACE = re.compile(r"\s*")


def parse_leniently(text: str, first_line: int = 1) -> tuple[list[Any], list[str]]:
    """The JSON values that follow each other in `text`, and a warning for each kind of slip."""
    slips: dict[str, int] = {}

    def mend(token: re.Match[str]) -> str:
        kind, found = str(token.lastgroup), token[0]
        if kind == "string" and not _RAW_CONTROL.search(found):
            return found
        slips.setdefault(kind, token.start())
        # Mending keeps every position, so that a later error is located in the file as it is.
        return found if kind in ("string", "nan") else re.sub(".", " ", found)

    mended = _TOKENS.sub(mend, text)
    try:
        values = _values(mended)
    except json.JSONDecodeError as error:
        problem = error.msg.removesuffix(" at").removesuffix(" starting")
        if not mended[error.pos :].strip():
            problem = say("The text ends too soon")
        raise syntax_error(first_line + error.lineno - 1, error.colno, problem) from None
    except RecursionError:
        raise LimitExceeded("CURATION_MAX_JSON_DEPTH") from None
    lines = {kind: first_line + text.count("\n", 0, start) for kind, start in slips.items()}
    return values, [
        say(
            "This is not strict JSON: it has {slips}, first on line {line}.",
            slips=_SLIPS[kind],
            line=line,
        )
        for kind, line in lines.items()
    ]


def syntax_error(line: int, column: int, problem: str) -> ReadError:
    return ReadError(
        say(
            "This is not valid JSON at line {line}, column {column}: {problem}. Look there for a "
            "missing or extra comma, quotation mark or bracket.",
            line=line,
            column=column,
            problem=problem,
        )
    )


def _values(text: str) -> list[Any]:
    def refuse(number: str) -> NoReturn:
        raise json.JSONDecodeError(say("The number is too large"), text, text.find(number))

    def finite(number: str) -> float:
        return value if math.isfinite(value := float(number)) else refuse(number)

    decoder = json.JSONDecoder(
        strict=False,
        parse_float=finite,
        # Like orjson, which reads sound files, take what overflows 64 bits as a float.
        parse_int=lambda n: int(n) if len(n) < 21 and abs(int(n)) < 2**63 else finite(n),
        parse_constant=lambda name: None if name == "NaN" else refuse(name),
    )
    values: list[Any] = []
    position = 0
    while gap := _SPACE.match(text, position):
        if gap.end() == len(text):
            break
        if values and text[gap.end()] not in "{[":
            raise json.JSONDecodeError(say("There is more after the end"), text, gap.end())
        value, position = decoder.raw_decode(text, gap.end())
        values.append(value)
    return values
