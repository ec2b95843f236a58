"""A Feature of LPIF, LPF or plain GeoJSON as an entry. Real files mix the three."""

from collections.abc import Iterator
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.photographs.showing import is_own_photograph
from places.linked.members import MEMBERS, PROPERTIES, Json, filled
from places.linked.parsing import lenient
from places.linked.parsing.geometries import read_geometries
from places.linked.parsing.member_reader import MemberReader
from places.linked.parsing.record_marks import credit, derived_countries, mark_of
from places.linked.parsing.relations import LINK_IDS, RELATION_KEYS, RelationReader
from places.linked.reading.entries import Entry, Item

TITLE_KEYS = ("title", "name", "label", "toponym", "placename", "place_name")

_FEATURE_KEYS = {"@context", "@id", "type", "bbox", "record", "properties", "when", "geometry"}
_FEATURE_KEYS |= {"names", "namings", "types", "placetypes", "place_types", "descriptions"}
_FEATURE_KEYS |= {"depictions", *RELATION_KEYS}
_TOPONYM_KEYS = ("toponym", "ethnonym", "name", "label")
_LANGUAGE = ("lang", "language", "fullLang")
_TYPE_IDS = ("identifier", "@id", "id")


class FeatureReader(MemberReader):
    def entry(self) -> Entry:
        feature, owned = self.feature, {}
        if feature.get("type") != "Feature":
            self.remarks.warn("type", say('This has no type "Feature". It is read as one.'))
        if self.has("names", "namings"):
            owned["name"] = list(self._names())
        if "geometry" in feature:
            owned["location"] = list(self._locations())
        values = self._properties(owned.get("name", []))
        # World Historical Gazetteer's downloads say "whens".
        if when_key := next((key for key in ("when", "whens") if key in feature), ""):
            values |= self._dates(feature[when_key], when_key)
            self.set_aside_citations(feature[when_key], when_key)
        if self.has("types", "placetypes", "place_types"):
            values |= self._types()
        if self.has("descriptions"):
            values["descriptions"] = list(self._descriptions())
        if self.has("depictions"):
            values["depictions"] = self._depictions()
        values |= RelationReader(
            feature, self.remarks, self.is_lpf, self.is_own, self.terms
        ).values()
        values |= credit(feature)
        self.set_aside_foreign_record(feature, "record")
        id_key = "@id" if lenient.text(feature.get("@id")) else "id"
        members = lenient.others(feature, {*_FEATURE_KEYS, when_key, id_key})
        cites, rest = self.told_from_free_text(
            lenient.as_list(members.get("citations")), "citations"
        )
        if cites:
            values["cites"], members = cites, lenient.others(members | {"citations": rest}, ())
        values["extras"] = filled(values["extras"] | {MEMBERS: members})
        is_draft = bool((mark := mark_of(feature)) and mark.is_draft)
        return Entry(values, owned, derives_classes=self.is_lpf, is_draft=is_draft)

    def _properties(self, names: list[Item]) -> Document:
        given, remarks = self.feature.get("properties") or {}, self.remarks
        if not isinstance(given, dict):
            remarks.set_aside("properties", given, say("This is not an object."))
            given = {}
        spelled = {key.lower(): key for key in reversed(given) if lenient.text(given[key])}
        title_key = next((spelled[key] for key in TITLE_KEYS if key in spelled), "")
        values: Document = {"title": lenient.text(given.get(title_key))}
        if not title_key and names:
            remarks.warn("properties.title", say("There is no title. The first name is taken."))
            values["title"] = names[0].text
        elif not title_key:
            remarks.refuse("properties.title", _explain_no_title(given))
        elif not names and self.has("@id", "names", "namings"):
            remarks.warn("names", say("There are no names. The title stands for one."))
        if given.keys() & {"ccode", "ccodes"}:
            column = "properties.ccodes"
            lists = (lenient.as_list(given.get("ccode")), given.get("ccodes"))
            codes = [code for found in lists for code in lenient.listed(found, column, remarks)]
            values["countries"] = lenient.countries(codes, column, remarks)
            if values["countries"] == derived_countries(self.feature):
                values["countries"] = []
        if "fclasses" in given:
            letters = lenient.listed(given["fclasses"], "properties.fclasses", remarks)
            values["feature_classes"] = lenient.classes(letters, "properties.fclasses", remarks)
        known = {title_key, "ccode", "ccodes", "fclasses", "@context"}
        about_key = next((key for key in given if key.lower() == "description"), "")
        about = [lenient.text(item) for item in lenient.as_list(given.get(about_key))]
        if about and all(about) and not self.has("descriptions"):
            values["descriptions"] = [{"value": text} for text in dict.fromkeys(about)]
            known.add(about_key)
        return values | {"extras": {PROPERTIES: lenient.others(given, known)}}

    def _dates(self, given: Any, column: str) -> Document:
        return self.terms.dates(self.when(given, column), is_own=self.is_own)

    def _names(self) -> Iterator[Item]:
        for column, given in self.objects(("names", "namings"), "toponym"):
            key = next((k for k in _TOPONYM_KEYS if not lenient.is_blank(given.get(k))), "")
            if not (text := self.text(given, column, key)):
                self.remarks.set_aside(column, given, say("A name has no toponym."))
                continue
            tag = lenient.given_tag(given, column, self.remarks)
            spelled_as = [key for key in ("name", "label") if given.get(key) == text]
            known = ("toponym", "attestation", *_LANGUAGE, *spelled_as)
            values = self.sourced(given, column, known) | self._dates(given.get("when"), column)
            values |= self._attestation(given.get("attestation"), column)
            values["language"] = self.terms.language(tag)
            yield Item(filled(values), mark_of(given), text, tag)

    def _attestation(self, given: Any, column: str) -> Document:
        if not isinstance(given, dict) or lenient.others(given, ("publisher", "evidence")):
            if not lenient.is_blank(given):
                reason = say("An attestation has only a publisher and evidence.")
                self.remarks.set_aside(column, {"attestation": given}, reason)
            if not isinstance(given, dict):
                return {}
        evidence = lenient.link(self.text(given, column, "evidence"), column, self.remarks)
        return {"publisher": self.text(given, column, "publisher"), "evidence": evidence}

    def _locations(self) -> Iterator[Item]:
        column = "geometry"
        for geometry, given in read_geometries(self.feature[column], self.remarks):
            values = self.sourced(given, column, ("certainty",))
            values |= self._dates(given.get("when"), column)
            values["certainty"] = lenient.certainty(given.get("certainty"), column, self.remarks)
            values["geometry"] = geometry
            yield Item(filled(values), mark_of(given))

    def _types(self) -> Document:
        keys, rows = [], []
        for column, given in self.objects(("types", "placetypes", "place_types"), "label"):
            identifier = self.text(given, column, *_TYPE_IDS)
            if identifier.isdecimal():
                self.remarks.warn(
                    column, say("A type's identifier is a number. It is read as AAT's.")
                )
                identifier = f"aat:{identifier}"
            identifier = lenient.link(identifier, column, self.remarks)
            label, aat_label = (self.text(given, column, key) for key in ("label", "label_aat"))
            words = self._source_labels(given, column)
            name = aat_label or label or next((word for word, _ in words), "")
            if not identifier and not name:
                self.remarks.set_aside(column, given, say("A type has no identifier and no label."))
                continue
            keys.append(key := self.terms.place_type(identifier, name))
            if not words and not self.is_own and label not in ("", *self.terms.type_labels(key)):
                words = [(label, "")]
            known = (*_TYPE_IDS, "label", "label_aat", "sourceLabel", "sourceLabels", "when")
            when = self.when(given.get("when"), column)
            self.set_aside_citations(given.get("when"), column)
            scope = filled({"when": when, "extras": lenient.extras(given, known)})
            for word, tag in words or ([("", "")] if scope else []):
                rows.append(filled({"type": key, "source_label": word, "language": tag, **scope}))
        return {"types": list(dict.fromkeys(keys)), "type_attestations": rows}

    def _source_labels(self, given: Json, column: str) -> list[tuple[str, str]]:
        found = list(lenient.objects(given.get("sourceLabels"), "label", column, self.remarks))
        if not lenient.is_blank(one := given.get("sourceLabel")):
            self.remarks.warn(column, say('"sourceLabel" is read as one of "sourceLabels".'))
            found += [w if isinstance(w, dict) else {"label": w} for w in lenient.as_list(one)]
        for entry in found:
            if lenient.others(entry, ("label", *_LANGUAGE)):
                self.remarks.set_aside(column, entry, say("A source's label has only a language."))
        return [
            (word, lenient.language_tag(entry, column, self.remarks))
            for entry in found
            if (word := self.text(entry, column, "label"))
        ]

    def _descriptions(self) -> Iterator[Document]:
        for column, given in self.objects(("descriptions",), "value"):
            if not (value := self.text(given, column, "value")):
                self.remarks.set_aside(column, given, say("A description has no value."))
                continue
            source_key = next((k for k in ("source", "sourceLabel", "@id") if given.get(k)), "")
            yield filled(
                {
                    "value": value,
                    "language": lenient.language_tag(given, column, self.remarks),
                    "source": self.text(given, column, source_key),
                    "extras": lenient.extras(given, ("value", source_key, *_LANGUAGE)),
                }
            )

    def _depictions(self) -> list[Document]:
        rows: dict[str, Document] = {}
        for column, given in self.objects(("depictions",), "@id"):
            uri = self.text(given, column, *LINK_IDS)
            if not lenient.mended_link(uri):
                self.remarks.set_aside(column, given, say("An image has no link."))
                continue
            if is_own_photograph(uri):
                continue  # It is written from the place's photographs, which no Feature changes.
            row = filled(
                {
                    "uri": lenient.link(uri, column, self.remarks),
                    "title": self.text(given, column, "title"),
                    "license": self.text(given, column, "license", "licence"),
                    "extras": lenient.extras(given, (*LINK_IDS, "title", "license", "licence")),
                }
            )
            if rows.setdefault(row["uri"], row) != row:
                self.remarks.set_aside(
                    column, given, say("An image is given twice, and differently.")
                )
        return list(rows.values())


def _explain_no_title(properties: Json) -> str:
    advice = say(
        'Give it a property "title" or "name", or choose another (--map \'THEIRS=title\').'
    )
    found = (
        say(" It has {properties}.", properties=quoted(", ".join(properties), 120))
        if properties
        else ""
    )
    return say("This has no title. {advice}{found}", advice=advice, found=found)
