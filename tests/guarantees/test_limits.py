"""Each limit through the real command or route, under caps on memory and processor time."""

import gzip
import http.client
import json
import resource

import psutil
import pytest
from django.conf import settings

from curation.settings import limits
from places.models import Location
from tests.curation.exchange.reading.samples import workbook, zipped
from tests.curation.processes import serving
from tests.guarantees.depth import THOROUGH
from tests.guarantees.long_geometries import write_dump
from tests.guarantees.measuring import MIB, cap, run_capped

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="The caps need Linux")

CAPS = {"mib": 512, "cpu_seconds": 20}
HEADER = b"id,version,creators,title,geometry,pid\n"
FEATURE = b'{"type":"Feature","properties":{"title":"A","more":%s}}'


def long_line():
    line = b"[" + b"[1,2]," * settings.CURATION_MAX_VERTICES + b"[1,2]]"
    return HEADER + b'a,1,Me,A,"{""type"":""LineString"",""coordinates"":%s}",1\n' % line


def wide_feature():
    return FEATURE % (b"[" + b"[]," * 20_000_000 + b"0]")


# The limit, the file, and a lower setting where a file that passes the default is slow to make.
FILES = {
    "commas": ("COLUMNS", lambda: HEADER + b"," * 50_000_000, None),
    "commas after a quote": ("COLUMNS", lambda: HEADER + b'"1"' + b"," * 50_000_000, None),
    "endless line": ("CELL_LENGTH", lambda: HEADER + b"x" * 100 * MIB, None),
    "deep": ("JSON_DEPTH", lambda: FEATURE % (b"[" * 100_000 + b"]" * 100_000), None),
    "wide": ("JSON_VALUES", lambda: b"[%s]" % wide_feature(), None),
    "wide line": ("JSON_VALUES", lambda: FEATURE % b"0" + b"\n" + wide_feature(), None),
    "long line": ("VERTICES", long_line, None),
    "bomb": ("UNPACKED_RATIO", lambda: gzip.compress(b"x" * 10 * MIB) * 1000, None),
    "far cell": (
        "WORKBOOK_MEMORY_BYTES",
        lambda: workbook(S={"A1": "id", "CA1000000": "stray"}),
        None,
    ),
    "large": ("UNPACKED_BYTES", lambda: zipped({"a.csv": HEADER * 100_000}), MIB),
    "members": ("UNPACKED_FILES", lambda: zipped({f"{n}": "" for n in range(2000)}), 1000),
    "library": ("BIBLIOGRAPHY_BYTES", lambda: b"@book{a,\n}\n" * 7 * MIB, None),
    "rows": ("ROWS", lambda: HEADER + b"1,1,Me,A\n" * 1_000_000, 1000),
}
ROUTES = {"UPLOAD_BYTES", "PAGE_SIZE", "QUERY_BATCH"}


def test_every_limit_is_tried_here():
    tried = {f"CURATION_MAX_{name}" for name in ROUTES | {case[0] for case in FILES.values()}}
    assert tried == {name for name in vars(limits) if name.startswith("CURATION_MAX_")}


@pytest.mark.parametrize("case", FILES if THOROUGH else ["commas", "wide line", "bomb"])
def test_the_command_names_the_limit_that_a_file_passes(case, curation_env, tmp_path):
    limit, content, lowered = FILES[case]
    name, path = f"CURATION_MAX_{limit}", tmp_path / "upload"
    path.write_bytes(content())
    env = curation_env | ({name: str(lowered)} if lowered else {})
    result = run_capped(env, "import", path, "--json", **CAPS)
    path.unlink()
    print(f"\n{case}: {result.peak_mib} MiB, {result.cpu_seconds} s")
    assert (result.status, result.errors) == (1, "")
    assert name in json.loads(result.output)["errors"][-1]["message"]


def test_the_site_names_the_limit_that_a_request_passes(curation_env):
    env = curation_env | {"CURATION_MAX_REQUESTS_PER_MINUTE": "20", "OPENBLAS_NUM_THREADS": "1"}
    del env["CURATION_BASE_URL"]
    with serving(env, "--no-worker") as (process, _, client):
        assert client.get("/healthz").status_code == 200
        for child in psutil.Process(process.pid).children(recursive=True):
            cap(child.pid, **CAPS)

        upload = http.client.HTTPConnection(client.base_url.host, client.base_url.port, timeout=60)
        upload.request("POST", "/api/imports/", headers={"Content-Length": str(2**40)})
        with upload.getresponse() as answer:
            assert answer.status == 413
            assert b"CURATION_MAX_UPLOAD_BYTES" in answer.read()
        upload.close()

        answer = client.get("/api/places/?page_size=100000")
        assert answer.status_code == 400
        assert "CURATION_MAX_PAGE_SIZE" in answer.text

        queries = json.dumps({f"q{n}": {"query": "Roma"} for n in range(100_000)})
        answer = client.post("/api/reconcile/", data={"queries": queries})
        assert answer.is_client_error
        assert "CURATION_MAX_QUERY_BATCH" in answer.text

        # The count starts again each minute, which may be in the middle of these.
        answers = [client.get("/api/changes/") for _ in range(42)]
        refused = next(answer for answer in answers if answer.status_code == 429)
        assert "CURATION_MAX_REQUESTS_PER_MINUTE" in refused.text


def test_a_dump_of_long_geometries_loads_in_bounded_memory(curation_env, tmp_path):
    """In a thorough run it is as large as the real one: 38 MB gzipped."""
    roads, points = (1000, 40_000) if THOROUGH else (150, 0)
    files = write_dump(tmp_path, roads=roads, vertices=4700, points=points)
    commands = [["import", *files]]
    if points:
        commands += [
            ["import", *files],
            ["export", "lpf", "-o", tmp_path / "out.json"],
            ["export", "overlay-locations", "-o", tmp_path / "out.csv"],
        ]
    print(f"\n{files[1].stat().st_size / 1e6:.0f} MB gzipped")
    for command in commands:
        result = run_capped(curation_env, *command, mib=512, cpu_seconds=300)
        print(f"{command[0]}: {result.peak_mib} MiB, {result.cpu_seconds} s")
        assert result.status == 0, result.errors[-2000:]
    assert Location.objects.count() == roads + points
    assert len(Location.objects.get(pk="100000/at-0").geometry["coordinates"]) == 4700
