"""Recall and precision, measured through /api/reconcile/."""

import csv
import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.db import transaction
from django.test import Client

from benchmarks.matching.labelled import Item, LabelledSet, is_held_out
from curation.ground.database import sql
from curation.records.models import Channel
from curation.records.writing.submission import Intent
from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import import_files
from curation.services.publishing.publishers import publisher

HEADER = ("Set", "Given", "Queries", "Recall at 1", "Recall at 5", "`match: true` right")
_FORMATS = {"person": "lpeople", "place": "lp-tsv"}
_PROPERTIES = {"birth_date": "birth", "death_date": "death", "ccodes": "country"}
_PROPERTIES |= {"lon": "longitude", "lat": "latitude", "start": "year", "end": "year"}

Results = dict[str, list[dict[str, Any]]]


def reconcile(queries: dict[str, dict[str, Any]]) -> Results:
    response = Client(HTTP_HOST="localhost").post(
        "/api/reconcile/", {"queries": json.dumps(queries)}
    )
    return {name: answer["result"] for name, answer in response.json().items()}


def measure(labelled: LabelledSet) -> Iterator[tuple[object, ...]]:
    """Rows under HEADER. Each load is rolled back, so every set meets an empty database."""
    for with_variants, modes in groupby(labelled.modes, lambda mode: mode != "title"):
        with transaction.atomic():
            ids = _load(labelled, with_variants=with_variants)
            truth: dict[str, set[str]] = {}
            for asked, stored in labelled.pairs:
                truth.setdefault(asked, set()).add(ids[stored])
            for mode in modes:
                results: Results = {}
                for keys in sql.batches(labelled.asked if labelled.complete else truth, 50):
                    asking = {k: _query(labelled.kind, labelled.asked[k], mode) for k in keys}
                    results |= reconcile(asking)
                yield labelled.name, mode, *_figures({key: results[key] for key in truth}, truth)
                if labelled.is_half_tuned_on:
                    held_out = {key: results[key] for key in truth if is_held_out(key)}
                    yield "  held-out half", mode, *_figures(held_out, truth)
                if labelled.complete:
                    count, _, _, precision = _figures(results, truth)
                    yield "  with the unpaired", mode, count, "", "", precision
            transaction.set_rollback(True)


def _load(labelled: LabelledSet, *, with_variants: bool) -> dict[str, str]:
    """Import the stored list under meaningless ids. Gives the entity id of each of its records."""
    rows = [
        {"id": f"r{number}", "title": item.title, "title_source": "benchmark"}
        | {"variants": ";".join(item.variants) if with_variants else ""}
        | item.facts
        for number, item in enumerate(labelled.stored.values())
    ]
    with TemporaryDirectory() as folder:
        path = Path(folder, "stored.tsv")
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), delimiter="\t")
            writer.writeheader()
            writer.writerows(rows)
        options = ReadOptions(format=_FORMATS[labelled.kind])
        report = import_files([path], options, Intent(channel=Channel.IMPORT, skip_invalid=True))
    keys, own = list(labelled.stored), publisher(labelled.kind)
    loaded = {
        keys[entry.row - 2]: own.path(entry.key).removeprefix("/")
        for entry in report.records
        if entry.type == labelled.kind and entry.row
    }
    # A row that the import refuses cannot be found, and counts as a miss.
    return dict.fromkeys(keys, "") | loaded


def _query(kind: str, item: Item, mode: str) -> dict[str, Any]:
    values = [("name", variant) for variant in item.variants if mode != "title"]
    if mode == "all fields":
        values += [
            (_PROPERTIES[column], value)
            for column, cell in item.facts.items()
            for value in filter(None, cell.split(";"))
        ]
    properties = [{"pid": pid, "v": value} for pid, value in values]
    return {"query": item.title, "type": kind, "limit": 5, "properties": properties}


def _figures(results: Results, truth: dict[str, set[str]]) -> tuple[int, str, str, str]:
    hits = [[c["id"] in truth.get(key, ()) for c in found] for key, found in results.items()]
    at_1, at_5 = (sum(any(ranks[:n]) for ranks in hits) / len(hits) for n in (1, 5))
    each = zip(hits, results.values(), strict=True)
    taken = [ranks[0] for ranks, found in each if found and found[0]["match"]]
    share = f" ({sum(taken) / len(taken):.3f})" if taken else ""
    return len(hits), f"{at_1:.3f}", f"{at_5:.3f}", f"{sum(taken)} of {len(taken)}{share}"
