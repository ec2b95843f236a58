"""What each outside source last gave us."""

from collections.abc import Collection, Iterable

from curation.ground.database import sql
from curation.records.documents.changes import Origin, SourceSnapshot
from curation.records.documents.record_types import RecordType

LATEST = """
    SELECT DISTINCT ON (source, source_id) source, source_id, source_version, key, version,
        differences, memory.id AS memory, row_digest, coalesce(undone, false) AS undone
    FROM unnest(%s::text[], %s::text[]) AS wanted(source, source_id)
    JOIN history_sourcememory memory USING (source, source_id)
    LEFT JOIN history_changeset changeset ON changeset.id = changeset_id
    WHERE kind = %s
    ORDER BY source, source_id, coalesce(undone, false), memory.id DESC
"""


def known_keys(record_type: RecordType, origins: Iterable[Origin]) -> dict[tuple[str, str], str]:
    """Our key for each (source, id) that we have seen before."""
    parameters = _parameters(record_type, origins)
    if not parameters:
        return {}
    # The first key, not the latest: that may be the survivor of a merge that was undone since.
    rows = sql.fetch(
        "SELECT DISTINCT ON (source, source_id) source, source_id, key"
        " FROM unnest(%s::text[], %s::text[]) AS wanted(source, source_id)"
        " JOIN history_sourcememory USING (source, source_id)"
        " WHERE kind = %s ORDER BY source, source_id, id",
        parameters,
    )
    return {(source, source_id): key for source, source_id, key in rows}


def latest(
    record_type: RecordType, origins: Iterable[Origin]
) -> dict[tuple[str, str], SourceSnapshot]:
    """By (source, id): the latest snapshot that is not undone, or else the latest that is."""
    parameters = _parameters(record_type, origins)
    if not parameters:
        return {}
    rows = sql.fetch_dicts(
        f"SELECT latest.*, document FROM ({LATEST}) latest"
        " JOIN history_revision USING (key, version) WHERE kind = %s",
        [*parameters, record_type.kind],
    )
    return {
        (row["source"], row["source_id"]): SourceSnapshot(
            record_type.shape.completed(row["document"] | row["differences"]),
            row["source_version"],
            row["undone"],
            row["row_digest"],
            row["memory"],
        )
        for row in rows
    }


def origins_of(record_type: RecordType, keys: Collection[str]) -> dict[str, Origin]:
    """The source that first gave us each of these records, and its id there."""
    rows = sql.fetch(
        "SELECT DISTINCT ON (key) key, source, source_id FROM history_sourcememory"
        " WHERE kind = %s AND key = ANY(%s::text[]) ORDER BY key, id",
        [record_type.kind, list(keys)],
    )
    return {key: Origin(source, source_id) for key, source, source_id in rows}


def _parameters(record_type: RecordType, origins: Iterable[Origin]) -> list[object]:
    pairs = list(origins)
    columns = [o.source for o in pairs], [o.id for o in pairs]
    return [*map(sql.text_array, columns), record_type.kind] if pairs else []


def ids_from(kind: str, source: str) -> list[str]:
    """All that this source has given."""
    rows = sql.fetch(
        "SELECT DISTINCT source_id FROM history_sourcememory WHERE kind = %s AND source = %s"
        " ORDER BY source_id",
        [kind, source],
    )
    return [source_id for (source_id,) in rows]
