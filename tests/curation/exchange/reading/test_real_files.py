import csv
import gzip
import os
from pathlib import Path

import pytest

from curation.services.files import clean_text, open_inputs

from .samples import contents

REAL_DATA = os.environ.get("CURATION_REAL_DATA", "")
pytestmark = pytest.mark.skipif(not REAL_DATA, reason="CURATION_REAL_DATA is not set")


def test_every_real_file_is_read():
    folders = [path for path in Path(REAL_DATA).iterdir() if path.is_dir()]
    with open_inputs(path for path in folders if path.name != "schemas") as inputs:
        assert inputs
        for source in inputs:
            # A collection may be empty, as the features of an unlocated place are.
            assert contents(source) or source.head(), source.file


def test_a_workbook_and_its_csv_give_the_same_text():
    paths = [Path(REAL_DATA, "vela", name) for name in ("original.xlsx", "original.csv")]
    with open_inputs(paths) as [sheet, text]:
        for (_, cells), (_, expected) in zip(sheet.rows(), text.rows(), strict=True):
            for cell, other in zip(cells, expected, strict=True):
                assert cell == other or type(cell) is not str


def test_the_pleiades_names_are_read_as_the_csv_module_reads_them():
    path = Path(REAL_DATA, "pleiades/2018/names.csv.gz")
    with (
        gzip.open(path, "rt", encoding="utf-8", newline="") as file,
        open_inputs([path]) as [table],
    ):
        for expected, (_, cells) in zip(csv.reader(file), table.rows(), strict=True):
            assert cells + [""] * (len(expected) - len(cells)) == list(map(clean_text, expected))
