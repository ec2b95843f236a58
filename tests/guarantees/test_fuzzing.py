"""Whole imports of damaged files, through detection."""

import csv
import io
import json
import random
import re
from collections import Counter
from copy import deepcopy

import pytest
from django.db import connection

from curation.services.demo import load_demo
from curation.services.exchange.formats import readable_formats, writable_formats
from tests.graffiti.samples import then_forgotten
from tests.guarantees.depth import THOROUGH
from tests.guarantees.sampling import IMAGE, SAMPLES, exported
from tests.places.helpers import run_import

EXAMPLES = 100 if THOROUGH else 4

TEXTS = [
    *("", " ", "[clear]", "\\[clear]", "null", "None", "-", "?", "_", "_1", "#", "#1", "@", "a@"),
    *(",", ";", ";;", "|", "/", "//", "\\", '"', "'", "{", "[", "{}", "[]", "%", "%s", "{0}", "."),
    *("0", "-0", "-1", "1.5", "1,5", "1e400", "NaN", "inf", "1.23457E+15", "9" * 30, "9" * 5000),
    *("2147483648", "²", "٣", "１２", "ß", "İ", "\u202e", "\u0301", "😀", "a\nb", "a\tb", "\x00"),
    *("0000", "-0000", "99999", "2023-02-30", "31/02/2023", "1200/1100", "1200/", "/1200", "c. 12"),
    *("0x0", "1X", "XXXXX SECOLO", "0 AD", "1 AD -- ", "(1)", "(0) a (9) b", "1.1-0.0", "9.9@9x9"),
    *("POINT EMPTY", "POINT(1e999 0)", "POINT(NaN NaN)", "POLYGON((0 0,1 1))", "POINT M(1 2 3)"),
    *('{"type":"Point"}', '{"type":[]}', "GEOMETRYCOLLECTION EMPTY", "wd:", "http://", "http://["),
    *("javascript:alert(1)", "http://127.0.0.1:8000/places/", "http://127.0.0.1:8000/people/%00"),
    "".join(random.Random(0).choices("abcdefghijklmnopqrstuvwxyz", k=9000)),
]
VALUES = [None, True, False, 0, -1, 1.5, 1e308, 2**31, 2**63, 10**30, [], {}, [None], [[]], [{}]]
VALUES += [[1], ["a"], {"a": None}, {"@id": 1}, {"@value": []}, {"": ""}, {"type": {}}]


def damage_table(text, chance):
    delimiter = "\t" if "\t" in text.partition("\n")[0] else ","
    rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))[:5]
    cells = [cell for row in rows for cell in row if cell]
    for _ in range(chance.randint(1, 3)):
        row = chance.choice(rows if chance.random() < 0.2 else rows[1:])
        index = chance.randrange(len(row))
        row[index] = damage_text(row[index], cells, chance)
    if chance.random() < 0.1:
        rows.append(chance.choice(rows))
    csv.writer(written := io.StringIO(), delimiter=delimiter).writerows(rows)
    return written.getvalue()


def damage_text(text, others, chance):
    odd, cut = chance.choice(TEXTS), chance.randint(0, len(text))
    return chance.choice(
        [odd, odd, text[:cut], text[:cut] + odd + text[cut:], text + odd, chance.choice(others)]
    )


def slots(value):
    """Each list or object within, with each of its indexes or keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


def damage_json(text, chance):
    document = json.loads(text)
    items = document if isinstance(document, list) else list(document.values())[-1]
    del items[2:]
    for _ in range(chance.randint(1, 2)):
        if not (everywhere := list(slots(document))):
            break
        (holder, key), (other, other_key) = chance.choices(everywhere, k=2)
        old, kind = holder[key], chance.random()
        if kind < 0.1:
            del holder[key]
        elif kind < 0.55 and isinstance(old, str):
            holder[key] = damage_text(old, [str(other[other_key])], chance)
        else:
            odd = [*chance.choices(VALUES, k=3), chance.choice(TEXTS), other[other_key]]
            holder[key] = deepcopy(chance.choice([*odd, [old], [old, old]]))
    return json.dumps(document)


def damage_xml(text, chance):
    pieces = re.split("(<[^>]*>)", text)
    index = chance.choice([i for i, piece in enumerate(pieces) if piece.strip() and not i % 2])
    pieces[index] = damage_text(pieces[index], pieces, chance)
    return "".join(pieces)


def damage_lines(text, chance):
    lines = text.split("\n")
    for index in chance.choices(range(len(lines)), k=chance.randint(1, 3)):
        lines[index] = damage_text(lines[index], lines, chance)
    return "\n".join(lines)


def fuzz(name, text, path):
    """Whatever is accepted is stored, published and exported, and then rolled back."""
    damage = {"[": damage_json, "{": damage_json, "<": damage_xml}.get(text[0], damage_table)
    damage = damage_lines if name in ("bibtex", "ris") else damage
    outcomes = Counter()
    for number in range(EXAMPLES):
        chance = random.Random(f"{name} {number}")
        path.write_text(damaged := damage(text, chance))
        try:
            with then_forgotten():
                report = run_import(path, dry_run=number % 8 == 7, skip_invalid=number % 4 == 1)
                connection.check_constraints()
                assert report.as_json()["errors"] or report.conflicts or not report.refused
                kinds = {entry.type for entry in report.records} if report.changeset else ()
                if able := [f.name for f in writable_formats().values() if f.kind in kinds]:
                    assert exported(chance.choice(able))
        except Exception as error:
            error.add_note(f"Example {number} of {name}: {damaged[:3000]}")
            raise
        outcomes[report.status.value] += 1
    print(f"\n{name}: {dict(outcomes)}")


def test_every_format_that_we_read_has_a_sample():
    assert {name.partition(".")[0] for name in (*SAMPLES, IMAGE.name)} == set(readable_formats())


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_a_report(name, place, tmp_path):
    assert not run_import(SAMPLES[name], dry_run=True).refused
    fuzz(name, SAMPLES[name].read_text(), tmp_path / "upload")


# A GeoPackage is no text. Its attributes are damaged in `geojson`, and its bytes with the layers.
# EpiDoc is not read.
@pytest.mark.parametrize("name", sorted(writable_formats().keys() - {"gpkg", "epidoc"}))
def test_a_damaged_export_of_our_own_gives_a_report(name, db, tmp_path):
    load_demo()
    fuzz(name, exported(name).decode("utf-8-sig"), tmp_path / "upload")
