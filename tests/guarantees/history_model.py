"""What a site must hold, in a model that knows only facts. `histories.py` has the operations.

Each edit writes a word that nothing else has, so the model can follow it. A fact is one such word,
or a status, a term or a link, in one field of one record. Every operation says which facts it must
bring and which it may take away. To add a type of record, give it a line in each table below.
"""

import itertools
import re
import tempfile
from collections import Counter
from typing import NamedTuple

import orjson
from django.apps import apps
from django.db import connection
from django.test import Client
from hypothesis.stateful import RuleBasedStateMachine, invariant

from curation.ground.database import sql
from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type, record_types
from curation.records.models import Revision
from curation.records.vocabularies.models import Term
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import Viewpoint, publisher, publishers
from curation.services.publishing.rendering import fresh_rows
from tests.curation.desk.acting import snapshots
from tests.curation.public.reading import PUBLISHABLE

TEXTS = {
    "place": ("title", "description"),
    "name": ("romanized", "description"),
    "location": ("title", "description"),
    "person": ("title", "description"),
    "graffito": ("description", "group_id"),
    "work": ("title", "note"),
}
LISTS = {"place": "tags", "name": "tags", "location": "tags", "person": "sources"}
TERMS = {"place": ("types", "place-types"), "person": ("person_types", "person-types")}
OTHER_VALUES = {
    "place": {"creators": ["Ann"]},
    "name": {"title": "Name", "creators": ["Ann"]},
    "location": {"geometry": {"type": "Point", "coordinates": [1, 2]}, "creators": ["Ann"]},
    "person": {"title_source": "Invented"},
    "graffito": PUBLISHABLE,
    "work": {"type": "book"},
}
OWN_TERMS = ("one", "two", "three")
WORD = re.compile(r"zq\d+qz")

ROOTS = [own.kind for own in record_types() if not own.owner_field]
steps = Counter()
"""How often each operation has ended in each way, in this process."""


class Fact(NamedTuple):
    record: tuple[str, str]
    field: str
    value: str


def pick(items, number):
    items = list(items)
    return items[number % len(items)]


def facts_of(record, document):
    own = record_type(record[0])
    found = {Fact(record, "status", document["status"])}
    for field, value in document.items():
        if field not in own.shape.links and value:
            found |= {Fact(record, field, word) for word in WORD.findall(str(value))}
    if record[0] in TERMS:
        field = TERMS[record[0]][0]
        found |= {Fact(record, field, term) for term in document[field]}
    return found | {Fact(record, path[0], key) for path, _, key in own.shape.references(document)}


def start_afresh():
    ours = {own.model._meta.app_label for own in record_types()}
    ours |= {"history", "desk", "publishing", "matching", "quality", "discussion", "inbox"}
    tables = [m._meta.db_table for m in apps.get_models() if m._meta.app_label in ours]
    with connection.cursor() as cursor:
        cursor.execute(f"TRUNCATE {', '.join(tables)}, procrastinate_jobs CASCADE")
    for _, vocabulary in TERMS.values():
        Term.objects.filter(vocabulary=vocabulary, key__in=OWN_TERMS).delete()
        Term.objects.bulk_create(Term(vocabulary_id=vocabulary, key=k, label=k) for k in OWN_TERMS)


class Model(RuleBasedStateMachine):
    def __init__(self, contributor, editor):
        super().__init__()
        start_afresh()
        self.contributor, self.editor, self.client = contributor, editor, Client()
        self.folder, self.numbers = tempfile.TemporaryDirectory(), itertools.count(1)
        self.now, self.facts = {}, set()
        self.seen = {}
        """The facts of each record at each of its versions."""
        self.changesets = {}
        """The facts that each brought, and those that it took away."""
        self.once_public, self.touched = set(), set()
        self.sheets, self.proposals, self.has_restored = [], {}, False
        self.harvest, self.cursor = {}, ""

    def teardown(self):
        self.folder.cleanup()

    # The model

    def word(self):
        return f"zq{next(self.numbers)}qz"

    def record(self, number, kinds=TEXTS):
        return pick(sorted(record for record in self.now if record[0] in kinds), number)

    def survivor(self, record):
        for _ in self.now:
            if not (into := self.now[record].document["merged_into"]):
                return record
            record = (record[0], into)
        raise AssertionError("Records are merged into each other.")

    def is_public(self, record):
        own = record_type(record[0])
        both = (record, (own.root.kind, own.root_key(record[1])))
        return all(self.now[one].document["status"] == "published" for one in both)

    def did(self, name, changeset, brings=(), may_take=()):
        """Holds what is stored to the model, and then takes it for the model's state."""
        before, self.now = self.facts, snapshots()
        self.facts = {fact for r, s in self.now.items() for fact in facts_of(r, s.document)}
        gained, lost = self.facts - before, before - self.facts
        steps[name, "stored" if changeset else "stored nothing"] += 1
        if not changeset:
            assert (gained, lost) == (set(), set()), "Only a changeset may alter a record."
            return
        assert set(brings) - self.facts == set(), "An accepted edit is missing."
        assert lost - set(may_take) == set(), "An edit was lost."
        named = set(Revision.objects.filter(changeset=changeset).values_list("kind", "key"))
        assert {fact.record for fact in gained | lost} <= named, "The history does not name it."
        self.changesets[changeset] = gained, lost
        self.touched |= named
        for record in named:
            self.seen[record, self.now[record].version] = facts_of(
                record, self.now[record].document
            )
        self.once_public |= {fact.value for fact in self.facts if self.is_public(fact.record)}

    def edit_of(self, number, field, age):
        """A change that sets a text, the fact that it brings, and what its author saw there."""
        record = self.record(number)
        field, word = pick(TEXTS[record[0]], field), self.word()
        version = max(self.now[record].version - age, 1)
        saw = {fact.value for fact in self.seen[record, version] if fact.field == field}
        return Change(*record, {field: word}, version), Fact(record, field, word), saw

    def outcome_of(self, edits):
        """An edit replaces only what its author saw, and follows a record that was merged away."""
        moved = [(fact._replace(record=self.survivor(fact.record)), saw) for fact, saw in edits]
        return [f for f, _ in moved], [f._replace(value=word) for f, saw in moved for word in saw]

    def new_record(self, kind, number, status):
        own, key = record_type(kind), str(1_000_000_000 + next(self.numbers))
        values = OTHER_VALUES[kind] | {field: self.word() for field in TEXTS[kind]}
        if own.owner_field:
            values[own.owner_field] = owner = self.survivor(self.record(number, [own.root.kind]))[1]
            key = f"{owner}/{key}"
        if kind in TERMS:
            field, vocabulary = TERMS[kind]
            terms = Term.objects.filter(vocabulary=vocabulary, key__in=OWN_TERMS).order_by("key")
            values[field] = [pick(terms, number).key]
        return Change(kind, key, values | {"status": status}, expect=Expect.NEW)

    # What must hold after each operation

    def _pages_of(self, record):
        own = record_type(record[0])
        path = publisher(own.root.kind).path(own.root_key(record[1]))
        return [path, f"/api{path}/", f"/api{path}/versions/"]

    def _shows_no_draft(self, pages, **query):
        for page in pages:
            response = self.client.get(page, query or None)
            assert response.status_code in (200, 301, 404, 410), page
            shown = set(WORD.findall(response.getvalue().decode()))
            assert shown - self.once_public == set(), f"{page} reveals a draft."

    @invariant()
    def the_public_sees_what_it_should(self):
        if not (touched := self.touched):
            return
        self.touched = set()
        self._shows_no_draft({page for record in touched for page in self._pages_of(record)})
        self._follow_the_feed()
        for own in publishers():
            self._compare_listing(own)
            dump = orjson.loads(self.client.get(f"/api/{own.route}/dump/").getvalue())[own.list_key]
            assert set(WORD.findall(str(dump))) <= self.once_public, "The dump reveals a draft."
            harvested = [
                entry for (kind, _), entry in sorted(self.harvest.items()) if kind == own.kind
            ]
            assert harvested == dump, "A harvester has fallen out of step."

    def _follow_the_feed(self):
        feed = self.client.get("/api/changes/", {"cursor": self.cursor, "page_size": 1000}).json()
        self.cursor = feed["cursor"]
        for change in feed["results"]:
            response = self.client.get(change["url"])
            if response.status_code == 200:
                entry = response.json()
                entry.pop("@context", None)
                self.harvest[change["type"], change["id"]] = entry
            else:
                self.harvest.pop((change["type"], change["id"]), None)

    def _compare_listing(self, own):
        keys = [key for kind, key in self.now if kind == own.kind]
        stored = self._listing(own)
        with connection.cursor() as cursor:
            # Through a table, so that PostgreSQL spells both sides' ranges and boxes.
            cursor.execute("BEGIN")
            kept = {"was_public": False, "modified": "2000-01-01"}
            sql.insert(
                Listing, [row | kept for row in fresh_rows(own, keys, Viewpoint())], replace=True
            )
            fresh = self._listing(own)
            cursor.execute("ROLLBACK")
        assert stored == fresh, f"The listing is out of date: {set(stored) ^ set(fresh)}"

    def _listing(self, own):
        return sql.fetch(
            "SELECT (to_jsonb(listing) - 'was_public' - 'modified')::text"
            " FROM publishing_listing listing WHERE kind = %s ORDER BY key",
            [own.kind],
        )
