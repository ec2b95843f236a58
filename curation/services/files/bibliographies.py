"""BibTeX and RIS, as lists of entries: {"type", "key", "fields"}, or else {"fault"}."""

import logging
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from curation.ground.limits import check_limit
from curation.ground.wording import say
from curation.services.files.inputs import Source
from curation.services.files.json_readers import JsonFile

BIBTEX, RIS = "bibtex", "ris"
# Copying from a web page or a word processor changes the spaces and the hyphen.
_AFTER_TAG = "[ \xa0]{2}[-–—][ \xa0]?"
_STARTS = {
    BIBTEX: re.compile(
        r"^[ \t]*@(?:string|preamble)\s*\{|^[ \t]*@[a-z]+\s*\{[^\s,{}]*\s*,", re.I | re.M
    ),
    RIS: re.compile(f"^TY{_AFTER_TAG}", re.M),
}
_DELIMITERS = re.compile(r'\\.|[{}"#]', re.S)

Entry = dict[str, Any]


class EntryFile(JsonFile):
    """An entry of BibTeX is numbered by its line."""

    def __init__(self, source: Source, path: Path, notation: str) -> None:
        check_limit("CURATION_MAX_BIBLIOGRAPHY_BYTES", path.stat().st_size)
        super().__init__(source, path)
        self.notation = notation
        self._entries = list(entries_in(path.read_text(encoding="utf-8-sig"), notation))
        self.estimated_rows = len(self._entries)

    def _raw_items(self) -> Iterator[tuple[int, Any]]:
        return iter(self._entries)


def notation_of(start: str) -> str:
    """Of a text that begins so, or nothing. Comments may come first, but no table's header."""
    first = start.partition("\n")[0]
    found = next((name for name, pattern in _STARTS.items() if pattern.search(start)), "")
    is_header = first[:1] not in "%@" and bool(re.search(r"[,;\t]", first)) and "  - " not in first
    return "" if is_header else found


def entries_in(text: str, notation: str) -> Iterator[tuple[int, Entry]]:
    return _bibtex(text) if notation == BIBTEX else _ris(text)


def _bibtex(text: str) -> Iterator[tuple[int, Entry]]:
    import bibtexparser
    from bibtexparser import model

    logging.getLogger("bibtexparser").setLevel(logging.ERROR)  # We report what it would log.
    strings: dict[str, str] = {}
    for found in bibtexparser.parse_string(text, parse_stack=[]).blocks:
        # It takes a repeated key or field for a failure, but has read the entry.
        block, line = found, (found.start_line or 0) + 1
        while inner := getattr(block, "ignore_error_block", None):
            block = inner
        if isinstance(block, model.String):
            strings[block.key.lower()] = _bare(block.value, strings)
            check_limit("CURATION_MAX_BIBLIOGRAPHY_BYTES", sum(map(len, strings.values())))
        elif isinstance(block, model.Entry):
            fields = {field.key.lower(): _bare(field.value, strings) for field in block.fields}
            yield line, {"type": block.entry_type.lower(), "key": block.key, "fields": fields}
        elif isinstance(block, model.ParsingFailedBlock):
            yield (
                line,
                {"fault": say("This entry cannot be read. Look for a missing brace or comma.")},
            )


def _bare(value: str, strings: Mapping[str, str]) -> str:
    """Without its outer braces or quotes, and with what # joins put together."""
    pieces, start, depth, is_quoted = [], 0, 0, False
    for sign in _DELIMITERS.finditer(value):
        depth += {"{": 1, "}": -1}.get(sign[0], 0)
        is_quoted ^= sign[0] == '"' and not depth
        if sign[0] == "#" and not depth and not is_quoted:
            pieces.append(value[start : sign.start()].strip())
            start = sign.end()
    pieces.append(value[start:].strip())
    texts = [p[1:-1] if p.startswith(("{", '"')) else strings.get(p.lower(), p) for p in pieces]
    check_limit("CURATION_MAX_BIBLIOGRAPHY_BYTES", sum(map(len, texts)))
    return "".join(texts)


def _ris(text: str) -> Iterator[tuple[int, Entry]]:
    import rispy

    tags = {name: tag for tag, name in rispy.TAG_KEY_MAPPING.items()}
    text = re.sub(f"^([A-Z][A-Z0-9]){_AFTER_TAG}", r"\1  - ", text, flags=re.M)
    starts = [*(found.start() for found in _STARTS[RIS].finditer(text)), len(text)]
    line = 1
    for before, start, end in zip([0, *starts], starts, starts[1:], strict=False):
        line += text.count("\n", before, start)
        try:
            [record] = rispy.loads(text[start:end])
        except (ValueError, LookupError, TypeError, AttributeError, rispy.parser.ParseError):
            yield line, {"fault": say('This entry cannot be read. Its last line must be "ER  - ".')}
            continue
        given = dict(record.pop("unknown_tag", {})) | {tags[name]: v for name, v in record.items()}
        if None in given:
            yield line, {"fault": say('The line after "TY  - " needs a tag, such as "TI  - ".')}
            continue
        fields = {tag: v if isinstance(v, list) else [v] for tag, v in given.items()}
        yield (
            line,
            {"type": fields.pop("TY")[0], "key": fields.pop("ID", [""])[0], "fields": fields},
        )
