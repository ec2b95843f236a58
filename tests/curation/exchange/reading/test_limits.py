import gzip
import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

from curation.ground.limits import LimitExceeded, check_limit
from curation.settings import limits

from .samples import read, refusal, workbook, zipped

LIMITS = [name for name in vars(limits) if name.startswith("CURATION_MAX_")]


@pytest.mark.parametrize("name", LIMITS)
def test_a_refusal_names_the_value_and_the_variable(name, settings):
    setattr(settings, name, 1500)
    check_limit(name, 1500)
    with pytest.raises(LimitExceeded, match=f"1,500 .* {name} raises it"):
        check_limit(name, 1501)


def test_limits_come_from_the_environment(monkeypatch):
    for name in LIMITS:
        monkeypatch.setenv(name, "7")
    values = runpy.run_path(limits.__file__, run_name="curation.settings.copy")
    assert {values[name] for name in LIMITS} == {7}
    monkeypatch.setenv("CURATION_MAX_ROWS", "many")
    with pytest.raises(ImproperlyConfigured, match="CURATION_MAX_ROWS"):
        runpy.run_path(limits.__file__, run_name="curation.settings.copy")


LONG = "x" * 101
CASES = {
    "csv rows": ("ROWS", "id\n" * 101),
    "sheet rows": ("ROWS", workbook(S={f"A{n}": n for n in range(1, 102)})),
    "json items": ("ROWS", str([{}] * 101)),
    "json lines": ("ROWS", "{}\n" * 101),
    "csv columns": ("COLUMNS", "id" + ",a" * 100),
    "quoted columns": ("COLUMNS", 'id,title\n"1\n2"' + ',"a"' * 100),
    "sheet columns": ("COLUMNS", workbook(S={"A1": "id", "CW1": "a"})),
    "json values": ("JSON_VALUES", str([[0] * 102])),
    "json line values": ("JSON_VALUES", f"{{}}\n{[0] * 102}\n"),
    "csv cell": ("CELL_LENGTH", f"id,title\n1,{LONG}\n"),
    "sheet cell": ("CELL_LENGTH", workbook(S={"A1": LONG})),
    "json string": ("CELL_LENGTH", f'["{LONG}"]'),
    "endless line": ("CELL_LENGTH", "x" * 2**21),
    "long quoted cell": ("CELL_LENGTH", 'id,title\n1,"' + "x\n" * 500 + '"\n'),
    "gzip": ("UNPACKED_BYTES", gzip.compress(LONG.encode())),
    "zip": ("UNPACKED_BYTES", zipped({"a.csv": LONG})),
    "workbook": ("UNPACKED_BYTES", workbook(S={"A1": "id"})),
    "members": ("UNPACKED_FILES", zipped({"a.csv": "id"} | {f".{n}": "" for n in range(100)})),
}


@pytest.mark.parametrize("case", CASES)
def test_a_sound_file_is_refused_only_past_a_limit(case, settings):
    limit, content = CASES[case]
    assert read(content)
    setattr(settings, f"CURATION_MAX_{limit}", 100)
    assert f"CURATION_MAX_{limit}" in refusal(content).message


def test_delimiters_inside_a_cell_are_not_columns(settings):
    settings.CURATION_MAX_COLUMNS = 2
    assert read('id,title\n1,"a,""b"",c,d"\n')[1] == ["1", 'a,"b",c,d']


def test_empty_rows_do_not_count_unless_there_are_millions(settings):
    settings.CURATION_MAX_ROWS = 2
    assert len(read("id\n1\n" + "\n" * 1000)) == 2
    assert "CURATION_MAX_ROWS" in refusal("id\n1\n" + "\n" * 3_000_000).message


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda filling: zipped({f"{n}.gz": gzip.compress(filling[: 2**19]) for n in range(8)}),
        lambda filling: zipped({"xl/workbook.xml": "", "xl/sharedStrings.xml": filling}),
    ],
    ids=["gzip", "nested", "workbook"],
)
def test_a_bomb_is_refused_long_before_the_limit_on_size(pack, monkeypatch):
    monkeypatch.setattr("curation.services.files.workspace._HARMLESS_BYTES", 2**20)
    assert "CURATION_MAX_UNPACKED_RATIO" in refusal(pack(b"x" * 2**22)).message
