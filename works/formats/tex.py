"""The text and the names of a BibTeX field."""

import logging
import re
import unicodedata
from functools import cache
from typing import Any

from curation.ground.text import tex_escaped
from works.names import Name, names_in

_IS_TEX = re.compile(r"[\\~$`]|--|''")
# TeX would stop at these. In a library they are only ever meant as text.
_UNESCAPED = re.compile(r"(\\.)|([%&#_])", re.S)
_SIGNS = {"textbraceleft": "{", "textbraceright": "}", "textasciicircum": "^", "textbar": "|"}
_SIGNS |= {"textasciitilde": "~", "textless": "<", "textgreater": ">", "textquotesingle": "'"}
_LONGEST_TEX = 20_000
"""Decoding is slow, and nothing but an abstract comes near this."""


def plain(tex: str) -> str:
    text = re.sub(r"[{}]", "", tex)
    if _IS_TEX.search(tex) and len(tex) <= _LONGEST_TEX:
        try:
            text = _decoder().latex_to_text(_UNESCAPED.sub(lambda m: m[1] or f"\\{m[2]}", tex))
        except (RecursionError, ValueError, LookupError, TypeError, AttributeError):
            logging.getLogger(__name__).info("Kept as it is: %s", tex)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def names_from(tex: str) -> list[Name]:
    from bibtexparser.middlewares import names

    found = []
    for one in names.split_multiple_persons_names(" ".join(tex.split())):
        parts = names.parse_single_name_into_parts(one, strict=False)
        words = {"family": parts.von + parts.last, "given": parts.first, "suffix": parts.jr}
        found.append({part: plain(" ".join(tex_words)) for part, tex_words in words.items()})
    return [name for name in found if name["family"] != "others"]


def names_as_tex(lines: str) -> str:
    return " and ".join(map(_name_as_tex, names_in(lines)))


def _name_as_tex(name: Name) -> str:
    if "literal" in name:
        return f"{{{tex_escaped(name['literal'])}}}"
    order = (("non-dropping-particle", "family"), ("suffix",), ("given", "dropping-particle"))
    parts = (" ".join(name[part] for part in group if part in name) for group in order)
    return ", ".join(re.sub(r"\band\b", "{and}", tex_escaped(part)) for part in parts if part)


@cache
def _decoder() -> Any:
    from pylatexenc import latex2text

    logging.getLogger("pylatexenc").setLevel(logging.ERROR)
    context = latex2text.get_default_latex_context_db()
    signs = [latex2text.MacroTextSpec(name, sign) for name, sign in _SIGNS.items()]
    context.add_context_category("signs", macros=signs, prepend=True)
    return latex2text.LatexNodes2Text(context)
