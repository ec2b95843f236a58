"""The vocabularies that come with the program, and how an upgrade brings them up to date."""

import csv
import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from curation.records.vocabularies.models import Term, Vocabulary
from curation.records.vocabularies.term_changes import changing_terms

_TEXT_COLUMNS = ("label", "local_label", "parent", "inverse", "uri", "language_tag")


@dataclass(frozen=True)
class ShippedVocabulary:
    key: str
    label: str
    path: Path


_shipped: dict[str, ShippedVocabulary] = {}


def ship_vocabulary(key: str, label: str, path: Path) -> None:
    """Registers a TSV file whose columns are named after the fields of Term. "|" parts aliases."""
    _shipped[key] = ShippedVocabulary(key, label, path)


def shipped_labels() -> list[str]:
    return [shipped.label for shipped in _shipped.values()]


def load_vocabularies() -> int:
    """Loads the files that have changed, and returns how many vocabularies that touched.

    A value that an editor has changed stays, and a term that an editor has deleted stays deleted.
    """
    stored = dict(Vocabulary.objects.values_list("key", "shipped_digest"))
    digests = {key: hashlib.sha256(v.path.read_bytes()).hexdigest() for key, v in _shipped.items()}
    outdated = [_shipped[key] for key, digest in digests.items() if stored.get(key) != digest]
    if outdated:
        with changing_terms() as changed:
            for shipped in outdated:
                changed += _upgrade(shipped, digests[shipped.key])
    return len(outdated)


def _upgrade(shipped: ShippedVocabulary, digest: str) -> list[Term]:
    vocabulary, _ = Vocabulary.objects.get_or_create(
        key=shipped.key, defaults={"label": shipped.label}
    )
    stored = {term.key: term for term in vocabulary.terms.all()}
    given = _read(shipped)
    Term.objects.bulk_create(
        Term(vocabulary=vocabulary, key=key, **values)
        for key, values in given.items()
        if key not in stored and key not in vocabulary.shipped
    )
    changed = []
    for key in given.keys() & stored.keys():
        term = stored[key]
        # A term that an import brought before we shipped it holds nobody's work until reviewed.
        last = vocabulary.shipped.get(key, {} if term.reviewed else vars(term).copy())
        untouched = {
            name: value
            for name, value in given[key].items()
            if name in last and getattr(term, name) == last[name] != value
        }
        if untouched:
            Term.objects.filter(pk=term.pk).update(**untouched)
            changed.append(term)
    vocabulary.shipped, vocabulary.shipped_digest = given, digest
    vocabulary.save()
    return changed


def _read(shipped: ShippedVocabulary) -> dict[str, dict[str, Any]]:
    with shipped.path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
        return {row["key"]: _values(row) for row in rows}


def _values(row: dict[str, str]) -> dict[str, Any]:
    return {
        **{name: row.get(name, "") for name in _TEXT_COLUMNS},
        **{name: int(row[name]) if row.get(name) else None for name in ("start", "end")},
        "aliases": [alias for alias in row.get("aliases", "").split("|") if alias],
        "deprecated": bool(row.get("deprecated")),
    }
