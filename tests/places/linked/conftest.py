import csv
from itertools import count

import orjson
import pytest

from curation.services.exchange.formats import ReadOptions
from tests.places.helpers import applied, new_location, new_name, new_place, run_import
from tests.places.linked.helpers import BASE_URL, span


@pytest.fixture(autouse=True)
def _base_url_with_a_domain(settings):
    settings.CURATION_BASE_URL = BASE_URL


@pytest.fixture
def load(db, tmp_path):
    """Imports bytes as a file of a new name each time."""
    numbers = count(1)

    def load(content, source="", format=None, mapping=(), **intent):
        path = tmp_path / f"file{next(numbers)}.txt"
        path.write_bytes(content)
        options = ReadOptions(source=source, format=format, mapping=dict(mapping))
        return run_import(path, options=options, **intent)

    return load


@pytest.fixture
def load_features(load):
    def load_features(*features, **options):
        return load(orjson.dumps({"type": "FeatureCollection", "features": features}), **options)

    return load_features


@pytest.fixture
def load_rows(load, tmp_path):
    def load_rows(*rows, **options):
        with (path := tmp_path / "rows").open("w", newline="", encoding="utf-8") as file:
            headers = list({name: None for row in rows for name in row})
            writer = csv.DictWriter(file, headers, delimiter="\t")
            writer.writeheader()
            writer.writerows(rows)
        return load(path.read_bytes(), **options)

    return load_rows


@pytest.fixture
def athens(db):
    """Places 1 to 3, with most of what the formats cannot say, and drafts."""

    def athens():
        line = {"type": "LineString", "coordinates": [[23.6, 37.9, 5], [23.7, 37.95, 60]]}
        applied(
            new_place(
                title="Athenae",
                description="A city.\nIn Attica.",
                details="At length.",
                types=["settlement"],
                countries=["GR"],
                creators=["Invented credit"],
                links=[{"type": "exact_match", "uri": "https://pleiades.stoa.org/places/579885"}],
                parents=[{"place": "2", "when": span("-0500")}],
                connections=[{"place": "2"}, {"place": "3"}, {"uri": "wd:Q58976"}],
            ),
            new_place("2", title="Attica", rough_longitude=23.8, rough_latitude=38.0),
            new_place("3", title="Secret", status="draft"),
            new_name(
                "1/athenai",
                title="Athenai",
                attested="Ἀθῆναι",
                romanized="Athenai, Athēnai",
                language="grc",
                periods=["classical"],
                creators=["Invented credit"],
            ),
            new_name("1/setines", title="Setines", romanized="Setines", when=span("1300")),
            new_name("1/unsure", title="Unsure", romanized="Unsure", status="draft"),
            new_location("1/agora", (23.72, 37.975), types=["agora"], periods=["roman"]),
            new_location("1/walls", geometry=line),
            new_location("1/lost", None, periods=["archaic"]),
        )

    return athens
