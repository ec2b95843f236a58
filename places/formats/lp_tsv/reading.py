"""The cells of an LP-TSV row as an entry."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest

from curation.ground.geometry import members
from curation.ground.links import PREFIXES, canonical_link
from curation.ground.text import is_language_tag, quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document, Snapshot
from curation.services.exchange.sheets import SheetRow
from curation.services.files import parse_number
from places.formats.lp_tsv.writing import TOLERANCE, Cells, cells_of, extra_cells
from places.linked.members import MEMBERS, PRIVATE, PRIVATE_MARK, PROPERTIES, filled
from places.linked.parsing import lenient
from places.linked.parsing.terms import TermFinder
from places.linked.parsing.when import in_order
from places.linked.reading.entries import Entry, ExportStamp, Incoming, Item, RecordMark, Remarks
from places.linked.reading.identity import Identity
from places.linked.visible import VisiblePlace
from places.models import Link
from places.when import SIDES, bound_of, with_words

_TITLE_SOURCE = {"label": "title_source", "@id": "title_uri", "year": "attestation_year"}
_GEO_SOURCE = {"label": "geo_source", "@id": "geo_id"}
# Cells that say one thing together. An empty one keeps its value only while the others do.
_TOGETHER = (("types", "aat_types"), ("lon", "lat", "geowkt"), ("parent_name", "parent_id"))
# Cells that make a field alone. For an outside source, to say nothing of it leaves it as it is.
_ALONE = ("fclasses", "ccodes", "matches", "description")
_BETWEEN_LINKS = re.compile(r",?\s+(?=https?://)|,(?=https?://)|,\s*(?=[a-z]{2,4}:\w)")


@dataclass(eq=False)
class IncomingRow(Incoming):
    row: SheetRow
    cells: Cells
    identity: Identity
    stamp: ExportStamp
    terms: TermFinder
    extras: dict[str, str | None] = field(default_factory=dict)
    """The cells of the columns that we do not know. None is [clear]."""

    needs_base = True

    def __post_init__(self) -> None:
        self.where, self.digest = self.row.where, hash(repr((self.cells, self.extras)))

    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        held = cells_of(base) if base else {}
        kept = self._kept(held)
        own, changed = bool(self.identity.own), self._changed(held)
        if own and "geowkt" in self.cells.keys() - changed and changed & {"lon", "lat"}:
            remarks.warn(
                "lon", say("lon and lat are not read beside geowkt. Change or clear that.")
            )
        cells = {name: v for name, v in kept.items() if own or name not in _ALONE} | self.cells
        extras = (extra_cells(base.document) if base else {}) | self.extras
        entry = read_cells(cells, extras, self.terms, remarks)
        entry.left_empty = self._left_empty(kept, base) if base else ()
        return entry

    def is_as_written(self, base: VisiblePlace) -> bool:
        return self.cells == cells_of(base) and self.extras == extra_cells(base.document)

    def as_written(self, base: VisiblePlace) -> Entry:
        entry = read_cells(cells_of(base), dict(extra_cells(base.document)), self.terms, Remarks())
        toponyms = list(base.toponyms())
        for item in entry.owned["name"]:
            same = [t for t in toponyms if t.text == item.text]
            name = next((t.name for t in same if t.tag == item.tag), same[0].name if same else None)
            item.mark = _mark(name)
        shapes = entry.owned.get("location", ())
        for item, (_, location) in zip(shapes, base.geometries(), strict=True):
            item.mark = _mark(location)
        return entry

    def _changed(self, held: Cells) -> set[str]:
        return {name for name, value in self.cells.items() if value != held.get(name)}

    def _kept(self, held: Cells) -> Cells:
        """The values that stand because their cells are empty."""
        kept = {name: value for name, value in held.items() if name not in self.cells}
        changed = self._changed(held) if held else set()
        for group in _TOGETHER:
            if changed.intersection(group):
                # One coordinate of a point can be corrected alone.
                spared = () if "geowkt" in held or "geowkt" in self.cells else ("lon", "lat")
                kept = {name: v for name, v in kept.items() if name not in group or name in spared}
        return kept

    def _left_empty(self, kept: Cells, base: VisiblePlace) -> tuple[str, ...]:
        """The headers of the empty cells over a value, but for values that other cells imply."""
        implied = {name for group in _TOGETHER if self.cells.keys() & group for name in group}
        if not base.document["feature_classes"]:
            implied.add("fclasses")
        if len(base.names) == 1 and not self.identity.own:
            implied.add("variants")
        if kept.get("matches") == [self.identity.given]:
            implied.add("matches")
        sheet = self.row.sheet
        own = [sheet.header(name) for name in kept if name in sheet.present - implied]
        extras = [h for h in extra_cells(base.document) if h in sheet.headers]
        return (*own, *(header for header in extras if header not in self.extras))


def read_cells(
    cells: Cells, extras: dict[str, str | None], terms: TermFinder, remarks: Remarks
) -> Entry:
    values: Document = {}
    if not cells.get("title"):
        remarks.refuse("title", say("This is required. Fill it in."))
        return Entry(values)
    names = _names(cells, terms, remarks)
    values["title"] = names[0].text
    if cells.keys() & {"start", "end"}:
        ends = filled({side: cells.get(side) for side in SIDES})
        span = with_words({side: bound_of(date) for side, date in ends.items()}, ends)
        values["when"] = in_order({"timespans": [span]}, "start", remarks) if span else None
    if "ccodes" in cells:
        values["countries"] = lenient.countries(cells["ccodes"], "ccodes", remarks)
    if "fclasses" in cells:
        values["feature_classes"] = lenient.classes(cells["fclasses"], "fclasses", remarks)
    if cells.keys() & {"types", "aat_types"}:
        values |= _types(cells, terms, remarks)
    if "matches" in cells:
        given = (link for item in cells["matches"] for link in _BETWEEN_LINKS.split(item))
        links = filter(None, (lenient.link(link, "matches", remarks) for link in given))
        values["links"] = [{"type": Link.Type.CLOSE_MATCH.value, "uri": link} for link in links]
    if cells.keys() & {"parent_name", "parent_id"}:
        parent = filled({"uri": cells.get("parent_id"), "label": cells.get("parent_name")})
        values["parents"] = [parent] if parent else []
    if "description" in cells:
        values["descriptions"] = [{"value": cells["description"]}] * bool(cells["description"])
    private = {
        h.removesuffix(PRIVATE_MARK): v for h, v in extras.items() if h.endswith(PRIVATE_MARK)
    }
    public = {header: v for header, v in extras.items() if not header.endswith(PRIVATE_MARK)}
    groups = filled({PROPERTIES: public, PRIVATE: private})
    values["extras"] = {name: filled(group) for name, group in groups.items()}
    entry = Entry(values, {"name": names}, derives_classes=True)
    if cells.keys() & {"lon", "lat", "geowkt"}:
        entry.owned["location"] = _locations(cells, remarks)
    else:
        for name in sorted(cells.keys() & {*_GEO_SOURCE.values(), "approximation"}):
            remarks.set_aside(name, cells[name], say("There is no geometry for this to describe."))
    return entry


def _names(cells: Cells, terms: TermFinder, remarks: Remarks) -> list[Item]:
    """The title is the first name. A variant that repeats it only adds its language."""
    spellings = list(dict.fromkeys(map(_tagged, cells.get("variants", ()))))
    text, tag = _tagged(cells["title"])
    tag = tag or next((other for variant, other in spellings if variant == text), "")
    variants = (found for found in spellings if found not in ((text, ""), (text, tag)))
    names = [
        Item(filled({"language": terms.language(tag)}), None, text, tag)
        for text, tag in [(text, tag), *variants]
    ]
    names[0].values |= _cited(cells, _TITLE_SOURCE, remarks)
    return names


def _tagged(name: str) -> tuple[str, str]:
    text, _, tag = (part.strip() for part in name.rpartition("@"))
    return (text, tag) if text and (not tag or is_language_tag(tag)) else (name, "")


def _cited(cells: Cells, columns: dict[str, str], remarks: Remarks) -> Document:
    if not cells.keys() & columns.values():
        return {}
    source = {key: cells.get(name) for key, name in columns.items()}
    if year := source.get("year"):
        source["year"] = lenient.year(year, columns["year"], remarks)
    return {"citations": lenient.cited([source], columns["@id"], remarks)["citations"]}


def _types(cells: Cells, terms: TermFinder, remarks: Remarks) -> Document:
    """`types` and `aat_types` are paired by position."""
    keys, rows = [], []
    labels, numbers = cells.get("types", ()), cells.get("aat_types", ())
    for label, given in zip_longest(labels, numbers, fillvalue=""):
        number = canonical_link(given).removeprefix(canonical_link(PREFIXES["aat"]) + "/")
        number = number.removesuffix(".0")
        if given and not (number.isascii() and number.isdecimal()):
            reason = say("{given} is not the number of an AAT type.", given=quoted(given))
            remarks.set_aside("aat_types", given, reason)
            number = ""
        if label or number:
            keys.append(key := terms.place_type(number and f"aat:{number}", label))
            if label not in ("", *terms.type_labels(key)):
                rows.append({"type": key, "source_label": label})
    return {"types": list(dict.fromkeys(keys)), "type_attestations": rows}


def _locations(cells: Cells, remarks: Remarks) -> list[Item]:
    geometry, position = cells.get("geowkt"), [cells.get("lon"), cells.get("lat")]
    if not geometry and position.count(None) == 1:
        absent = "lon" if position[0] is None else "lat"
        remarks.refuse(absent, say("A point needs both lon and lat. Fill this in, or empty both."))
    elif not geometry and None not in position:
        geometry = {"type": "Point", "coordinates": position}
    if not geometry:
        return []
    details = _cited(cells, _GEO_SOURCE, remarks)
    if "approximation" in cells:
        vague = cells["approximation"] and _approximation(cells["approximation"], remarks)
        details["extras"] = {MEMBERS: {"approximation": vague} if vague else None}
    return [Item({"geometry": member, **details}) for member in members(geometry)]


def _approximation(given: str, remarks: Remarks) -> Document:
    """A tolerance in kilometres, or a term such as gvp:containedWithin."""
    try:
        return {"type": TOLERANCE, "tolerance": abs(parse_number(given.removesuffix("km")))}
    except ValueError:
        return filled({"type": lenient.link(given, "approximation", remarks)})


def _mark(record: Snapshot | None) -> RecordMark | None:
    return RecordMark(record.key.partition("/")[2], record.version) if record else None
