"""Drives OpenRefine against a demo site. `test_openrefine.py` runs this with only a loopback."""

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from tests.curation.processes import embedded_env, serving, wait_until

TABLE = "name,country,year\nByzantion,Turkey,c. 400\nVenezia,Italie,13th century\nAtlantis,,\n"


class Refine:
    def __init__(self, client):
        self.client, self.project = client, None

    def is_up(self):
        with suppress(httpx.TransportError):
            return self.client.get("get-version").is_success
        return False

    def get(self, command):
        return self.client.get(command, params={"project": self.project}).json()

    def post(self, command, files=None, **data):
        query = {"csrf_token": self.get("get-csrf-token")["token"], "project": self.project}
        form = {name: v if isinstance(v, str) else json.dumps(v) for name, v in data.items()}
        return self.client.post(command, params=query, data=form, files=files)

    def operate(self, command, **data):
        answer = self.post(command, engine={"facets": [], "mode": "row-based"}, **data).json()
        assert answer["code"] in ("ok", "pending"), answer
        wait_until(lambda: not self.get("get-processes")["processes"])


def drive(refine, service, manifest):
    made = refine.post("create-project-from-upload", {"project-file": ("places.csv", TABLE)})
    refine.project = made.headers["location"].rpartition("=")[2]
    types = refine.post("guess-types-of-column", columnName="name", service=service).json()["types"]
    spaces = {name: manifest[name] for name in ("identifierSpace", "schemaSpace")}
    details = [{"column": n, "propertyName": n, "propertyID": n} for n in ("country", "year")]
    config = {"mode": "standard-service", "service": service, "type": types[0], "autoMatch": True}
    refine.operate(
        "reconcile", columnName="name", config=config | spaces | {"columnDetails": details}
    )
    refine.operate("recon-match-best-candidates", columnName="name")
    wanted = {"properties": [{"id": "latitude", "name": "Latitude"}]}
    refine.operate(
        "extend-data",
        baseColumnName="name",
        columnInsertIndex=1,
        endpoint=service,
        extension=wanted,
        **spaces,
    )
    rows = refine.get("get-rows")
    matched = [row["cells"][0].get("r") for row in rows["rows"]]
    return {
        "type": types[0]["id"],
        "matches": [(rows["pool"]["recons"][r].get("m") or {}).get("name") for r in matched],
        "latitudes": [(row["cells"][3] or {}).get("v") for row in rows["rows"] if row["cells"][3:]],
    }


def main(folder):
    assert [name for name, found in psutil.net_if_stats().items() if found.isup] == ["lo"]
    command = ["openrefine", "-i", "127.0.0.1", "-p", "3333", "-d", folder / "refine", "-m", "700M"]
    env = embedded_env(folder / "data", HOME=str(folder), JAVA_OPTIONS="-Drefine.headless=true")
    with (
        (folder / "refine.log").open("w") as log,
        subprocess.Popen(command, env=env, stdout=log, stderr=log) as process,
        httpx.Client(
            base_url="http://127.0.0.1:3333/command/core/", trust_env=False, timeout=60
        ) as client,
    ):
        try:
            with serving(env, "--demo") as (_, _, site):
                wait_until((refine := Refine(client)).is_up, 120)
                service = site.get("/api/reconcile/")
                return drive(refine, str(service.url), service.json())
        finally:
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
            process.kill()


if __name__ == "__main__":
    print(json.dumps(main(Path(sys.argv[1]))))
