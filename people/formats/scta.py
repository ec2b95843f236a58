"""SCTA graphs of people."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import orjson

from curation.ground.spool import Spool
from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.records.models import Revision
from curation.services.exchange.exporting import dialect_chunks
from curation.services.exchange.formats import Export, JsonFormat, Reading
from curation.services.files import JsonFile, ReadError
from curation.services.publishing.dialects import dialects_of
from curation.services.publishing.publishers import Bundle, Viewpoint
from curation.services.publishing.uris import with_base_url
from people.linked.graphs import graphs_in, is_scta, other_class
from people.linked.linking import link_records
from people.linked.nodes import Context, local_name, text_of
from people.linked.reading import GraphReader
from people.linked.updating import GraphEdit
from people.linked.visible import Surroundings
from people.linked.writing import scta_graph
from people.links import keys_by_uri, own_person
from places.links import PlaceLinks

URI_SOURCE = "@id"
"""The source of every full URI, which is the same person whoever sends it."""

_COLUMNS = {
    "id": "@id",
    "uri": "@id",
    "title": "dc:title",
    "names": "schema:name",
    "birth": "schema:birthDate",
    "death": "schema:deathDate",
    "person_types": "sctap:personType",
    "clerical_statuses": "sctap:clericalStatus",
    "relationships": "foaf:knows",
    "events": "event:agent_in",
    "version": "curation:record",
}


class _Entry(NamedTuple):
    where: Where
    id: str
    short_id: str
    values: Document
    own_key: str | None
    """For an entry that this site wrote, or one that has our URI."""
    version: int | None
    is_draft: bool


class Scta(JsonFormat):
    name = "scta"
    label = say("SCTA people (JSON-LD)")
    kind = "person"
    is_archive = True
    expected_keys = say("the SCTA @context, or dc:title")

    def likeness(self, source: JsonFile) -> int:
        return 10 * is_scta(source)

    def write(self, export: Export) -> Iterator[bytes]:
        return dialect_chunks(dialects_of(self.kind)[self.name], export)

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        # All are read first, since a graph may name a person whose own graph comes later.
        entries = Spool[_Entry]()
        for source in sources:
            try:
                for entry in _entries(source, reading):
                    entries.append(entry)
            except ReadError as error:
                reading.refuse_unreadable(error)
        keys: dict[str, str] = {}
        for batch in entries.batches():
            stored = keys_by_uri([entry.id for entry in batch])
            for entry in batch:
                keys[entry.id] = (
                    entry.own_key or stored.get(entry.id) or _origin(entry, reading).key
                )
        places = PlaceLinks(reading.changes_so_far("place"))
        for batch in entries.batches():
            shown = _as_exported(batch, reading)
            link_records([*(entry.values for entry in batch), *shown.values()], keys, places)
            for entry in batch:
                yield _change(
                    entry, keys[entry.id], shown.get((entry.own_key, entry.version)), reading
                )


def _find_term(reading: Reading, vocabulary: str, text: str) -> tuple[str, str]:
    terms = reading.thesaurus.terms(vocabulary)
    if not is_uri(text):
        key = reading.term(vocabulary, text)
    elif not (key := next((term.key for term in terms.values() if term.uri == text), "")):
        key = reading.term(vocabulary, local_name(text) or text, text)
    return key, terms[key].uri if key in terms else text


def _entries(source: JsonFile, reading: Reading) -> Iterator[_Entry]:
    for number, graph, context in graphs_in(source):
        where = Where(source.file, number, _COLUMNS)
        if not isinstance(graph, dict):
            reading.error(
                where,
                None,
                say("{graph} is not a graph: it should be an object.", graph=quoted(graph)),
            )
        elif found := other_class(graph):
            reading.warn(
                where,
                "@type",
                say("Not read: this is a {found}, not a person.", found=quoted(found)),
            )
        elif entry := _entry(
            GraphReader(graph, context, partial(_find_term, reading)), where, reading
        ):
            yield entry
            continue
        else:
            reading.error(where, "@id", say("A graph needs an @id or an sctap:shortId. Add one."))
        reading.skip()


def _entry(reader: GraphReader, where: Where, reading: Reading) -> _Entry | None:
    given = "" if reader.id.startswith("_:") else reader.id
    if not (given := given or reader.short_id):
        return None
    stamped = own_person(text_of(reader.stamp.get("dcterms:identifier")))
    version = reader.stamp.get("owl:versionInfo") if stamped else None
    values, named = reader.values(), own_person(given)
    values["uri"] = given if is_uri(given) and not named else ""
    for key, message in reader.warnings:
        reading.warn(where, key, message)
    return _Entry(
        where,
        given,
        reader.short_id,
        values,
        stamped or named,
        version if isinstance(version, int) and version >= 0 else None,
        reader.stamp.get("curation:draft") is True,
    )


def _origin(entry: _Entry, reading: Reading) -> Origin:
    return Origin(URI_SOURCE if is_uri(entry.id) else reading.options.source, entry.id)


def _change(entry: _Entry, key: str, shown: Document | None, reading: Reading) -> Change:
    is_bare_export = entry.version is not None and not entry.values["uri"]
    return Change(
        "person",
        key,
        {"title": entry.values["title"]},
        entry.version,
        Expect.EITHER,
        None if is_bare_export else _origin(entry, reading),
        entry.where,
        GraphEdit(entry.values, shown),
        {"status": Status.DRAFT.value} if entry.is_draft else {},
        wanted_id=entry.short_id,
    )


class _AlwaysPublic(Viewpoint):
    """Sees only what no export can have left out, so that only that can be taken for removed."""

    def bundles(self, root: RecordType, keys: Collection[str]) -> list[Bundle]:
        revisions = Revision.objects.filter(kind=root.kind, key__in=keys)
        hidden = revisions.exclude(document__status=Status.PUBLISHED).values_list("key", flat=True)
        return super().bundles(root, set(keys).difference(hidden))


def _as_exported(
    entries: list[_Entry], reading: Reading
) -> dict[tuple[str | None, int | None], Document]:
    """By key and version: the values that our own graphs would have if nobody had edited them."""
    wanted = {(e.own_key, e.version) for e in entries if e.own_key and e.version is not None}
    found = store.revisions(record_type("person"), wanted)
    people = [Snapshot(key, version, document) for (key, version), document in found.items()]
    around, context = Surroundings(people, _AlwaysPublic()), Context()
    shown: dict[tuple[str | None, int | None], Document] = {}
    for person in people:
        graph = orjson.loads(with_base_url(orjson.dumps(scta_graph(person, around))))
        values = GraphReader(graph, context, partial(_find_term, reading)).values()
        shown[person.key, person.version] = values | {"uri": person.document["uri"]}
    return shown
