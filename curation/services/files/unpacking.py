"""From the paths given to the files inside them, through folders, archives and compression."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.cells import clean_text
from curation.services.files.charset_decoding import NOT_A_DATA_FILE
from curation.services.files.inputs import ReadError, Source, Unreadable
from curation.services.files.workspace import Workspace

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin"}
_OFFICE_MEMBERS = {"[content_types].xml", "meta-inf/manifest.xml"}
_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}
_DEEPEST_NESTING = 8
_DAMAGE = (
    EOFError,
    NotImplementedError,
    OverflowError,
    ValueError,
    gzip.BadGzipFile,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
)

Found = Source | Unreadable


def unpack(path: Path, workspace: Workspace) -> Iterator[Found]:
    """Each plain file or workbook at or under `path`, in order of name."""
    name = clean_text(path.resolve().name if path.name in ("", "..") else path.name)
    return _Unpacker(workspace).open(Source(path, name or str(path)), depth=0)


def describe_os_error(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return say("There is no such file or folder. Check the path.")
    return say("The file cannot be read: {strerror}.", strerror=error.strerror or error)


def _is_clutter(name: str) -> bool:
    return any(
        part.lower() in _CLUTTER or (part.startswith((".", "~$")) and part not in (".", ".."))
        for part in name.split("/")
    )


class _Unpacker:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.folders_seen: set[Path] = set()

    def open(self, source: Source, depth: int) -> Iterator[Found]:
        """A fault in an archive stands for all of it: half an archive must not pass for whole."""
        try:
            found = list(self._contents(source, depth))
        except LimitExceeded as error:
            if depth:
                raise
            found = [Unreadable(source, str(error))]
        except ReadError as error:
            found = [Unreadable(source, error.message)]
        except _DAMAGE as error:
            message = say(
                "The file is damaged or incomplete ({error}). Copy or save it again.", error=error
            )
            found = [Unreadable(source, message)]
        except OSError as error:
            found = [Unreadable(source, describe_os_error(error))]
        if not found and not source.packed:
            found = [Unreadable(source, say("There are no files in it."))]
        return iter(found)

    def _contents(self, source: Source, depth: int) -> Iterable[Found]:
        if depth > _DEEPEST_NESTING:
            raise ReadError(
                say(
                    "Archives are nested over {deepest_nesting} deep. Unpack them first.",
                    deepest_nesting=_DEEPEST_NESTING,
                )
            )
        if source.path.is_dir():
            return self._folder(source)
        with source.path.open("rb") as file:
            if not depth:
                self.workspace.start_file(source.path.stat().st_size)
            if not source.path.is_file():  # A pipe can be read only once.
                return self.open(replace(source, path=self.workspace.store(file)), depth + 1)
            head = file.read(512)
        for signature, decompress in _COMPRESSIONS.items():
            if re.match(signature, head):
                with source.path.open("rb") as file, decompress(file) as stream:
                    path = self.workspace.store(stream, packed=file)
                return self.open(replace(source, path=path), depth + 1)
        if head.startswith(ZIP_SIGNATURES):
            return self._zip(source, depth)
        if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
            return self._tar(source, depth)
        return [source]

    def _folder(self, source: Source) -> Iterator[Found]:
        if (real := source.path.resolve()) in self.folders_seen:  # A link back to a parent.
            return
        self.folders_seen.add(real)
        for path in sorted(source.path.iterdir()):
            is_special = path.exists() and not path.is_file() and not path.is_dir()
            if not _is_clutter(path.name) and not is_special:
                yield from self.open(_member(source, path.name, path), depth=0)

    def _zip(self, source: Source, depth: int) -> Iterator[Found]:
        with zipfile.ZipFile(source.path) as archive:
            entries = archive.infolist()
            size = sum(entry.file_size for entry in entries)
            if _is_workbook(archive):
                self.workspace.count(size)
                yield source
                return
            self.workspace.check_room(size)
            self.workspace.count(0, files=len(entries))
            for entry in sorted(entries, key=_zip_name):
                name = _zip_name(entry)
                if name.endswith("/") or _is_clutter(name):
                    continue
                _refuse_encrypted(entry)
                with archive.open(entry) as stream:
                    path = self.workspace.store(stream)
                yield from self.open(_member(source, name, path), depth + 1)

    def _tar(self, source: Source, depth: int) -> Iterator[Found]:
        members = []
        with tarfile.open(source.path, "r:") as archive:
            for entry in archive:
                self.workspace.count(0, files=1)
                wanted = entry.isfile() and not _is_clutter(entry.name)
                if wanted and (stream := archive.extractfile(entry)):
                    members.append(_member(source, entry.name, self.workspace.store(stream)))
        for member in sorted(members, key=lambda member: member.name):
            yield from self.open(member, depth + 1)


def _member(parent: Source, name: str, path: Path) -> Source:
    return Source(path, f"{parent.name}/{clean_text(name).removeprefix('./')}", packed=True)


def _zip_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename.replace("\\", "/")
    if not entry.flag_bits & 0x800:  # macOS writes UTF-8 names without saying so.
        with suppress(UnicodeError):
            return name.encode("cp437").decode("utf-8")
    return name


def _refuse_encrypted(entry: zipfile.ZipInfo) -> None:
    if entry.flag_bits & 1:
        raise ReadError(say("The archive is protected by a password. Unpack it first."))


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = {_zip_name(entry).lower() for entry in archive.infolist()}
    if names & _WORKBOOK_MEMBERS:
        return True
    if "content.xml" in names and "mimetype" in archive.namelist():
        _refuse_encrypted(archive.getinfo("mimetype"))
        with archive.open("mimetype") as stream:
            if b"spreadsheet" in stream.read(100):
                return True
    if names & _OFFICE_MEMBERS or "index/document.iwa" in names:  # Word, Writer, Numbers...
        raise ReadError(NOT_A_DATA_FILE)
    return False
