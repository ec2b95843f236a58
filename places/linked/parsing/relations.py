"""A feature's parents, relations and links. The formats' revisions mixed up their keys."""

from collections.abc import Iterator

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from places.linked.lpf import LINK_TYPES, PART_OF, RELATED_TO
from places.linked.members import MEMBERS, Json, filled
from places.linked.parsing import lenient
from places.linked.parsing.member_reader import MemberReader

LINK_IDS = ("identifier", "uri", "@id", "id", "identifer")  # Published files have the misspelling.
_LINK_TYPES = {lpf.lower(): lpif for lpif, lpf in LINK_TYPES.items()}
_LINK_MEMBERS = (*LINK_TYPES, *LINK_TYPES.values())
RELATION_KEYS = ("parthood", "relations", "related", "links", *_LINK_MEMBERS)

# The second of each is how World Historical Gazetteer's API spells it.
_RELATION_TYPE = ("relationType", "relation_type")
_RELATION_TO = ("relationTo", "relation_to")

_Found = tuple[str, Json]
"""An object, after the key of the list that it stands in."""


class RelationReader(MemberReader):
    def values(self) -> Document:
        """`parents`, `relations` and `links`, if the feature speaks of them."""
        links, relations = self._told_apart()
        parents, others = [], []
        for column, given in relations:
            kind = self.text(given, column, *_RELATION_TYPE)
            if kind.endswith(PART_OF.partition(":")[2]):
                parents.append(self._relation(given, column, _RELATION_TO))
            elif any(lenient.text(given.get(key)) for key in _RELATION_TO):
                kind = lenient.link(kind, column, self.remarks) or RELATED_TO
                term = self.terms.connection_kind(kind)
                typed = {"kind": term} if term else {"type": kind}
                others.append(self._relation(given, column, _RELATION_TO) | typed)
            else:
                self.remarks.set_aside(column, given, say('A relation has no "relationTo".'))
        for column, given in self.objects(("parthood",), "parent"):
            parents.append(self._relation(given, column, ("parent",)))
        values: Document = {}
        if relations or self.has("relations"):
            values |= {"parents": parents, "relations": others}
        elif self.has("parthood"):
            values["parents"] = parents
        if links or self.has("links", "related"):
            values["links"] = self._links(links)
        return values

    def _told_apart(self) -> tuple[list[_Found], list[_Found]]:
        """The links and the relations, by their shape, since either may stand under `related`."""
        links: list[_Found] = []
        relations: list[_Found] = []
        for column, given in self.objects(("links", "related"), "identifier"):
            is_relation = given.keys() & {*_RELATION_TO}
            (relations if is_relation else links).append((column, given))
        links += [(key, {key: self.feature[key]}) for key in _LINK_MEMBERS if key in self.feature]
        for column, given in self.objects(("relations",), "relationTo"):
            (links if _is_keyed_by_type(given) else relations).append((column, given))
        return links, relations

    def _relation(self, given: Json, column: str, end_keys: tuple[str, ...]) -> Document:
        uri = self.text(given, column, *end_keys)
        label = self.text(given, column, "parentLabel", "label")
        known = (*end_keys, *_RELATION_TYPE, "parentLabel", "label", "certainty")
        return filled(
            self.sourced(given, column, known)
            | {
                "uri": uri,
                "label": label if label != uri else "",
                "when": self.when(given.get("when"), column),
                "certainty": lenient.certainty(given.get("certainty"), column, self.remarks),
            }
        )

    def _links(self, links: list[_Found]) -> list[Document]:
        rows: dict[tuple[str, str], Document] = {}
        for column, found in links:
            for given in _typed_links(found):
                if not (row := self._link(given, column)):
                    continue
                first = rows.setdefault((row["type"], row["uri"]), row)
                if "extras" in row and first.setdefault("extras", row["extras"]) != row["extras"]:
                    self.remarks.set_aside(
                        column, given, say("A link is given twice, and differently.")
                    )
        return list(rows.values())

    def _link(self, given: Json, column: str) -> Document | None:
        uri, kind = self.text(given, column, *LINK_IDS), self.text(given, column, "type")
        if not lenient.mended_link(uri):
            reason = (
                say("{uri} is not a link.", uri=quoted(uri))
                if uri
                else say('A link has no "identifier".')
            )
            self.remarks.set_aside(column, given, reason)
            return None
        uri = lenient.link(uri, column, self.remarks)
        rest = lenient.others(given, ("type", *LINK_IDS))
        known = _LINK_TYPES.get(kind.rpartition(":")[2].replace("_", "").lower())
        if not known:
            fault = (
                say("{kind} is not a type of link.", kind=quoted(kind))
                if kind
                else say("A link has no type.")
            )
            self.remarks.warn(column, say("{fault} It is read as seeAlso.", fault=fault))
            rest |= filled({"sourceLabel": kind})
        return filled({"uri": uri, "type": known or "see_also", "extras": filled({MEMBERS: rest})})


def _is_keyed_by_type(given: Json) -> bool:
    """The draft writes a link as {"exact_match": uri}."""
    return given.keys() <= set(_LINK_MEMBERS)


def _typed_links(given: Json) -> Iterator[Json]:
    if not _is_keyed_by_type(given):
        yield given
        return
    for kind, uris in given.items():
        for uri in lenient.as_list(uris):
            if not lenient.is_blank(uri):
                yield {"type": kind, "identifier": uri}
