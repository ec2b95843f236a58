"""A formatter for citeproc-py. It marks styles with control characters, which no record can hold,
so that all the text can be escaped afterwards."""

from collections.abc import Callable

TAGS = {"\x01": "i", "\x02": "b", "\x03": "sup", "\x04": "sub"}
END = "\x05"

preformat = Light = Underline = SmallCaps = str


def _marked(start: str) -> Callable[[str], str]:
    return lambda text: f"{start}{text}{END}"


Italic, Bold, Superscript, Subscript = map(_marked, TAGS)
Oblique = Italic
