"""schemathesis against a real server."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from curation.faces.jobs.tokens import issue
from curation.services.demo import load_demo
from curation.services.jobs.models import Token
from tests.curation.processes import serving
from tests.guarantees.depth import thorough_only

EXAMPLES = "20"
# Not positive_data_acceptance: a schema cannot say which texts are a cursor, a box or a date.
LEFT_OUT = "positive_data_acceptance"
# Without ids that exist, nearly every answer about one record would be a 404.
CONFIGURATION = """
[dictionaries.ids]
values = ["1000000001", "1000000009", "maimonides", "DEMO_01-0001", "place-types", "fort", "1"]

[generation.dictionaries]
string = { dictionary = "ids", probability = 0.3 }
"""


@thorough_only
def test_no_request_gets_a_500_or_an_answer_outside_the_schema(curation_env, admin_user, tmp_path):
    pytest.importorskip("schemathesis")
    load_demo()
    token = issue(Token(name="Schema", owner=admin_user))
    env = curation_env | {"CURATION_MAX_REQUESTS_PER_MINUTE": "0"}
    del env["CURATION_BASE_URL"]
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
    with serving(env, "--no-worker") as (_, _, client):
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "run"),
            str(client.base_url.join("/api/schema/")),
            *("--checks", "all", "--exclude-checks", LEFT_OUT, "--max-redirects", "0"),
            *("--max-examples", EXAMPLES, "--seed", "1", "--suppress-health-check", "all"),
            *("--header", f"Authorization: Bearer {token}", "--continue-on-failure"),
        ]
        result = subprocess.run(command, cwd=tmp_path, env=os.environ | {"NO_PROXY": "*"})
    assert result.returncode == 0
