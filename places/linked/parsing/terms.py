"""The types, languages and periods of a file as terms of ours."""

import re
from collections.abc import Iterator
from functools import cached_property
from urllib.parse import unquote

from curation.ground.links import canonical_link
from curation.ground.text import fold, is_language_tag, unused_name
from curation.records.documents.shapes import Document
from curation.records.vocabularies.models import TERM_KEY_LENGTH
from curation.records.vocabularies.thesaurus import NewTerm, Thesaurus
from curation.services.publishing.uris import BASE, absolute
from places.linked.reading.identity import own_path
from places.linked.visible import PlaceTerms
from places.models import KINDS, LANGUAGES, PERIODS, TYPES
from places.when import When
from works.models import Work

_TERM_PATH = re.compile(r"/api/vocabularies/([^/]+)/([^/]+)/?")
_PLEIADES_TYPES = "pleiades.stoa.org/vocabularies/place-types"  # Our keys are those of Pleiades.


class TermFinder:
    """Finds a term by its link before its label, and makes an unreviewed one if there is none."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus, self.spelled = thesaurus, PlaceTerms(thesaurus)
        self._new: dict[tuple[str, str], NewTerm] = {}
        self._new_keys: dict[tuple[str, str], str] = {}

    def place_type(self, identifier: str, label: str) -> str:
        if key := self._own(TYPES, identifier, label):
            return key
        by_label = label and self.thesaurus.find(TYPES, label)
        if not identifier:
            return by_label or self._add(TYPES, label, label)
        link = canonical_link(identifier)
        stem, _, key = link.rpartition("/")
        if stem == _PLEIADES_TYPES and key in self.thesaurus.terms(TYPES):
            return key
        if keys := self._by_link[TYPES].get(link):
            labelled = [key for key in keys if self.thesaurus.label(TYPES, key) == label]
            return next(iter(labelled), by_label if by_label in keys else keys[0])
        return self._add(TYPES, label or identifier, label or identifier, identifier)

    def type_labels(self, key: str) -> list[str]:
        """What the type is called anyway. A term that was merged into it is among its aliases."""
        if term := self.thesaurus.terms(TYPES).get(key):
            return [term.label, *term.aliases]
        return [self._new[TYPES, key].label]

    def connection_kind(self, uri: str) -> str:
        """Unlike the other terms, one that we lack is not added."""
        return self._kinds.get(canonical_link(uri), "")

    def work(self, uri: str) -> str:
        """The key of the work that a URI of ours names, if we hold it."""
        route, _, key = own_path(uri)[1:].partition("/")
        return key if route == "works" and (key := unquote(key)) in self._works else ""

    @cached_property
    def _kinds(self) -> dict[str, str]:
        uris = {key: self.spelled.identifier(KINDS, key) for key in self.thesaurus.terms(KINDS)}
        return {canonical_link(absolute(u) if u[0] == BASE else u): key for key, u in uris.items()}

    @cached_property
    def _works(self) -> set[str]:
        return set(Work.objects.values_list("pk", flat=True))

    def language(self, tag: str) -> str:
        if not tag:
            return ""
        key = self._by_tag.get(tag.lower())
        if not key and not is_language_tag(tag):
            key = self.thesaurus.find(LANGUAGES, tag)
        return key or self._add(LANGUAGES, tag, tag)

    def dates(self, when: When | None, *, is_own: bool) -> Document:
        """The values `when` and `periods`: what our time periods imply is taken out of `when`."""
        keys, outside = [], []
        for period in (when or {}).get("periods", ()):
            uri = period.get("uri", "")
            key = self._own(PERIODS, uri, period.get("name", ""))
            if not key and is_own:
                key = next(iter(self._by_link[PERIODS].get(canonical_link(uri), ())), "")
            if key:
                keys.append(key)
            else:
                outside.append(period)
        if not when or not keys:
            return {"when": when, "periods": []}
        implied = (self.spelled.of_periods(tuple(keys)) or {})["timespans"]
        spans = when.get("timespans", [])
        if implied and spans[-len(implied) :] == implied:
            spans = spans[: -len(implied)]
        rest = {k: v for k, v in (when | {"timespans": spans, "periods": outside}).items() if v}
        return {"when": rest or None, "periods": list(dict.fromkeys(keys))}

    def needed_by(self, values: Document) -> tuple[NewTerm, ...]:
        return tuple(self._new[used] for used in _used(values) if used in self._new)

    def _own(self, vocabulary: str, uri: str, label: str) -> str:
        """The key of the term that a URI of ours names. One that we lack is made under that key."""
        match = _TERM_PATH.fullmatch(own_path(uri))
        if not match or match[1] != vocabulary:
            return ""
        key = unquote(match[2])
        terms = self.thesaurus.terms(vocabulary)
        if key in terms:
            return key
        if heir := next((term.key for term in terms.values() if key in term.aliases), ""):
            return heir
        new = NewTerm(vocabulary, NewTerm.called(vocabulary, key).key, (label or key)[:300])
        return self._new.setdefault((vocabulary, new.key), new).key

    def _add(self, vocabulary: str, name: str, label: str, uri: str = "") -> str:
        spelling = (vocabulary, canonical_link(uri) if uri else fold(name) or name)
        if spelling not in self._new_keys:
            stored = self.thesaurus.terms(vocabulary)
            wanted = NewTerm.called(vocabulary, name).key[: TERM_KEY_LENGTH - 8].strip()
            key = unused_name(wanted, lambda k: k in stored or (vocabulary, k) in self._new)
            self._new[vocabulary, key] = NewTerm(vocabulary, key, label[:300], uri)
            self._new_keys[spelling] = key
        return self._new_keys[spelling]

    @cached_property
    def _by_link(self) -> dict[str, dict[str, list[str]]]:
        """Several terms may share a link. The current and the plainest come first."""
        found: dict[str, dict[str, list[str]]] = {TYPES: {}, PERIODS: {}}
        for vocabulary, keys in found.items():
            terms = [term for term in self.thesaurus.terms(vocabulary).values() if term.uri]
            for term in sorted(terms, key=lambda t: (t.deprecated, not t.reviewed, len(t.key))):
                keys.setdefault(canonical_link(term.uri), []).append(term.key)
            for term in self.thesaurus.terms(vocabulary).values():
                for alias in term.aliases:
                    keys.setdefault(canonical_link(alias), [term.key])
        return found

    @cached_property
    def _by_tag(self) -> dict[str, str]:
        terms = self.thesaurus.terms(LANGUAGES).values()
        tagged = {alias.lower(): term.key for term in terms for alias in term.aliases}
        tagged |= {term.language_tag.lower(): term.key for term in terms if term.language_tag}
        return tagged | {term.key.lower(): term.key for term in terms if not term.language_tag}


def _used(values: Document) -> Iterator[tuple[str, str]]:
    yield LANGUAGES, values.get("language", "")
    yield from ((PERIODS, key) for key in values.get("periods", ()))
    yield from ((TYPES, key) for key in values.get("types", ()))
    yield from ((TYPES, row["type"]) for row in values.get("type_attestations", ()))
