"""Works out the index's entries for batches of records, and stores those that have changed."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain, islice
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Q

from curation.ground.database import sql
from curation.ground.database.pipelining import read_ahead, write_behind
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.services.matching.index_terms import index_terms
from curation.services.matching.matchables import has_drafts, matchables
from curation.services.matching.models import Entry, Pair
from curation.services.matching.profiles import Profile
from curation.services.publishing.publishers import Viewpoint

Views = tuple[Profile, Profile | None]
"""A record as editors see it, and as the public does."""

_BATCH_SIZE = 500


class _Batch(NamedTuple):
    kind: str
    keys: list[str]


class _Read(NamedTuple):
    kind: str
    stored: list[dict[str, Any]]
    fresh: Iterator[Views]


@dataclass
class Update:
    """What a batch changes in the index. A changed record loses its entry and gets another."""

    kind: str
    old_keys: list[str] = field(default_factory=list)
    old_postings: list[dict[str, int]] = field(default_factory=list)
    entries: list[dict[str, Any]] = field(default_factory=list)
    postings: dict[str, list[str]] = field(default_factory=dict)
    """By key, the lines for COPY, less the id that its entry is yet to be given."""

    def remove(self, entry: int, views: Views) -> None:
        self.old_keys.append(views[0].key)
        # Working the terms out again saves a second index on the largest table.
        terms = (term for view in filter(None, set(views)) for term in index_terms(self.kind, view))
        self.old_postings += ({"term": term, "entry": entry} for term in terms)

    def add(self, profile: Profile, public: Profile | None) -> None:
        stored, terms = profile.as_json(), index_terms(self.kind, profile)
        if public is profile:
            public_stored, public_terms = stored, terms
        elif public:
            public_stored, public_terms = public.as_json(), index_terms(self.kind, public)
        else:
            public_stored, public_terms = None, {}
        self.entries.append(
            {"key": profile.key, "profile": stored, "public_profile": public_stored}
        )
        self.postings[profile.key] = [
            f"{term}{_line_end(weight, term in public_terms)}"
            for term, weight in (terms | public_terms).items()
        ]


def updates(keys: Mapping[str, Collection[str]]) -> Iterator[Update]:
    """For these records, by kind."""
    batches = [
        _Batch(kind, batch)
        for kind, own in keys.items()
        for batch in store.key_batches(matchables()[kind].record_type, sorted(own), _BATCH_SIZE)
    ]
    return map(_compared, read_ahead(partial(_read, Viewpoint(drafts=True)), batches))


def store_update(update: Update) -> None:
    kind, old = update.kind, update.old_keys
    if old:
        sql.write(
            "DELETE FROM matching_posting WHERE (term, entry) IN"
            " (SELECT * FROM jsonb_to_recordset(%s) AS old(term bigint, entry bigint))",
            [update.old_postings],
        )
        write_behind(Pair.objects.filter(Q(first__in=old) | Q(second__in=old), kind=kind).delete)
        write_behind(Entry.objects.filter(kind=kind, key__in=old).delete)
    if update.entries:
        sql.insert(Entry, update.entries, {"kind": kind, "scanned": False})
        write_behind(partial(_copy_postings, kind, update.postings))


def _read(editors: Viewpoint, batch: _Batch) -> _Read:
    """Makes every query, and leaves the work of describing the records to whoever takes them."""
    matchable = matchables()[batch.kind]
    stored = sql.fetch_dicts(
        "SELECT id, key, profile, public_profile FROM matching_entry"
        " WHERE kind = %s AND key = ANY(%s::text[])",
        [batch.kind, sql.text_array(batch.keys)],
    )
    bundles = matchable.visible(batch.keys, editors)
    published = {b.root.key: b for b in bundles if b.root.document["status"] == Status.PUBLISHED}
    public = matchable.profiles(list(filter(has_drafts, published.values())), Viewpoint())
    views = (
        (profile, public.get(profile.key, profile) if profile.key in published else None)
        for profile in matchable.each_profile(bundles, editors)
    )
    first = list(islice(views, 1))  # A matchable makes its own queries for the first record.
    return _Read(batch.kind, stored, chain(first, views))


def _compared(read: _Read) -> Update:
    update, fresh = Update(read.kind), {views[0].key: views for views in read.fresh}
    for entry in read.stored:
        public = entry["public_profile"] and Profile.from_json(entry["public_profile"])
        views = Profile.from_json(entry["profile"]), public
        if fresh.get(entry["key"]) == views:
            del fresh[entry["key"]]
        else:
            update.remove(entry["id"], views)
    for views in fresh.values():
        update.add(*views)
    return update


@cache
def _line_end(weight: float, is_public: bool) -> str:
    return f"\t{weight:.2f}\t{is_public}\n"


def _copy_postings(kind: str, postings: dict[str, list[str]]) -> None:
    ids = sql.fetch(
        "SELECT key, id FROM matching_entry WHERE kind = %s AND key = ANY(%s::text[])",
        [kind, sql.text_array(postings)],
    )
    statement = "COPY matching_posting (entry, term, weight, public) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write("".join([f"{entry}\t".join(["", *postings[key]]) for key, entry in ids]))
