"""The places as they stood when our own export was made."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from curation.ground.database import sql
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.references import Referrer
from curation.records.documents.shapes import Snapshot
from curation.records.models import Revision
from curation.services.publishing.publishers import Bundle, Viewpoint
from places.linked.reading.entries import OWNED_KINDS, ExportStamp
from places.linked.visible import PLACE_ROWS, VisiblePlace, visible_places

_AFTER_EVERY_CHANGESET = 2**62
# The names and locations of place 12 have keys from "12/" up to "120": "0" follows "/".
_IS_OWNED = "owned.key > root || '/' AND owned.key < root || '0'"

_Wanted = tuple[str, ExportStamp]


@dataclass(slots=True)
class Base:
    """What one feature or row of our export was written from."""

    place: VisiblePlace
    """With every parent and connection, whatever the status of the other place."""
    current: Bundle
    hidden: Collection[str]
    """The other places that were ever not published, so that an export may have left them out."""

    def exported(self, kind: str) -> list[Snapshot]:
        return self.place.names if kind == "name" else self.place.locations


class _AsGiven(Viewpoint):
    """Shows all that a bundle holds, and nothing of the people and graffiti that point to it."""

    def __init__(self) -> None:
        super().__init__()
        self.statuses = list(Status.values)

    def referrers(
        self, kind: str, keys: Collection[str], *, others: bool
    ) -> dict[str, list[Referrer]]:
        return {}

    def bundles(self, root: RecordType, keys: Collection[str]) -> list[Bundle]:
        """An export lacks the citations of a work that was not published. They were not deleted."""
        hidden = _ever_hidden(root.kind, keys) if root.kind == "work" else ()
        return super().bundles(root, [key for key in keys if key not in hidden])


class Bases:
    def __init__(self) -> None:
        self._viewpoint = _AsGiven()

    def load(self, wanted: Sequence[_Wanted]) -> list[Base | None]:
        """One for each key and stamp. None where we hold no such place."""
        stored = self._viewpoint.bundles(record_type("place"), [key for key, _ in wanted])
        current = {bundle.root.key: bundle for bundle in stored}
        held = [(key, stamp) for key, stamp in wanted if key in current]
        versions = {kind: _versions(kind, held, current) for kind in ("place", *OWNED_KINDS)}
        found = {kind: _snapshots(kind, versions[kind], current) for kind in versions}
        bundles = [
            Bundle(found["place"][index][0], {kind: found[kind][index] for kind in OWNED_KINDS})
            for index in range(len(held))
        ]
        rows = (row for b in bundles for name in PLACE_ROWS for row in b.root.document[name])
        hidden = _ever_hidden("place", {row["place"] for row in rows if row["place"]})
        places = visible_places(bundles, self._viewpoint)
        return [Base(next(places), current[k], hidden) if k in current else None for k, _ in wanted]


def latest_changesets(places: Sequence[VisiblePlace]) -> dict[str, int]:
    """For each place whose names or locations changed after it did, the last changeset to do so."""
    rows = sql.fetch(
        "SELECT root, max(owned.changeset_id)"
        " FROM unnest(%s::text[], %s::int[]) AS wanted(root, version)"
        " JOIN history_revision place"
        " ON (place.kind, place.key, place.version) = ('place', root, wanted.version)"
        " JOIN history_revision owned ON owned.kind = ANY(%s::text[])"
        f" AND {_IS_OWNED}"
        " AND owned.changeset_id > place.changeset_id GROUP BY root",
        [[p.root.key for p in places], [p.root.version for p in places], list(OWNED_KINDS)],
    )
    return dict(rows)


def _versions(kind: str, held: Sequence[_Wanted], now: dict[str, Bundle]) -> list[dict[str, int]]:
    """For each stamp, the version of each record of this kind that the export held, by key."""
    if kind == "place":
        return [{k: now[k].root.version if s.version is None else s.version} for k, s in held]
    found: list[dict[str, int]] = [{} for _ in held]
    for index, key, version, status in _owned_at_export(kind, held):
        if status == Status.PUBLISHED or (status != Status.WITHDRAWN and held[index][1].is_draft):
            found[index][key] = version
    for versions, (key, stamp) in zip(found, held, strict=True):
        versions |= {f"{key}/{own}": version for own, version in stamp.versions(kind).items()}
    return found


def _owned_at_export(kind: str, held: Sequence[_Wanted]) -> list[tuple[int, str, int, str]]:
    """What history shows for the stamps that do not list all: index, key, version and status."""
    wanted = [
        (index, key, stamp.version, stamp.changeset)
        for index, (key, stamp) in enumerate(held)
        if not stamp.is_complete
    ]
    if not wanted:
        return []
    return sql.fetch(
        "SELECT DISTINCT ON (number, owned.key)"
        " number, owned.key, owned.version, owned.document ->> 'status'"
        " FROM unnest(%s::int[], %s::text[], %s::int[], %s::bigint[])"
        " AS wanted(number, root, version, changeset)"
        " LEFT JOIN history_revision place"
        " ON (place.kind, place.key, place.version) = ('place', root, wanted.version)"
        " JOIN history_revision owned ON owned.kind = %s"
        f" AND {_IS_OWNED}"
        " AND owned.changeset_id <= greatest(coalesce(place.changeset_id, %s), changeset)"
        " ORDER BY number, owned.key, owned.version DESC",
        [*map(list, zip(*wanted, strict=True)), kind, _AFTER_EVERY_CHANGESET],
    )


def _snapshots(
    kind: str, versions: list[dict[str, int]], current: dict[str, Bundle]
) -> list[list[Snapshot]]:
    """A version that we do not hold has today's document, and the plan decides what that means."""
    now = {
        found.key: found
        for bundle in current.values()
        for found in ([bundle.root] if kind == "place" else bundle.owned[kind])
    }
    pairs = [[(key, n) for key, n in found.items() if key in now] for found in versions]
    stale = {(key, n) for found in pairs for key, n in found if now[key].version != n}
    old = store.revisions(record_type(kind), stale)
    return [[Snapshot(k, n, old.get((k, n), now[k].document)) for k, n in found] for found in pairs]


def _ever_hidden(kind: str, keys: Collection[str]) -> set[str]:
    revisions = Revision.objects.filter(kind=kind, key__in=keys)
    published = revisions.filter(document__status=Status.PUBLISHED.value)
    return set(revisions.exclude(pk__in=published).values_list("key", flat=True))
