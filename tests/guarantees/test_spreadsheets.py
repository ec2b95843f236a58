"""Our real exports, saved again by LibreOffice and imported."""

import shutil
import subprocess

import pytest

from curation.services.demo import load_demo
from curation.services.exchange.formats import ReadOptions, writable_formats
from curation.services.exchange.tables import TableFormat
from tests.guarantees.sampling import SAMPLES, exported
from tests.places.helpers import applied, new_place, run_import

UTF8_CSV = "Text - txt - csv (StarCalc):44,34,76"
WRITTEN = [name for name, found in writable_formats().items() if isinstance(found, TableFormat)]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_every_table_export_saved_again_by_libreoffice_changes_nothing(db, tmp_path):
    load_demo()
    applied(new_place("1", title="=1+1", description="+44 20\nSecond line", tags=["@home", "-x"]))
    for sample in SAMPLES.values():
        assert not run_import(sample, options=ReadOptions(source=sample.name)).refused
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    surprises = []
    for ours in ("xlsx", "csv"):
        paths = [tmp_path / f"{name}.{ours}" for name in WRITTEN]
        for path in paths:
            path.write_bytes(exported(path.stem, ours))
        for theirs in ("xlsx", f"csv:{UTF8_CSV}"):
            folder = tmp_path / f"{ours}-to-{theirs.partition(':')[0]}"
            options = [f"--infilter={UTF8_CSV}"] * (ours == "csv")
            options += ["--convert-to", theirs, "--outdir", folder]
            subprocess.run([*office, *options, *paths], check=True, capture_output=True)
            saved = sorted(folder.iterdir())
            assert len(saved) == len(WRITTEN)
            for path in saved:
                report = run_import(path, dry_run=True)
                changed = [e.differences for e in report.records if e.action != "unchanged"]
                if report.refused or changed or not report.counts["unchanged"]:
                    surprises.append(f"{folder.name}/{path.name}: {report.errors} {changed}")
    assert not surprises, "\n".join(surprises)
