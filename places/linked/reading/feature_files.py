"""The features of JSON files, ready for the importer."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import orjson

from curation.ground.projections import coordinate_system
from curation.ground.text import quoted
from curation.ground.wording import say, with_flag
from curation.records.documents.changes import Change, Where
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.files import JsonFile, ReadError
from curation.services.mapping.feature_tables import named_system
from curation.services.publishing.uris import with_base_url
from places.linked.lpf import lpf_feature
from places.linked.lpif import lpif_feature
from places.linked.members import Json
from places.linked.parsing import lenient
from places.linked.parsing.features import FeatureReader
from places.linked.parsing.record_marks import mark_of, stamp_of
from places.linked.parsing.terms import TermFinder
from places.linked.reading.entries import Entry, ExportStamp, Incoming, Remarks
from places.linked.reading.identity import Identity, identify
from places.linked.reading.importer import Importer
from places.linked.visible import VisiblePlace

LPF_KEYS = frozenset({"names", "types", "links"})
LPIF_KEYS = frozenset({"namings", "placetypes", "place_types", "parthood", "related"})

_COLUMNS = {"id": "@id", "version": "record.version", "title": "properties.title"}
_COLUMNS |= {"attested": "names", "language": "names", "countries": "properties.ccodes"}
# A column's fate, like a field with its settings, is no name for a property.
_ONLY_MAPPED = ("private", "public", "position")
_COLLECTION_KEYS = ("type", "@context", "next", "previous", "bbox", "name", "crs")


class IncomingFeature(Incoming):
    keeps_repeats = True

    def __init__(
        self, feature: Json, where: Where, identity: Identity, terms: TermFinder, is_lpf: bool
    ) -> None:
        self.feature, self.where, self.identity, self.terms = feature, where, identity, terms
        self.digest = hash(orjson.dumps(feature))
        self.stamp = stamp_of(feature, identity.own) if identity.own else ExportStamp()
        # Its own keys say which of the two it is. Only if they do not is the format asked.
        self.is_lpf = "names" in feature or (
            not feature.keys() & LPIF_KEYS and (is_lpf or bool(feature.keys() & LPF_KEYS))
        )

    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        return self._read(self.feature, remarks)

    def as_written(self, base: VisiblePlace) -> Entry:
        return self._read(self._written(base), Remarks())

    def is_as_written(self, base: VisiblePlace) -> bool:
        return self.feature == self._written(base)

    def _written(self, base: VisiblePlace) -> Any:
        feature = (lpf_feature if self.is_lpf else lpif_feature)(base)
        return orjson.loads(with_base_url(orjson.dumps(feature)))

    def _read(self, feature: Json, remarks: Remarks) -> Entry:
        is_own = bool(self.identity.own)
        return FeatureReader(feature, remarks, self.is_lpf, is_own, self.terms).entry()


Mapper = tuple[Callable[[Iterator[IncomingFeature], Reading], Iterator[IncomingFeature]], str]
"""What adds to the features of plain GeoJSON, and the coordinate system that was settled for it."""


def feature_changes(
    sources: Sequence[JsonFile],
    reading: Reading,
    *,
    is_lpf: bool,
    mappers: Mapping[JsonFile, Mapper] | None = None,
) -> Iterator[Change]:
    """Reads each file twice: first for its ids, since a feature may point to a later one."""
    options = reading.options
    importer = Importer(reading, (i for source in sources for i in _identities(source, options)))

    def features(source: JsonFile) -> Iterator[IncomingFeature]:
        mapper, crs = (mappers or {}).get(source, (None, ""))
        found = _features(source, reading, importer.terms, is_lpf, crs)
        return mapper(found, reading) if mapper else found

    return importer.changes(chain.from_iterable(map(features, sources)))


def _id_of(feature: Json) -> str:
    properties = feature.get("properties")
    holders = (feature, properties) if isinstance(properties, dict) else (feature,)
    ids = (lenient.text(holder.get(key)) for holder in holders for key in ("@id", "id"))
    return next(filter(None, ids), "")


def _mapped(feature: Json, mapping: Mapping[str, str]) -> Json:
    """With each property that --map names copied under our name. "a.b" is b within a."""
    for theirs, ours in mapping.items():
        value = properties = feature.get("properties")
        if not isinstance(properties, dict):
            break
        for key in [theirs] if theirs in properties else theirs.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        if ours in _ONLY_MAPPED or ":" in ours.partition(" ")[2]:
            continue
        if not lenient.is_blank(value) and value != properties.get(ours):
            displaced = {f"{ours}_given": properties[ours]} if ours in properties else {}
            feature = feature | {"properties": properties | displaced | {ours: value}}
    return feature


def _identities(source: JsonFile, options: ReadOptions) -> Iterator[Identity]:
    with suppress(ReadError):  # The second reading reports it.
        for _, item in source.items():
            if isinstance(item, dict):
                yield identify(_id_of(_mapped(item, options.mapping)), options.source)


def _features(
    source: JsonFile, reading: Reading, terms: TermFinder, is_lpf: bool, crs: str
) -> Iterator[IncomingFeature]:
    try:
        system = coordinate_system(crs or reading.options.crs or named_system(source))
    except ValueError as error:
        reading.error(Where(source.file), "crs", with_flag(error, "--crs"))
        return
    head = source.head() if source.list_key else {}
    if rest := lenient.others(head, _COLLECTION_KEYS):
        message = say(
            "What describes the collection as a whole is not kept: {rest}.", rest=", ".join(rest)
        )
        reading.warn(Where(source.file), None, message)
    from_elsewhere = False
    try:
        for number, item in source.items():
            where = Where(source.file, number, _COLUMNS)
            if not isinstance(item, dict):
                reading.error(
                    where, None, say("{item} is not a Feature. Remove it.", item=quoted(item))
                )
                reading.skip()
                continue
            try:
                if system and item.get("geometry"):
                    item = item | {"geometry": system.converted(item["geometry"])}
            except ValueError as error:
                reading.error(where, "geometry", str(error))
                reading.skip()
                continue
            item = _mapped(item, reading.options.mapping)
            identity = identify(_id_of(item), reading.options.source)
            if identity.origin and mark_of(item) and not from_elsewhere:
                from_elsewhere = True
                message = say(
                    "{given} is not under this site's base URL, so these are read as another "
                    "site's places. If they are ours, set CURATION_BASE_URL.",
                    given=quoted(identity.given),
                )
                reading.warn(where, "@id", message)
            yield IncomingFeature(item, where, identity, terms, is_lpf)
    except ReadError as error:
        reading.refuse_unreadable(error)
