"""The places as they stood when our own export was made."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from curation import sql
from curation.history import store
from curation.history.models import Revision, Status
from curation.history.record_types import record_type
from curation.history.references import Referrer
from curation.history.shapes import Snapshot
from curation.publishing.publishers import Bundle, Viewpoint
from places.linked.reading.entries import OWNED_KINDS, Stamp
from places.linked.visible import PLACE_ROWS, VisiblePlace, visible_places

_NOW = 2**62


@dataclass(slots=True)
class Base:
    place: VisiblePlace
    """With every parent and connection, whatever the status of the other place."""
    current: Bundle
    hidden: Collection[str]
    """The other places that were ever not published, so that an export may have left them out."""


class _AsGiven(Viewpoint):
    """Shows all that a bundle holds, and nothing of the people and graffiti that point to it."""

    def __init__(self) -> None:
        super().__init__()
        self.statuses = list(Status.values)

    def referrers(
        self, kind: str, keys: Collection[str], *, others: bool
    ) -> dict[str, list[Referrer]]:
        return {}


class Bases:
    def __init__(self) -> None:
        self._viewpoint = _AsGiven()

    def load(self, wanted: Sequence[tuple[str, Stamp]]) -> list[Base | None]:
        """One for each key and stamp. None where we hold no such place."""
        place_type = record_type("place")
        current = {
            b.root.key: b for b in self._viewpoint.bundles(place_type, [k for k, _ in wanted])
        }
        held = [(key, stamp) for key, stamp in wanted if key in current]
        versions = {kind: _versions(kind, held, current) for kind in ("place", *OWNED_KINDS)}
        found = {kind: _snapshots(kind, versions[kind], current) for kind in versions}
        bundles = [
            Bundle(found["place"][index][0], {kind: found[kind][index] for kind in OWNED_KINDS})
            for index in range(len(held))
        ]
        hidden = _ever_hidden(bundles)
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
        " AND owned.key > root || '/' AND owned.key < root || '0'"
        " AND owned.changeset_id > place.changeset_id GROUP BY root",
        [[p.root.key for p in places], [p.root.version for p in places], list(OWNED_KINDS)],
    )
    return dict(rows)


def _versions(
    kind: str, held: Sequence[tuple[str, Stamp]], current: dict[str, Bundle]
) -> list[dict[str, int]]:
    """For each stamp, the version of each record of this kind that the export held, by key."""
    if kind == "place":
        return [{k: current[k].root.version if s.version is None else s.version} for k, s in held]
    found: list[dict[str, int]] = [{} for _ in held]
    open_ = [(i, key, stamp) for i, (key, stamp) in enumerate(held) if not stamp.is_complete]
    for index, key, version, status in _as_of(kind, open_) if open_ else ():
        if status == Status.PUBLISHED or (status != Status.WITHDRAWN and held[index][1].is_draft):
            found[index][key] = version
    for versions, (key, stamp) in zip(found, held, strict=True):
        versions |= {f"{key}/{own}": n for (of, own), n in stamp.owned.items() if of == kind}
    return found


def _as_of(kind: str, wanted: list[tuple[int, str, Stamp]]) -> list[tuple[int, str, int, str]]:
    columns = zip(*((i, key, s.version, s.changeset) for i, key, s in wanted), strict=True)
    return sql.fetch(
        "SELECT DISTINCT ON (number, owned.key)"
        " number, owned.key, owned.version, owned.document ->> 'status'"
        " FROM unnest(%s::int[], %s::text[], %s::int[], %s::bigint[])"
        " AS wanted(number, root, version, changeset)"
        " LEFT JOIN history_revision place"
        " ON (place.kind, place.key, place.version) = ('place', root, wanted.version)"
        " JOIN history_revision owned ON owned.kind = %s"
        " AND owned.key > root || '/' AND owned.key < root || '0'"
        " AND owned.changeset_id <= greatest(coalesce(place.changeset_id, %s), changeset)"
        " ORDER BY number, owned.key, owned.version DESC",
        [*map(list, columns), kind, _NOW],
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


def _ever_hidden(bundles: Sequence[Bundle]) -> set[str]:
    keys = {row["place"] for b in bundles for name in PLACE_ROWS for row in b.root.document[name]}
    revisions = Revision.objects.filter(kind="place", key__in=keys - {None})
    published = revisions.filter(document__status=Status.PUBLISHED.value)
    return set(revisions.exclude(pk__in=published).values_list("key", flat=True))
