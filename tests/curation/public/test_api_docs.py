"""docs/api.md, run as its readers would run it."""

import json
import re
import shlex
import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from tests.places.helpers import applied, edit, feature, new_place

DOCS = (Path(__file__).parents[3] / "docs" / "api.md").read_text(encoding="utf-8")


@pytest.fixture
def blocks(live_server, transactional_db, demo, settings, monkeypatch):
    settings.CURATION_BASE_URL = live_server.url
    monkeypatch.setenv("no_proxy", "*")
    text = DOCS.replace("http://127.0.0.1:8000", live_server.url)
    return lambda language: re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


def excerpt(actual, shown):
    """As much of an answer as the docs show of it. A list must be shown in full."""
    if isinstance(shown, dict) and isinstance(actual, dict):
        return {key: excerpt(actual[key], shown[key]) for key in shown if key in actual}
    if isinstance(shown, list) and isinstance(actual, list) and len(shown) == len(actual):
        return list(map(excerpt, actual, shown))
    if isinstance(shown, str) and isinstance(actual, str):
        pattern = ".+".join(map(re.escape, shown.split("…")))
        return shown if re.fullmatch(pattern, actual) else actual
    return actual


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_each_command_answers_as_shown(blocks):
    examples = re.split(r"^\$ ", "".join(blocks("console")), flags=re.MULTILINE)[1:]
    assert len(examples) == DOCS.count("$ curl") > 0
    for command, _, text in (example.partition("\n") for example in examples):
        answer = subprocess.run(shlex.split(command), capture_output=True, check=True, timeout=30)
        shown = json.loads(text)
        assert excerpt(json.loads(answer.stdout), shown) == shown, command


def test_harvester_ends_up_with_what_the_dump_holds(blocks):
    def without_context(places):
        return {uri: {k: v for k, v in p.items() if k != "@context"} for uri, p in places.items()}

    [program], harvester = blocks("python"), {}
    exec(program, harvester)
    with closing(harvester["site"]):
        before = dict(harvester["places"])
        applied(new_place())
        edit("1000000002", title="Attike")
        edit("1000000006", status="withdrawn")
        edit("1000000007", status="withdrawn", merged_into="1000000008")
        harvester["catch_up"](harvester["cursor"])
        dump = harvester["site"].get("/api/places/dump/").json()["features"]
    assert without_context(harvester["places"]) == {f["@id"]: f for f in dump} != before


def test_every_route_and_parameter_of_the_schema_is_documented(db, client):
    paths = client.get("/api/schema/", headers={"Accept": "application/json"}).json()["paths"]
    for path, operations in paths.items():
        if path.startswith(("/api/imports/", "/api/reconcile/")):
            continue
        assert (
            f"`{re.sub('^/api/(places|people|graffiti|works)/', '/api/{records}/', path)}`" in DOCS
        )
        for parameter in operations["get"].get("parameters", ()):
            if parameter["in"] == "query" and path != "/api/schema/":
                assert re.search(f"`\\??{parameter['name']}[`=]", DOCS), (path, parameter["name"])


def test_every_member_of_a_feature_is_documented(demo, client):
    for member in feature(client, "1000000001").keys() - {"@context"}:
        assert f"\n| `{member}` |" in DOCS
