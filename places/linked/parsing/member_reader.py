"""What the members of a feature have in common: lists of objects, dates and citations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from curation.ground.wording import say
from curation.records.documents.shapes import Document
from places.linked.members import Json, filled
from places.linked.parsing import lenient
from places.linked.parsing.record_marks import mark_of
from places.linked.parsing.terms import TermFinder
from places.linked.parsing.when import read_when
from places.linked.reading.entries import Remarks
from places.when import When, unpublished
from works.fields import Cite, cite

_SOURCED = ("when", "citations", "citation", "record")


@dataclass
class MemberReader:
    """`column`, wherever it is asked for, is the member of the feature that a remark names."""

    feature: Json
    remarks: Remarks
    is_lpf: bool
    is_own: bool
    terms: TermFinder

    def has(self, *keys: str) -> bool:
        return any(key in self.feature for key in keys)

    def objects(self, keys: tuple[str, ...], main: str) -> Iterator[tuple[str, Json]]:
        """Each object listed under these keys, with its key. A bare text is its `main` member."""
        for key in keys:
            if key in self.feature:
                for found in lenient.objects(self.feature[key], main, key, self.remarks):
                    yield key, found

    def text(self, entry: Json, column: str, *keys: str) -> str:
        return lenient.first_text(entry, keys, column, self.remarks)

    def when(self, given: Any, column: str) -> When | None:
        when = read_when(given, column, self.remarks, is_lpf=self.is_lpf)
        return unpublished(when) if when and self.is_own else when

    def sourced(self, entry: Json, column: str, known: tuple[str, ...]) -> Document:
        """The citations and the unknown members of a name, a geometry or a relation."""
        holders = (entry, *lenient.as_list(entry.get("when")))
        sources = [source for holder in holders for source in self._citations(holder, column)]
        cites, sources = self.told_from_free_text(sources, column)
        values = lenient.cited(sources, column, self.remarks) | filled({"cites": cites})
        values["extras"] |= lenient.extras(entry, (*_SOURCED, *known))
        self.set_aside_foreign_record(entry, column)
        return values

    def told_from_free_text(self, sources: list[Any], column: str) -> tuple[list[Cite], list[Any]]:
        """The citations of works that we hold, and the rest."""
        cites, rest = [], []
        for given in sources:
            uri = lenient.text(given.get("work")) if self.is_own and isinstance(given, dict) else ""
            if key := self.terms.work(uri):
                parts = (self.text(given, column, name) for name in ("locator", "purpose", "link"))
                cites.append(cite(key, *parts))
            else:
                rest.append(given)
        return cites, rest

    def set_aside_citations(self, when: Any, column: str) -> None:
        """For the dates of a place or a type, which cannot cite a source."""
        for holder in lenient.as_list(when):
            if sources := list(self._citations(holder, column)):
                self.remarks.set_aside(column, sources, say("These dates cannot have citations."))

    def set_aside_foreign_record(self, entry: Json, column: str) -> None:
        if not mark_of(entry) and not lenient.is_blank(entry.get("record")):
            self.remarks.set_aside(
                column, entry["record"], say('This "record" is not a mark of ours.')
            )

    def _citations(self, holder: Any, column: str) -> Iterator[Json]:
        if not isinstance(holder, dict):
            return
        yield from lenient.objects(holder.get("citations"), "label", column, self.remarks)
        if not lenient.is_blank(one := holder.get("citation")):
            self.remarks.warn(column, say('"citation" is read as one of "citations".'))
            yield from lenient.objects(lenient.as_list(one), "label", column, self.remarks)
