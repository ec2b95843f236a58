"""Approving terms, and merging one into another. Each is a changeset that can be undone."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from curation.ground.text import quoted
from curation.ground.wording import say, sentences
from curation.records.models import Changeset, Channel
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.term_changes import changing_terms
from curation.records.writing.apply import apply
from curation.records.writing.permissions import Right
from curation.records.writing.submission import Intent
from curation.services.quality.term_history import revise
from curation.services.quality.term_uses import Replacement

_MOST_NAMED = 5


class CannotMergeTerms(Exception):
    """Its message is for the editor."""


def may_approve(user: Any) -> bool:
    return bool(user.has_perm("vocabularies.change_term"))


def may_merge(user: Any) -> bool:
    return may_approve(user) and user.has_perms([Right.MERGE, "vocabularies.delete_term"])


def approve_terms(ids: Iterable[int], editor: User | None) -> Changeset | None:
    """None if all of them had been reviewed already."""
    with changing_terms():
        if not (terms := list(Term.objects.filter(pk__in=ids, reviewed=False))):
            return None
        named = ", ".join(quoted(term.label) for term in terms[:_MOST_NAMED])
        more = (
            say(" and {count:,} more", count=len(terms) - _MOST_NAMED)
            if terms[_MOST_NAMED:]
            else ""
        )
        comment = f"Approved the term{'s' * (len(terms) > 1)} {named}{more}"
        changeset = _changeset(Intent(channel=Channel.FORM, author=editor, comment=comment))
        for term in terms:
            revise(changeset, term, {"reviewed": True})
        return changeset


def merge_term(vocabulary: str, old: str, new: str, editor: User | None) -> Changeset:
    """Deletes the term `old`. Records use `new` in its place, and files that spell it find `new`.

    Raises CannotMergeTerms, and changes nothing, if any record would become invalid.
    """
    with changing_terms() as changed:
        terms = {term.key: term for term in Term.objects.filter(vocabulary=vocabulary)}
        if old == new or not {old, new} <= terms.keys():
            raise CannotMergeTerms(say("Choose another term of the same vocabulary."))
        term, target = terms.pop(old), terms[new]
        comment = f"Merged the term {quoted(term.label)} into {quoted(target.label)}"
        intent = Intent(channel=Channel.MERGE, author=editor, comment=comment)
        report = apply(Replacement(vocabulary, old, new).changes(), intent)
        if report.refused:
            raise CannotMergeTerms(sentences(*report.errors[:_MOST_NAMED]))
        changeset = Changeset.objects.filter(pk=report.changeset or 0).first() or _changeset(intent)
        above = _with_broader(target, terms)
        for other in terms.values():
            values = {"inverse": new} if other.inverse == old else {}
            if other.parent == old:
                values["parent"] = term.parent if other.key in above else new
            if values and revise(changeset, other, values):
                changed.append(other)
        revise(changeset, target, {"aliases": [*target.aliases, *new_aliases(term, target)]})
        revise(changeset, term, None)
        return changeset


def new_aliases(term: Term, target: Term) -> list[str]:
    """Each way in which a file may spell `term`, that does not lead to `target` yet."""
    spellings = [term.key, term.label, term.local_label, term.uri, term.language_tag, *term.aliases]
    known = {"", target.key, target.label, target.local_label, target.uri, *target.aliases}
    return [text for text in dict.fromkeys(spellings) if text not in known]


def _with_broader(term: Term, terms: dict[str, Term]) -> list[str]:
    keys = [term.key]
    while (parent := terms[keys[-1]].parent) in terms and parent not in keys:
        keys.append(parent)
    return keys


def _changeset(intent: Intent) -> Changeset:
    """For a decision that alters no record, so that `apply` makes none."""
    return Changeset.objects.create(
        time=timezone.now(), author=intent.author, channel=intent.channel, comment=intent.comment
    )
