"""From bytes in any encoding to a UTF-8 file, so that no other module meets an encoding."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from curation.ground.limits import check_limit
from curation.ground.wording import say
from curation.services.files.charset_code_pages import guess_code_page
from curation.services.files.inputs import ReadError
from curation.services.files.workspace import Workspace, chunks_of

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it begins with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BINARY_SIGNATURES = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"7z\xbc", b"Rar!")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_SAMPLE_BYTES = 2**16
_SPARE_LINES = 2**21  # A formatted sheet saved as text ends in a million empty rows.
NOT_A_DATA_FILE = say("This is not a table or a JSON file. Save it as CSV, TSV, XLSX, ODS or JSON.")


@dataclass(frozen=True)
class Text:
    """A valid UTF-8 file, perhaps with a byte-order mark."""

    path: Path
    lines: int
    warnings: tuple[str, ...] = ()
    guessed_code_page: str = ""

    def check_lines(self) -> None:
        """Refuse at once what is far over the limit on rows, even if the lines are empty."""
        check_limit("CURATION_MAX_ROWS", (self.lines - _SPARE_LINES) // 2)


class _Undecodable(Exception):
    def __init__(self, line: int) -> None:
        self.line = line


def decode(path: Path, encoding: str | None, workspace: Workspace) -> Text:
    """Read the file by its own marks, else as `encoding`, else in the code page that fits."""
    with path.open("rb") as file:
        head = file.read(4096)
    if encoding:
        encoding = _known_encoding(encoding)
    if marked := next((name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None):
        if marked == "utf-8" and encoding and not _is_utf8(path):
            return _convert(path, encoding, workspace, skip=len(codecs.BOM_UTF8))
        return _convert(path, marked, workspace)
    if wide := _wide_encoding(head):
        return _convert(
            path, wide, workspace, say("Read as {wide}, which is a guess.", wide=wide.upper())
        )
    if encoding and encoding.startswith(("utf-16", "utf-32")) and b"\0" in head:
        return _convert(path, encoding, workspace)
    if _is_binary(head):
        raise ReadError(NOT_A_DATA_FILE)
    try:
        lines = sum(map(_count_lines, _decoded(path, "utf-8")))
    except _Undecodable as fault:
        if encoding:
            return _convert(path, encoding, workspace)
        return _convert_by_guess(path, fault.line, workspace)
    # Other encodings all but never form valid UTF-8, so the option was meant for another file.
    if encoding and encoding != "utf-8" and _sample_beyond_ascii(path):
        return Text(
            path,
            lines,
            (say("Read as UTF-8, which it is, rather than as {encoding}.", encoding=encoding),),
        )
    return Text(path, lines)


def _known_encoding(name: str) -> str:
    try:
        b"id,title".decode(name, errors="ignore")
        return codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise ReadError(
            say(
                '"{name}" is not an encoding (--encoding). Give a name such as utf-8, '
                "windows-1252, windows-1255 or mac-roman.",
                name=name,
            )
        ) from None


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where the zero bytes of ASCII characters fall."""
    if b"\0" not in head.strip(b"\0"):
        return None
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = head.decode(name, errors="replace")[:-1]
        plain = sum(" " <= character <= "~" for character in text)
        if plain > len(text) / 10 and not re.search("[\x00-\x08\ufffd]", text):
            return name
    return None


def _is_binary(head: bytes) -> bool:
    content = head.rstrip(b"\0")
    controls = len(_CONTROL_BYTES.findall(content))
    return not content or head.startswith(_BINARY_SIGNATURES) or controls > 2 + len(content) / 25


def _is_utf8(path: Path) -> bool:
    try:
        for _ in _decoded(path, "utf-8"):
            pass
    except _Undecodable:
        return False
    return True


def _convert_by_guess(path: Path, bad_line: int, workspace: Workspace) -> Text:
    sample = _sample_beyond_ascii(path)
    if _is_partly_utf8(sample):
        raise ReadError(
            say(
                "The file is UTF-8, but line {bad_line} is not: it is damaged, or was added in "
                "another encoding. Retype that line, or name the encoding (--encoding).",
                bad_line=bad_line,
            )
        )
    guess = guess_code_page(sample)
    warning = say(
        'The file is not UTF-8. It was read as {encoding}, which gives "{example}". If that is '
        "wrong, name the encoding (--encoding).",
        encoding=guess.encoding,
        example=guess.example,
    )
    text = _convert(path, guess.encoding, workspace, warning)
    return replace(text, guessed_code_page=guess.encoding)


def _is_partly_utf8(sample: bytes) -> bool:
    """Whether some lines are UTF-8, which any code page would turn to nonsense."""
    text = sample.decode("utf-8", errors="replace")
    sound_lines = sum("\ufffd" not in line for line in text.splitlines())
    faults = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - faults
    return sound > 2 * faults or sound_lines > text.count("\n") / 10


def _sample_beyond_ascii(path: Path) -> bytes:
    """The first lines that are not plain ASCII, wherever in the file they are."""
    sample = bytearray()
    for chunk in chunks_of(path):
        if chunk.isascii():
            continue
        for line in chunk.splitlines():
            if high := _HIGH_BYTE.search(line):
                start = max(0, high.start() - 100)
                sample += line[start : start + _SAMPLE_BYTES] + b"\n"
                if len(sample) >= _SAMPLE_BYTES:
                    return bytes(sample)
    return bytes(sample)


def _convert(path: Path, encoding: str, workspace: Workspace, *notes: str, skip: int = 0) -> Text:
    try:
        if encoding == "utf-8":
            return Text(path, sum(map(_count_lines, _decoded(path, encoding))))
        target, lines = workspace.new_path(), 0
        with target.open("w", encoding="utf-8", errors="ignore", newline="") as file:
            for text in _decoded(path, encoding, skip):
                file.write(text)
                lines += _count_lines(text)
    except _Undecodable as fault:
        raise ReadError(
            say(
                "Line {line} is not valid {encoding}. Save the file as UTF-8, or name its encoding "
                "(--encoding).",
                line=fault.line,
                encoding=encoding,
            )
        ) from None
    return Text(target, lines, notes)


def _decoded(path: Path, encoding: str, skip: int = 0) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in chunks_of(path):
            text = decoder.decode(chunk[skip:])
            skip = 0
            line += _count_lines(text)
            yield text
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, errors="ignore")
        raise _Undecodable(line + _count_lines(before)) from None
    except UnicodeError:
        raise _Undecodable(line) from None


def _count_lines(text: str) -> int:
    return text.count("\n") or text.count("\r")
