"""Changing terms under a changeset, and changing them back when it is undone."""

from collections.abc import Iterator, Sequence
from typing import Any

from curation.ground.text import quoted
from curation.records.documents.changes import Change, Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Path
from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.term_changes import changing_terms
from curation.records.vocabularies.usage import describe_uses
from curation.records.writing.submission import Intent
from curation.services.quality.models import TermRevision

Fields = dict[str, Any]

_NAMES = [f.name for f in Term._meta.concrete_fields if f.name not in ("id", "vocabulary", "key")]


def fields_of(term: Term) -> Fields:
    return {name: getattr(term, name) for name in _NAMES}


def revise(changeset: Changeset, term: Term, values: Fields | None) -> bool:
    """Sets these values, or with None deletes the term. False if that alters nothing."""
    before = fields_of(term) if term.pk else None
    after = None if values is None else fields_of(term) | values
    if before == after:
        return False
    TermRevision.objects.create(
        changeset=changeset, vocabulary=term.vocabulary_id, key=term.key, before=before, after=after
    )
    if after is None:
        term.delete()
    else:
        for name, value in after.items():
            setattr(term, name, value)
        term.save()
    return True


class TermAdviser:
    """Has the preview of an undo mention the terms, which are no records and so are not listed."""

    def __init__(self, intent: Intent) -> None:
        self._undone = intent.undoes

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        return None

    def advice(self) -> Iterator[tuple[Change, Path, str]]:
        for revision in _newest_first(self._undone):
            fate = "is removed again" if revision.before is None else "is put back as it was"
            yield Change("term", revision.key, {}), (), f"The term {quoted(revision.key)} {fate}."


class TermRestorer:
    """Has an undo take back what the changeset did to terms. Later edits to them are kept."""

    def __init__(self, intent: Intent) -> None:
        self._undone = intent.undoes
        self._last_term = 0
        if self._undone:
            self._last_term = Term.objects.order_by("pk").values_list("pk", flat=True).last() or 0

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        return None

    def finished(self, changeset: Changeset) -> None:
        revisions = _newest_first(self._undone)
        if not revisions:
            return
        with changing_terms() as changed:
            for revision in revisions:
                if (term := self._reverse(revision, changeset)) and _shows(revision):
                    changed.append(term)

    def _reverse(self, revision: TermRevision, changeset: Changeset) -> Term | None:
        """The term, if it is there afterwards and was altered."""
        identity = {"vocabulary_id": revision.vocabulary, "key": revision.key}
        # For a deleted term that the records use again, this very undo has made a bare stand-in.
        Term.objects.filter(**identity, pk__gt=self._last_term).delete()
        term = Term.objects.filter(**identity).first()
        if revision.after is None:
            if term:
                return None
            term, values = Term(**identity), revision.before
        elif term is None:
            return None
        elif revision.before is None:
            if not describe_uses(term):
                revise(changeset, term, None)
            return None
        else:
            values = _taken_back(fields_of(term), revision.before, revision.after)
        return term if revise(changeset, term, values) else None


def _taken_back(now: Fields, before: Fields, after: Fields) -> Fields:
    values = {name: old for name, old in before.items() if name in now and now[name] == after[name]}
    kept = [a for a in now["aliases"] if a in before["aliases"] or a not in after["aliases"]]
    lost = [a for a in before["aliases"] if a not in after["aliases"] and a not in kept]
    return values | {"aliases": kept + lost}


def _shows(revision: TermRevision) -> bool:
    """Whether the published form of the term's records may depend on what was changed."""
    before, after = revision.before or {}, revision.after or {}
    return any(before.get(n) != after.get(n) for n in _NAMES if n not in ("reviewed", "aliases"))


def _newest_first(changeset: Changeset | None) -> list[TermRevision]:
    return (
        list(TermRevision.objects.filter(changeset=changeset).order_by("-pk")) if changeset else []
    )
