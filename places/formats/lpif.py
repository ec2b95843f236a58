"""Linked Places as JSON: the LPIF draft, and its successor LPF, which also reads plain GeoJSON."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import orjson
from django.conf import settings

from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.records.writing.report import Note
from curation.services.exchange.detection import Unrecognised
from curation.services.exchange.exporting import dialect_chunks, dialect_entries
from curation.services.exchange.formats import Export, JsonFormat, Reading, ReadOptions
from curation.services.files import JsonFile
from curation.services.publishing.collections import collection_chunks
from curation.services.publishing.dialects import dialects_of
from curation.services.publishing.uris import with_base_url
from places.formats.own.geojson import PlainFile, is_plain
from places.linked.reading.feature_files import LPIF_KEYS, feature_changes
from places.linked.whg import is_address, refusals

_ANY_BASE_URL = "https://example.org"


class Lpif(JsonFormat):
    name = "lpif"
    label = "Linked Places (LPIF)"
    kind = "place"
    is_archive = True
    expected_keys = say("features with namings")

    def likeness(self, source: JsonFile) -> int:
        first = _first(source)
        return 90 if first.keys() & LPIF_KEYS and "names" not in first else 0

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        return feature_changes(sources, reading, is_lpf=False)

    def write(self, export: Export) -> Iterator[bytes]:
        return dialect_chunks(dialects_of(self.kind)[self.name], export)


class Lpf(JsonFormat):
    name = "lpf"
    label = say("Linked Places (LPF) or GeoJSON")
    kind = "place"
    is_archive = True
    expected_keys = say("features with names, or with a title or name property")

    def likeness(self, source: JsonFile) -> int:
        first = _first(source)
        is_feature = first.get("type") == "Feature" or "geometry" in first
        is_untyped = "names" in first and "properties" in first
        return 50 if is_feature or is_untyped or source.list_key == "features" else 0

    def prepared(self, source: JsonFile, options: ReadOptions) -> JsonFile | PlainFile:
        if not is_plain(_first(source)):
            return source
        plain = PlainFile(source, options)
        if plain.survey.questions:
            raise Unrecognised(" ".join(plain.survey.questions), source=plain)
        return plain

    def read(self, sources: Sequence[JsonFile | PlainFile], reading: Reading) -> Iterator[Change]:
        files = [found.features if isinstance(found, PlainFile) else found for found in sources]
        mappers = {
            s.features: (s.mapped, s.survey.crs) for s in sources if isinstance(s, PlainFile)
        }
        return feature_changes(files, reading, is_lpf=True, mappers=mappers)

    def write(self, export: Export) -> Iterator[bytes]:
        dialect = dialects_of(self.kind)[self.name]
        entries = _noting_refusals(dialect_entries(dialect, export), export)
        return collection_chunks(dialect.collection_head(), dialect.list_key, entries)


def _first(source: JsonFile) -> dict[str, Any]:
    first = source.first()
    return first if isinstance(first, dict) else {}


def _noting_refusals(entries: Iterable[bytes], export: Export) -> Iterator[bytes]:
    """A base URL that WHG would refuse is one fault, however many places have links to it."""
    base = settings.CURATION_BASE_URL
    is_local = not is_address(base)
    for number, entry in enumerate(entries):
        if is_local and not number:
            message = say(
                "World Historical Gazetteer would refuse links to {base}, which has no domain "
                "name. Set CURATION_BASE_URL to the site's public address, and export again.",
                base=base,
            )
            export.warnings.append(Note(None, None, None, message))
        feature = orjson.loads(with_base_url(entry, _ANY_BASE_URL))
        for reason in refusals(feature):
            uri = feature["@id"].replace(_ANY_BASE_URL, base)
            place = f'{uri} "{feature["properties"]["title"]}"'
            message = say(
                "World Historical Gazetteer would refuse {place}: {reason}.",
                place=place,
                reason=reason,
            )
            export.warnings.append(Note(None, None, None, message))
        yield entry
