"""What the commands print, whatever the terminal can show."""

import json

import pytest

from tests.places.helpers import applied, new_place, write_csv

TITLE = "Ἀθῆναι"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_json_and_exports_are_utf_8_and_messages_never_crash(run_curation, tmp_path, encoding):
    rows = [{"id": "a", "title": TITLE, "title_source": "s", "fclasses": "P", TITLE: "x"}]
    path = write_csv(tmp_path / "places.csv", rows)

    def printed(*arguments):
        result = run_curation(*arguments, env={"PYTHONIOENCODING": encoding}, text=False)
        assert result.returncode == 0, result.stderr
        return result.stdout

    assert rb"\u1f08" in printed("import", path, "--dry-run")
    assert json.loads(printed("import", path, "--json").decode())["warnings"][0]["column"] == TITLE
    assert TITLE in printed("export", "lpif").decode()


def test_warnings_of_one_cause_are_one_line_and_those_of_one_kind_are_summed_up(run_curation):
    parents = [{"label": "Attica", "uri": "https://example.org/attica"}]
    applied(*(new_place(str(n), periods=["roman"], types=["fort"]) for n in range(1, 9)))
    [line] = run_curation("export", "lpf").stderr.splitlines()
    assert "CURATION_BASE_URL" in line
    applied(*(new_place(str(n), parents=parents) for n in range(10, 30)))
    lines = run_curation("export", "lpf").stderr.splitlines()
    assert (len(lines), lines[-1].endswith("no date. (and 17 more like it)")) == (4, True)
    assert len(run_curation("export", "lpf", "-v2").stderr.splitlines()) == 21
