"""The members that LPIF and LPF spell alike, and where a record keeps those we do not model."""

from collections.abc import Callable, Iterator
from typing import Any

from curation.ground.dates import stored_date
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.photographs.showing import picture_path
from curation.services.publishing.uris import BASE
from places.linked.visible import UNKNOWN_TYPE, OtherPlace, VisiblePlace
from places.when import When
from works.wording import year_of

Json = dict[str, Any]

# The members of a record's `extras`. Each holds an object, which is written back as it came.
MEMBERS = "linked members"
PROPERTIES = "linked properties"
CITATIONS = "linked citations"
PRIVATE = "private columns"
"""Only the table that staff export has these, under headers that end in PRIVATE_MARK."""
PRIVATE_MARK = " (private)"


DERIVED_COUNTRIES = "derivedCcodes"
"""In a feature's `record`: the countries that no editor gave, so that an import stores none."""


def filled(members: Json) -> Json:
    """Without its empty members: some readers throw on them."""
    return {key: value for key, value in members.items() if value}


def written(members: Json, document: Document, kept: str = MEMBERS) -> Json:
    """The filled members, then those that the record or row came with and we do not model."""
    result = {key: value for key, value in members.items() if value}
    if extras := document["extras"].get(kept):
        result |= {key: value for key, value in extras.items() if key not in result}
    return result


def record_mark(record: Snapshot) -> Json:
    """Which record and version an entry is, so that our own export merges when it comes back."""
    mark = {"identifier": record.key.split("/", 1)[-1], "version": record.version}
    if record.document["status"] == _DRAFT:
        mark["status"] = _DRAFT
    return mark


_DRAFT = Status.DRAFT.value


def place_mark(place: VisiblePlace, derived_countries: list[str]) -> Json:
    """It lists what the feature holds, to tell a deleted name from one that was added later."""
    mark, document = record_mark(place.root), place.document
    if holds := holdings(place):
        mark["holds"] = holds
    if derived_countries:
        mark[DERIVED_COUNTRIES] = derived_countries
    for name in ("creators", "authors", "tags"):
        if document[name]:
            mark[name] = document[name]
    return mark


def holdings(place: VisiblePlace) -> list[str]:
    start = len(place.root.key) + 1
    return [f"name/{n.key[start:]}@{n.version}" for n in place.names] + [
        f"location/{n.key[start:]}@{n.version}" for n in place.locations
    ]


def citation_key(citation: dict[str, str]) -> str:
    return f"{citation['label']} | {citation['link']} | {citation['year']}"


def citations(place: VisiblePlace, document: Document) -> list[Json]:
    """Those in free text, then those of works."""
    kept = document["extras"].get(CITATIONS, {})
    return [
        filled({"label": c["label"], "@id": c["link"], "year": c["year"] and _year(c["year"])})
        | kept.get(citation_key(c), {})
        for c in document["citations"]
    ] + _of_works(place, document)


def place_citations(place: VisiblePlace) -> list[Json]:
    """Neither format has them on a feature. A file may have brought a member of that name."""
    if not (own := _of_works(place, place.document)):
        return []
    kept = place.document["extras"].get(MEMBERS, {}).get("citations", [])
    return (kept if isinstance(kept, list) else [kept]) + own


def _of_works(place: VisiblePlace, document: Document) -> list[Json]:
    return [
        filled({"label": c.label, "@id": c.link or c.uri, "year": year_of(c.work)})
        | filled({"work": c.uri, "locator": c.locator, "purpose": c.purpose, "link": c.link})
        for c in (place.works.of(document) if document["cites"] else ())
    ]


def descriptions(place: VisiblePlace) -> list[Json]:
    main = place.document["description"]
    return [{"value": main}] * bool(main) + [
        written({"value": row["value"], "lang": row["language"], "source": row["source"]}, row)
        for row in place.document["descriptions"]
    ]


def depictions(place: VisiblePlace) -> list[Json]:
    return [
        written({"@id": row["uri"], "title": row["title"], "license": row["license"]}, row)
        for row in place.document["depictions"]
    ] + [_photograph(row) for row in place.document["photographs"]]


def _photograph(row: Document) -> Json:
    uri = BASE + picture_path(row["image"], row["region"])
    return filled({"@id": uri, "title": row["caption"], "license": row["licence"]})


def types(place: VisiblePlace, id_key: str, dates: Callable[[Document], When | None]) -> list[Json]:
    """Never empty. A type that sources attest for different times has an entry for each."""
    entries, rows = [], place.document["type_attestations"]
    for key in place.type_keys() or [UNKNOWN_TYPE]:
        identifier, label = place.terms.type_entry(key)
        entry = {id_key: identifier, "label": label}
        attested = rows and list(_attested(entry, [r for r in rows if r["type"] == key], dates))
        entries += attested or [entry]
    return entries


def relation_details(place: VisiblePlace, other: OtherPlace) -> Json:
    """`label` is the title of a place of ours, so the source's words for it go beside that."""
    row = other.row
    return {
        "sourceLabel": row["label"] != other.label and row["label"],
        "certainty": row["certainty"],
        "citations": citations(place, row),
    }


def _attested(
    entry: Json, rows: list[Document], dates: Callable[[Document], When | None]
) -> Iterator[Json]:
    scopes = [(row["when"], row["extras"]) for row in rows]
    for index, row in enumerate(rows):
        if scopes.index(scopes[index]) == index:
            labels = [
                filled({"label": same["source_label"], "lang": same["language"]})
                for same, scope in zip(rows, scopes, strict=True)
                if scope == scopes[index] and same["source_label"]
            ]
            yield written({**entry, "sourceLabels": labels, "when": dates(row)}, row)


def _year(date: str) -> str:
    return str(next(year for year in stored_date(date).years if year is not None))
