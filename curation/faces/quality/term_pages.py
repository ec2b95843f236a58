"""The pages on which terms are reviewed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from rapidfuzz import fuzz, process

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.quality.overview import VIEW_TERMS
from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.services.quality import term_review
from curation.services.quality.models import TermRevision
from curation.services.quality.term_uses import in_words, users_of

PAGE_SIZE = 100
_RECENT_DECISIONS = 10
_LEAST_LIKENESS = 80


class Waiting(NamedTuple):
    term: Term
    uses: str
    alike: Term | None


class TargetForm(forms.Form):
    into = forms.ModelChoiceField(
        Term.objects.none(), to_field_name="key", label=say("Merge it into")
    )

    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data if "into" in data else None)
        field: Any = self.fields["into"]
        others = Term.objects.filter(vocabulary=term.vocabulary_id).exclude(pk=term.pk)
        field.queryset = others.order_by("label")
        field.label_from_instance = lambda t: str(t) if t.key == t.label else f"{t} [{t.key}]"


@permission_required(VIEW_TERMS, raise_exception=True)
def unreviewed_terms(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        given = request.POST.getlist("approve") or request.POST.getlist("selected")
        approve(request, [int(text) for text in given if text.isdecimal() and len(text) < 19])
        return redirect(request.get_full_path())
    terms = Term.objects.filter(reviewed=False).select_related("vocabulary")
    page = Paginator(terms.defer("vocabulary__shipped"), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    decisions = Changeset.objects.filter(pk__in=TermRevision.objects.values("changeset"))
    return render_page(
        request,
        "quality/terms.html",
        title=say("Unreviewed terms"),
        page=page,
        waiting=list(_waiting(page)),
        decisions=decisions.select_related("author")[:_RECENT_DECISIONS],
        may_approve=term_review.may_approve(request.user),
        may_merge=term_review.may_merge(request.user),
    )


def approve(request: Any, ids: Iterable[int]) -> None:
    require(term_review.may_approve(request.user))
    if changeset := term_review.approve_terms(ids, request.user):
        messages.success(
            request,
            say(
                "{comment}, as changeset {number}.", comment=changeset.comment, number=changeset.pk
            ),
        )
    else:
        messages.warning(
            request, say("Nothing was approved. Select terms that are still unreviewed.")
        )


def merge_term(request: Any, pk: int) -> HttpResponse:
    require(term_review.may_merge(request.user))
    term = get_object_or_404(Term, pk=pk)
    form = TargetForm(term, request.POST if request.method == "POST" else request.GET)
    target = form.cleaned_data["into"] if form.is_valid() else None
    if target and request.method == "POST":
        try:
            done = term_review.merge_term(term.vocabulary_id, term.key, target.key, request.user)
        except term_review.CannotMergeTerms as refusal:
            form.add_error("into", say("Nothing was merged. {refusal}", refusal=refusal))
        else:
            messages.success(
                request,
                say("{comment}, as changeset {number}.", comment=done.comment, number=done.pk),
            )
            return redirect("quality-terms")
    return render_page(
        request,
        "quality/merge_term.html",
        title=say("Merge the term “{term}”", term=term),
        term=term,
        form=form,
        target=target,
        uses=in_words(users_of(term.vocabulary_id, [term.key])[term.key]),
        aliases=term_review.new_aliases(term, target) if target else [],
    )


def _waiting(terms: Iterable[Term]) -> Iterator[Waiting]:
    for vocabulary, grouped in groupby(terms, lambda term: term.vocabulary_id):
        group = list(grouped)
        users = users_of(vocabulary, [term.key for term in group])
        settled = list(Term.objects.filter(vocabulary=vocabulary, reviewed=True, deprecated=False))
        spellings = {fold(text): t for t in settled for text in _spellings(t)}
        for term in group:
            best = process.extractOne(
                fold(term.label), list(spellings), scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS
            )
            yield Waiting(term, in_words(users[term.key]), spellings[best[0]] if best else None)


def _spellings(term: Term) -> Sequence[str]:
    return [text for text in (*term.aliases, term.local_label, term.label, term.key) if text]
