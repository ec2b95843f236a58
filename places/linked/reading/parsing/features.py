"""A Feature of LPIF, LPF or plain GeoJSON as an entry. Real files mix the three."""

from collections.abc import Iterator
from typing import Any

from curation.history.shapes import Document
from curation.text import quoted
from places.linked.lpf import LINK_TYPES, PART_OF, RELATED_TO
from places.linked.members import MEMBERS, PROPERTIES, Json, filled
from places.linked.reading.entries import Entry, Item, Remarks
from places.linked.reading.parsing import lenient
from places.linked.reading.parsing.geometries import read_geometries
from places.linked.reading.parsing.record_marks import credit, mark_of
from places.linked.reading.parsing.terms import TermFinder
from places.linked.reading.parsing.when import read_when

TITLE_KEYS = ("title", "name", "label", "toponym", "placename", "place_name")

_LINK_TYPES = {lpf.lower(): lpif for lpif, lpf in LINK_TYPES.items()}
_LINK_MEMBERS = (*LINK_TYPES, *LINK_TYPES.values())
_FEATURE_KEYS = {"@context", "@id", "type", "bbox", "record", "properties", "when", "geometry"}
_FEATURE_KEYS |= {"names", "namings", "types", "placetypes", "place_types", "descriptions"}
_FEATURE_KEYS |= {"depictions", "parthood", "relations", "related", "links", *_LINK_MEMBERS}
_SOURCED = ("when", "citations", "citation", "record")
_LANGUAGE = ("lang", "language", "fullLang")
_TYPE_IDS = ("identifier", "@id", "id")
_LINK_IDS = ("identifier", "uri", "@id", "id")


class FeatureReader:
    def __init__(
        self, feature: Json, terms: TermFinder, remarks: Remarks, *, is_lpf: bool, is_own: bool
    ) -> None:
        self.feature, self.terms, self.remarks = feature, terms, remarks
        self.is_lpf, self.is_own = is_lpf, is_own

    def entry(self) -> Entry:
        feature, owned = self.feature, {}
        if feature.get("type") != "Feature":
            self.remarks.warn("type", 'This has no type "Feature". It is read as one.')
        if self._has("names", "namings"):
            owned["name"] = list(self._names())
        if "geometry" in feature:
            owned["location"] = list(self._locations())
        values = self._properties(owned.get("name", []))
        if "when" in feature:
            values |= self._dates(feature["when"], "when")
            if sources := list(self._sources({"when": feature["when"]}, "when")):
                self.remarks.set_aside("when", sources, "A place's dates have no citations.")
        if self._has("types", "placetypes", "place_types"):
            values |= self._types()
        if self._has("descriptions"):
            values["descriptions"] = list(self._descriptions())
        if self._has("depictions"):
            values["depictions"] = list(self._depictions())
        values |= self._relations_and_links()
        values |= credit(feature)
        if not (mark := mark_of(feature)) and not lenient.is_blank(feature.get("record")):
            self.remarks.set_aside("record", feature["record"], "This is not a mark of ours.")
        members = lenient.others(
            feature, _FEATURE_KEYS if "@id" in feature else {*_FEATURE_KEYS, "id"}
        )
        values["extras"] = filled(values["extras"] | {MEMBERS: members})
        return Entry(
            values, owned, derives_classes=self.is_lpf, is_draft=bool(mark and mark.is_draft)
        )

    def _has(self, *keys: str) -> bool:
        return any(key in self.feature for key in keys)

    def _objects(self, keys: tuple[str, ...], main: str) -> Iterator[tuple[str, Json]]:
        for key in keys:
            for found in lenient.objects(self.feature.get(key), main, key, self.remarks):
                yield key, found

    def _text(self, entry: Json, column: str, *keys: str) -> str:
        return lenient.first_text(entry, keys, column, self.remarks)

    def _properties(self, names: list[Item]) -> Document:
        given, remarks = self.feature.get("properties") or {}, self.remarks
        if not isinstance(given, dict):
            remarks.set_aside("properties", given, "This is not an object.")
            given = {}
        spelled = {key.lower(): key for key in reversed(given) if lenient.text(given[key])}
        title_key = next((spelled[key] for key in TITLE_KEYS if key in spelled), "")
        values: Document = {"title": lenient.text(given.get(title_key))}
        if not title_key and names:
            remarks.warn("properties.title", "There is no title. The first name is taken.")
            values["title"] = names[0].text
        elif not title_key:
            message = 'This has no title. Give it a property "title" or "name".'
            remarks.refuse("properties.title", message)
        elif not names and self._has("@id", "names", "namings"):
            remarks.warn("names", "There are no names. The title stands for one.")
        if given.keys() & {"ccode", "ccodes"}:
            principal = [] if lenient.is_blank(given.get("ccode")) else [given["ccode"]]
            principal = principal[0] if principal and isinstance(principal[0], list) else principal
            codes = principal + lenient.listed(given.get("ccodes"), "properties.ccodes", remarks)
            values["countries"] = lenient.countries(codes, "properties.ccodes", remarks)
        if "fclasses" in given:
            letters = lenient.listed(given["fclasses"], "properties.fclasses", remarks)
            values["feature_classes"] = lenient.classes(letters, "properties.fclasses", remarks)
        known = {title_key, "ccode", "ccodes", "fclasses", "@context"}
        if not self._has("descriptions") and (about := lenient.text(given.get("description"))):
            values["descriptions"] = [{"value": about}]
            known.add("description")
        return values | {"extras": {PROPERTIES: lenient.others(given, known)}}

    def _dates(self, given: Any, column: str) -> Document:
        when = read_when(given, column, self.remarks, is_lpf=self.is_lpf)
        return self.terms.dates(when, is_own=self.is_own)

    def _sources(self, entry: Json, column: str) -> Iterator[Json]:
        when = entry.get("when")
        for holder in (entry, when) if isinstance(when, dict) else (entry,):
            yield from lenient.objects(holder.get("citations"), "label", column, self.remarks)
            if not lenient.is_blank(one := holder.get("citation")):
                self.remarks.warn(column, '"citation" is read as one of "citations".')
                several = one if isinstance(one, list) else [one]
                yield from lenient.objects(several, "label", column, self.remarks)

    def _sourced(self, entry: Json, column: str, known: tuple[str, ...]) -> Document:
        """The citations and the unknown members of a name, a geometry or a relation."""
        values = lenient.cited(self._sources(entry, column), column, self.remarks)
        values["extras"] |= lenient.extras(entry, (*_SOURCED, *known))
        return values

    def _names(self) -> Iterator[Item]:
        for column, given in self._objects(("names", "namings"), "toponym"):
            text = self._text(given, column, "toponym", "ethnonym", "name", "label")
            if not text:
                self.remarks.set_aside(column, given, "A name has no toponym.")
                continue
            tag = lenient.given_tag(given, column, self.remarks)
            spelled_as = [key for key in ("name", "label") if given.get(key) == text]
            known = ("toponym", "attestation", *_LANGUAGE, *spelled_as)
            values = self._sourced(given, column, known) | self._dates(given.get("when"), column)
            values |= self._attestation(given.get("attestation"), column)
            values["language"] = self.terms.language(tag)
            yield Item(filled(values), mark_of(given), text, tag)

    def _attestation(self, given: Any, column: str) -> Document:
        if not isinstance(given, dict) or lenient.others(given, ("publisher", "evidence")):
            if not lenient.is_blank(given):
                reason = "An attestation has only a publisher and evidence."
                self.remarks.set_aside(column, {"attestation": given}, reason)
            if not isinstance(given, dict):
                return {}
        evidence = lenient.link(self._text(given, column, "evidence"), column, self.remarks)
        return {"publisher": self._text(given, column, "publisher"), "evidence": evidence}

    def _locations(self) -> Iterator[Item]:
        column = "geometry"
        for geometry, given in read_geometries(self.feature[column], self.remarks):
            values = self._sourced(given, column, ("certainty",))
            values |= self._dates(given.get("when"), column)
            values["certainty"] = lenient.certainty(given.get("certainty"), column, self.remarks)
            values["geometry"] = geometry
            yield Item(filled(values), mark_of(given))

    def _types(self) -> Document:
        keys, rows = [], []
        for column, given in self._objects(("types", "placetypes", "place_types"), "label"):
            identifier = self._text(given, column, *_TYPE_IDS)
            if identifier.isdecimal():
                self.remarks.warn(column, "A type's identifier is a number. It is read as AAT's.")
                identifier = f"aat:{identifier}"
            identifier = lenient.link(identifier, column, self.remarks)
            label, aat_label = (self._text(given, column, key) for key in ("label", "label_aat"))
            words = self._source_labels(given, column)
            name = aat_label or label or next((word for word, _ in words), "")
            if not identifier and not name:
                self.remarks.set_aside(column, given, "A type has no identifier and no label.")
                continue
            keys.append(key := self.terms.place_type(identifier, name))
            if not words and not self.is_own and label not in ("", *self.terms.type_labels(key)):
                words = [(label, "")]
            known = (*_TYPE_IDS, "label", "label_aat", "sourceLabel", "sourceLabels", "when")
            when = read_when(given.get("when"), column, self.remarks, is_lpf=self.is_lpf)
            scope = filled({"when": when, "extras": lenient.extras(given, known)})
            for word, tag in words or [("", "")] * bool(scope):
                rows.append(filled({"type": key, "source_label": word, "language": tag, **scope}))
        return {"types": list(dict.fromkeys(keys)), "type_attestations": rows}

    def _source_labels(self, given: Json, column: str) -> list[tuple[str, str]]:
        found = list(lenient.objects(given.get("sourceLabels"), "label", column, self.remarks))
        if not lenient.is_blank(one := given.get("sourceLabel")):
            self.remarks.warn(column, '"sourceLabel" is read as one of "sourceLabels".')
            for word in one if isinstance(one, list) else [one]:
                found.append(word if isinstance(word, dict) else {"label": word})
        return [
            (word, lenient.language_tag(entry, column, self.remarks))
            for entry in found
            if (word := self._text(entry, column, "label"))
        ]

    def _descriptions(self) -> Iterator[Document]:
        for column, given in self._objects(("descriptions",), "value"):
            if not (value := self._text(given, column, "value")):
                self.remarks.set_aside(column, given, "A description has no value.")
                continue
            source_key = next((k for k in ("source", "sourceLabel", "@id") if given.get(k)), "")
            yield filled(
                {
                    "value": value,
                    "language": lenient.language_tag(given, column, self.remarks),
                    "source": self._text(given, column, source_key),
                    "extras": lenient.extras(given, ("value", source_key, *_LANGUAGE)),
                }
            )

    def _depictions(self) -> Iterator[Document]:
        for column, given in self._objects(("depictions",), "@id"):
            uri = self._text(given, column, *_LINK_IDS)
            if not lenient.mended_link(uri):
                self.remarks.set_aside(column, given, "An image has no link.")
                continue
            yield filled(
                {
                    "uri": lenient.link(uri, column, self.remarks),
                    "title": self._text(given, column, "title"),
                    "license": self._text(given, column, "license", "licence"),
                    "extras": lenient.extras(given, (*_LINK_IDS, "title", "license", "licence")),
                }
            )

    def _relations_and_links(self) -> Document:
        values: Document = {}
        if self._has("parthood", "relations"):
            values["parents"] = [
                self._relation(given, column, "parent")
                for column, given in self._objects(("parthood",), "parent")
            ]
        links = list(self._objects(("links", "related"), "identifier"))
        links += [(key, {key: self.feature[key]}) for key in _LINK_MEMBERS if key in self.feature]
        relations, parents = [], []
        for column, given in self._objects(("relations",), "relationTo"):
            kind = self._text(given, column, "relationType")
            if given.keys() <= set(_LINK_MEMBERS):  # The draft's example calls `related` this.
                links.append((column, given))
            elif kind.endswith(PART_OF.partition(":")[2]):
                parents.append(self._relation(given, column, "relationTo"))
            elif not lenient.text(given.get("relationTo")):
                self.remarks.set_aside(column, given, 'A relation has no "relationTo".')
            else:
                kind = lenient.link(kind, column, self.remarks) or RELATED_TO
                relations.append(self._relation(given, column, "relationTo") | {"type": kind})
        if self._has("relations"):
            values |= {"parents": parents + values["parents"], "relations": relations}
        if links or self._has("links", "related"):
            values["links"] = [row for column, given in links for row in self._links(given, column)]
        return values

    def _relation(self, given: Json, column: str, end_key: str) -> Document:
        uri = self._text(given, column, end_key)
        label = self._text(given, column, "parentLabel", "label")
        known = (end_key, "relationType", "parentLabel", "label", "certainty")
        return filled(
            self._sourced(given, column, known)
            | {
                "uri": uri,
                "label": label if label != uri else "",
                "when": read_when(given.get("when"), column, self.remarks, is_lpf=self.is_lpf),
                "certainty": lenient.certainty(given.get("certainty"), column, self.remarks),
            }
        )

    def _links(self, given: Json, column: str) -> Iterator[Document]:
        if given.keys() <= set(_LINK_MEMBERS):
            for kind, uris in given.items():
                for uri in uris if isinstance(uris, list) else [uris]:
                    if not lenient.is_blank(uri):
                        yield from self._links({"type": kind, "identifier": uri}, column)
            return
        uri, kind = self._text(given, column, *_LINK_IDS), self._text(given, column, "type")
        if not lenient.mended_link(uri):
            self.remarks.set_aside(column, given, f"{quoted(uri)} is not a link.")
            return
        row = {"uri": lenient.link(uri, column, self.remarks)}
        rest = lenient.others(given, ("type", *_LINK_IDS))
        known = _LINK_TYPES.get(kind.rpartition(":")[2].replace("_", "").lower())
        if not known:
            self.remarks.warn(
                column, f"{quoted(kind)} is not a type of link. It is read as seeAlso."
            )
            rest |= filled({"sourceLabel": kind})
        yield filled(row | {"type": known or "see_also", "extras": filled({MEMBERS: rest})})
