"""Files that other projects published, faults included, and World Historical Gazetteer's schema."""

import csv
import gzip
import re
import zipfile

import orjson
import pytest
from jsonschema import Draft7Validator
from python_calamine import CalamineWorkbook

from curation.services.exchange.formats import ReadOptions
from curation.services.files import clean_text
from tests.places.helpers import run_import
from tests.places.linked.helpers import accepted, export, features, then_emptied, walk

pytestmark = pytest.mark.django_db

FILES = [
    "linked-places/abingdon.lpif.json",
    "linked-places/bdrc_monasteries.tsv",
    "linked-places/binder_athens.lp.json",
    "linked-places/campop_towns.lp.geo.json",
    "linked-places/epirus_60.tsv",
    "linked-places/grece_9.ods",
    "linked-places/indias200.jsonl",
    "linked-places/indias200_draft-dialect.json",
    "linked-places/lp7_100.tsv",
    "linked-places/lugares_20.jsonld",
    "linked-places/shipwrecks.xlsx",
    "linked-places/territorios_05.jsonld",
    "linked-places/topostext_07.jsonld",
    "toponyms/kima-thurayya/KimaSham.tsv",
    "toponyms/kima-thurayya/ThurayaSham_295.tsv",
    "toponyms/yaqut-kima/KimaSham.tsv",
    "toponyms/yaqut-kima/YaqutSham.tsv",
]
LINK_KEYS = {"@id", "id", "uri", "identifier", "relationTo", "parent", "evidence", "follows", "src"}
LINK_KEYS |= {"closeMatch", "exact_match", "primary_topic_of", "subject_of", "see_also", "source"}
DATE_KEYS = {"start", "end", "in", "earliest", "latest"}


@pytest.fixture
def sample(real_data, tmp_path, request):
    """A file, cut to its first records unless the profile is thorough."""
    whole = request.config.getoption("--hypothesis-profile") == "thorough"

    def sample(name, most=25):
        path, cut = real_data / name, tmp_path / name.replace("/", "-")
        if whole or path.suffix in (".ods", ".xlsx"):
            return path
        if path.suffix in (".tsv", ".jsonl"):
            cut.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[: most + 1]))
        else:
            collection = orjson.loads(path.read_bytes())
            cut.write_bytes(orjson.dumps(collection | {"features": collection["features"][:most]}))
        return cut

    return sample


@pytest.fixture(scope="module")
def whg(real_data):
    schema = orjson.loads((real_data / "schemas/whg/lpf_v2.0.jsonld").read_bytes())
    validator = Draft7Validator(schema)
    return lambda feature: validator.is_valid({"type": "FeatureCollection", "features": [feature]})


def records_in(path):
    """Read without the product's reader. A row is given the keys that a feature would have."""
    if path.suffix == ".jsonl":
        return [orjson.loads(line) for line in path.read_bytes().splitlines() if line.strip()]
    if "json" in path.suffix:
        return orjson.loads(path.read_bytes())["features"]
    if path.suffix == ".tsv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = csv.reader(file, delimiter="\t")
    else:
        header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return [as_feature(dict(zip(header, map(str, row), strict=False))) for row in rows]


def as_feature(row):
    names = [row["title"], *re.split("[;:]", row.get("variants", ""))]
    links = [*row.get("matches", "").split(";"), row.get("title_uri"), row.get("parent_id")]
    return {
        "toponym": [name.partition("@")[0] for name in names],
        "uri": [link.replace(" ", "") for link in links if link],
        "in": [row.get("start"), row.get("end")],
        "coordinates": row.get("lon") and [float(row["lon"]), float(row["lat"])],
    }


def facts(record):
    for key, value in walk(record):
        if key == "coordinates" and value:
            # Sorted, since a ring may come back the other way round.
            yield "geometry", tuple(sorted(map(float, re.findall(r"[-\d.e]+", str(value)))))
        elif isinstance(value, dict | list) or value in (None, "", -1):
            continue
        elif key in ("toponym", "ethnonym", "title"):
            yield "name", clean_text(value)
        elif key in DATE_KEYS:
            yield "date", float(value)
        elif key in LINK_KEYS and ":" in str(value):
            yield "link", value.strip().replace("%20", " ")


def assert_whg_verdicts_are_reported(whg):
    content, report = export("lpf")
    reasons = dict(re.findall(r'would refuse (\S+) ".*": (.*)', "\n".join(report)))
    for feature in orjson.loads(content)["features"]:
        # WHG checks polygons apart from its schema.
        by_schema = re.sub(r"a polygon is not valid[^;]*;? ?", "", reasons.get(feature["@id"], ""))
        assert whg(feature) == (not by_schema), (feature, reasons.get(feature["@id"]))
    return reasons


def assert_exports_come_back(load, fill):
    """Each export changes nothing where it was made, and gives itself in an empty database."""
    with then_emptied():
        fill()
        files = {name: export(name)[0] for name in ("lpif", "lpf", "lp-tsv")}
        for name, content in files.items():
            assert accepted(load(content)).changeset is None, name
    for name, content in files.items():
        with then_emptied():
            accepted(load(content))
            again = export(name)[0]
            read = (
                bytes.decode if name == "lp-tsv" else lambda line: orjson.loads(line.rstrip(b","))
            )
            lines = slice(None) if name == "lp-tsv" else slice(1, -1)
            for one, other in zip(
                again.splitlines()[lines], content.splitlines()[lines], strict=True
            ):
                assert read(one) == read(other), name
            assert accepted(load(content)).changeset is None, name


@pytest.mark.parametrize("name", FILES)
def test_file_loads_with_no_options_and_loses_nothing(name, sample, whg):
    path = sample(name)
    report = accepted(run_import(path))
    keys = {entry.row: entry.key for entry in report.records if entry.type == "place"}
    written = {feature["record"]["identifier"]: feature for feature in features()}
    ids = {f["@id"]: set(facts(f.get("links"))) for f in written.values()}
    for record, row in zip(records_in(path), sorted(keys), strict=True):
        ours = set(facts(written[keys[row]]))
        # A link to another record of the file now leads to our place, which has that link.
        ours |= {fact for _, link in ours for fact in ids.get(link, ())}
        assert set(facts(record)) <= ours, row
    assert accepted(run_import(path)).changeset is None
    assert_whg_verdicts_are_reported(whg)


def test_all_files_load_into_one_database_and_come_back_from_every_export(sample, load):
    def load_all():
        reports = [run_import(sample(n, 8), options=ReadOptions(source=n)) for n in FILES]
        return [accepted(report).changeset for report in reports]

    def fill():
        assert None not in load_all()
        assert set(load_all()) == {None}

    assert_exports_come_back(load, fill)


def test_pleiades_passes_whg_but_for_undated_places_with_relations(real_data, tmp_path, load, whg):
    (folder := tmp_path / "pleiades").mkdir()
    for source in (real_data / "pleiades/2018").iterdir():
        with gzip.open(source, "rt", newline="") as file:
            header, *rows = csv.reader(file)
        path = header.index("path")
        with (folder / source.stem).open("w", newline="") as file:
            chosen = (row for row in rows if row[path].split("/")[2].endswith("85"))
            csv.writer(file).writerows([header, *chosen])

    def fill():
        assert accepted(run_import(folder)).counts["created"] > 900
        for reason in assert_whg_verdicts_are_reported(whg).values():
            assert reason.startswith(("it has relations but no date", "a polygon is not valid"))

    assert_exports_come_back(load, fill)


def test_pleiades_json_passes_whg_with_its_citations_and_kinds(real_data, tmp_path, whg):
    with zipfile.ZipFile(real_data / "pleiades/json/places.zip") as archive:
        archive.extractall(tmp_path, archive.namelist()[::6])
    accepted(run_import(tmp_path))
    assert sum("citations" in feature for feature in features()) > 100
    for reason in assert_whg_verdicts_are_reported(whg).values():
        assert reason.startswith(("it has relations but no date", "a polygon is not valid"))
