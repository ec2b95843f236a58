"""Which records a file belongs to, by its name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePosixPath

from django.db.models import Q

from curation.ground.text import quoted
from curation.ground.wording import named, say, sentences, series
from curation.records.documents.changes import Change, is_provisional
from curation.records.documents.models import Status
from curation.services.exchange.formats import Reading
from curation.services.photographs.models import photographed_types

Owner = tuple[str, str]
"""A kind and a key."""
NamedFiles = Callable[[Iterable[Change]], Iterable[tuple[str, str]]]
"""Given an import's changes: each record's key, with a text that lists its image files."""

_named_files: dict[str, NamedFiles] = {}


def register_named_files(kind: str, named: NamedFiles) -> None:
    _named_files[kind] = named


class NoOwner(LookupError):
    """Its message says why, and how to mend it."""


class Owners:
    """Of the stored records, and of those that the same import brings."""

    def __init__(self, reading: Reading) -> None:
        self._by_id: dict[str, set[Owner]] = defaultdict(set)
        self._by_file: dict[str, set[Owner]] = defaultdict(set)
        for own in photographed_types():
            if reading.options.kind not in (None, own.kind):
                continue
            # An id that was merged away leads to the survivor.
            standing = own.model._default_manager.exclude(
                Q(status=Status.WITHDRAWN, merged_into="")
            )
            keys = {*standing.values_list("pk", flat=True)}
            keys.update(
                c.key for c in reading.changes_so_far(own.kind) if not is_provisional(c.key)
            )
            for key in keys:
                self._by_id[key.casefold()].add((own.kind, key))
            if files_named_by := _named_files.get(own.kind):
                for key, text in files_named_by(reading.changes_so_far(own.kind)):
                    for name in _file_names(text) if key in keys else ():
                        self._by_file[name].add((own.kind, key))

    def of(self, name: str) -> list[Owner]:
        folded = name.casefold()
        naming = self._by_file[folded] | self._by_file[PurePosixPath(folded).stem]
        found = next(filter(None, map(self._by_id.get, _beginnings(folded))), set())
        if len(found) > 1:
            found = {owner for owner in found if name.startswith(owner[1])} or found
        if len(found) > 1 and not naming:
            both = series(
                say(" and the "), (sentences(named(k), quoted(key)) for k, key in sorted(found))
            )
            raise NoOwner(
                say("Its name fits the {both}. Drop it on the record that it shows.", both=both)
            )
        if not found and not naming:
            raise NoOwner(
                say("It found no record. Begin its name with an id, or drop it on a record.")
            )
        return sorted(naming | found if len(found) == 1 else naming)


def _beginnings(name: str) -> Iterator[str]:
    """The longest first. None ends inside a number or a word: 0001 does not begin 00012."""
    for length in range(len(name), 0, -1):
        pair = name[length - 1 : length + 1]
        if length == len(name) or not (pair.isdecimal() or pair.isalpha()):
            yield name[:length]


def _file_names(text: str) -> set[str]:
    """Without their folders. A comma or a space may part two names, or be in one."""
    text = text.casefold()
    items = re.split(r"[;|\n]|\s[\\/]\s", text)
    items += re.split(r"[,;|\n]|\s[\\/]\s|(?<=\.jpg)\s|(?<=\.png)\s|(?<=\.tif)\s", text)
    return {re.split(r"[\\/]", item)[-1].strip() for item in items} - {""}
