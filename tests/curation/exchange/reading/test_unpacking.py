import bz2
import gzip
import hashlib
import io
import lzma
import os
import tarfile
import tempfile

import pytest

from curation.services.files import JsonFile, Picture, Table, Unreadable, open_inputs

from .samples import contents, opened, read, refusal, workbook, zipped

CSV = b"id,title\n1,York\n"
ROWS = [["id", "title"], ["1", "York"]]


def tarred(name, link=None):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        if link:
            entry = tarfile.TarInfo("link")
            entry.type, entry.linkname = tarfile.SYMTYPE, link
            archive.addfile(entry)
        entry = tarfile.TarInfo(name)
        entry.size = len(CSV)
        archive.addfile(entry, io.BytesIO(CSV))
    return buffer.getvalue()


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_compression_changes_neither_rows_nor_digest(compress):
    with opened(compress(CSV), name="a.dat") as [table]:
        assert [cells for _, cells in table.rows()] == ROWS
        assert (table.file, table.packed) == ("a.dat", False)
        assert table.digest == hashlib.sha256(CSV).hexdigest()


def test_the_content_decides_not_the_extension():
    assert read(CSV, name="a.xlsx") == read(CSV, name="a.json") == ROWS
    assert read(workbook(S={"A1": "id"}), name="a.csv") == [["id"]]
    assert read('{"a": 1}', name="a.csv") == [{"a": 1}]


def test_nested_archives_are_walked_in_order_without_clutter():
    clutter = dict.fromkeys(["__MACOSX/a.csv", ".DS_Store", "x/~$a.xlsx", ".git/a.csv"], CSV)
    inner = {
        "z.csv.gz": gzip.compress(CSV),
        "b/in.zip": zipped({"a.json": "[]"}),
        "c.png": b"\x89PNG",
    }
    with opened(zipped(inner | clutter | {"d.tgz": tarred("./a.csv")}), name="all.zip") as inputs:
        assert [source.file for source in inputs] == [
            "all.zip/b/in.zip/a.json",
            "all.zip/c.png",
            "all.zip/d.tgz/a.csv",
            "all.zip/z.csv.gz",
        ]
        assert all(map(isinstance, inputs, [JsonFile, Picture, Table, Table]))
        assert all(source.packed for source in inputs)


def test_a_folder_is_walked_once_even_if_it_links_to_itself(tmp_path):
    folder = tmp_path / "data"
    (folder / "sub").mkdir(parents=True)
    for name in ("sub/a.csv", "b.csv", ".hidden.csv", "~$b.xlsx"):
        (folder / name).write_bytes(CSV)
    (folder / "sub" / "loop").symlink_to(folder)
    os.mkfifo(folder / "pipe")
    with open_inputs([folder]) as inputs:
        assert [source.file for source in inputs] == ["data/b.csv", "data/sub/a.csv"]


def test_archives_write_nothing_outside_and_leave_nothing_behind(tmp_path, monkeypatch):
    scratch = tmp_path / "deep" / "scratch"
    scratch.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    members = {"../../up.csv": CSV, f"{tmp_path}/absolute.csv": CSV}
    members["t.tgz"] = tarred("link/through.csv", link=str(tmp_path))
    with opened(zipped(members)) as inputs:
        assert [len(contents(source)) for source in inputs] == [2, 2, 2]
    assert list(tmp_path.rglob("*")) == [scratch.parent, scratch]


def test_a_missing_path_or_an_empty_folder_is_unreadable(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    (tmp_path / "empty").mkdir()
    with open_inputs(tmp_path / name for name in ("gone.csv", "empty", "loop")) as inputs:
        gone, empty, loop = (str(source.error) for source in inputs)
    assert gone.startswith("gone.csv: There is no such file")
    assert empty == "empty: There are no files in it."
    assert "cannot be read" in loop


def encrypted_zip():
    content = bytearray(zipped({"a.csv": CSV}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


def nested_gzip():
    content = CSV
    for _ in range(20):
        content = gzip.compress(content)
    return content


UNREADABLE = {
    "no bytes": (b"", "empty"),
    "only space": (b"\xef\xbb\xbf \r\n,,\n", "empty"),
    "binary": (bytes(range(256)) * 4, "not a table"),
    "zeros": (bytes(5000), "not a table"),
    "pdf": (b"%PDF-1.7\n", "not a table"),
    "docx": (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "not a table"),
    "html": (b"<!DOCTYPE html><table></table>", "web page"),
    "markdown": (b"```csv\n" + CSV + b"```\n", "Markdown"),
    "garbled": ("ï»¿id,title\n1,KÃ¶ln\n", "garbled"),
    "garbled sheet": (workbook(S={"A1": "ï»¿id"}), "garbled"),
    "cut gzip": (gzip.compress(CSV)[:-6], "damaged"),
    "cut zip": (zipped({"a.csv": CSV})[:-30], "damaged"),
    "empty zip": (zipped({}), "no files"),
    "encrypted": (encrypted_zip(), "password"),
    "nested": (nested_gzip(), "nested"),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_a_file_that_cannot_be_read_says_why(case):
    content, cause = UNREADABLE[case]
    with opened(content) as [source]:
        assert isinstance(source, Unreadable)
    assert cause in refusal(content).message
