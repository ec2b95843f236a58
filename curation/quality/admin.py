"""Approving and merging, from the list of all terms."""

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from curation.quality import term_pages, term_review
from curation.vocabularies.admin import TermAdmin
from curation.vocabularies.models import Term

admin.site.unregister(Term)


@admin.register(Term)
class ReviewingTermAdmin(TermAdmin):
    actions = ("approve_selected", "merge_selected")

    def has_merge_permission(self, request: HttpRequest) -> bool:
        return term_review.may_merge(request.user)

    @admin.action(description="Approve the selected terms", permissions=["change"])
    def approve_selected(self, request: HttpRequest, queryset: QuerySet) -> None:
        term_pages.approve(request, list(queryset.values_list("pk", flat=True)))

    @admin.action(description="Merge the selected term into another", permissions=["merge"])
    def merge_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse | None:
        if queryset.count() == 1:
            return redirect("quality-merge-term", queryset.get().pk)
        messages.error(request, "Select one term: the one that is to go.")
        return None
