"""Vocabularies and their terms in the admin."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import ReadOnlyAdmin
from curation.faces.editing.menu import Link, register_link
from curation.faces.quality import term_pages
from curation.faces.quality.overview import may_see_quality
from curation.ground.database.locks import lock_out_writers
from curation.ground.wording import say, series
from curation.records.vocabularies.models import Term, Vocabulary
from curation.records.vocabularies.term_changes import changing_terms
from curation.records.vocabularies.usage import describe_uses
from curation.services.quality import term_review

register_link(Link(say("Data quality"), "quality", may_see_quality))


@admin.register(Vocabulary)
class VocabularyAdmin(ReadOnlyAdmin):
    """Read-only: each vocabulary belongs to a field of some record."""

    list_display = ("terms", "key")
    list_display_links = None

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return Vocabulary.objects.defer("shipped").annotate(size=Count("terms")).order_by("label")

    @admin.display(description=_("vocabulary"), ordering="label")
    def terms(self, vocabulary: Any) -> str:
        return format_html(
            '<a href="{}?vocabulary__key__exact={}">{}</a> <span class="badge">{}</span>',
            reverse("admin:vocabularies_term_changelist"),
            vocabulary.key,
            vocabulary.label,
            vocabulary.size,
        )


class TermForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        data, term = self.cleaned_data, self.instance
        vocabulary = term.vocabulary_id or data.get("vocabulary")
        key = term.key or data.get("key")
        parents = dict(Term.objects.filter(vocabulary=vocabulary).values_list("key", "parent"))
        for name in ("parent", "inverse"):
            if data.get(name) and data[name] not in (*parents, key):
                self.add_error(name, say("No term of this vocabulary has this key."))
        above = [data.get("parent")]
        while above[-1] and above[-1] != key and len(above) <= len(parents):
            above.append(parents.get(above[-1]))
        if key and above[-1] == key:
            self.add_error("parent", say("A term cannot lie beneath itself."))


@admin.register(Term)
class TermAdmin(admin.ModelAdmin):
    form = TermForm
    actions = ("approve_selected", "merge_selected")
    list_display = ("key", "label", "local_label", "vocabulary", "start", "end", "reviewed")
    list_filter = ("reviewed", "deprecated", "vocabulary")
    list_select_related = ("vocabulary",)
    search_fields = ("key", "label", "local_label", "aliases")
    fieldsets = (
        (
            None,
            {"fields": ("vocabulary", "key", "label", "local_label", "aliases", "parent", "uri")},
        ),
        (
            _("Periods, languages and relationships"),
            {"fields": (("start", "end"), "language_tag", "inverse")},
        ),
        (_("Use"), {"fields": ("reviewed", "deprecated", "uses")}),
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).defer("vocabulary__shipped")

    def get_readonly_fields(self, request: HttpRequest, obj: Term | None = None) -> tuple[str, ...]:
        return ("vocabulary", "key", "uses") if obj else ("uses",)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "uri":
            kwargs["widget"] = forms.TextInput({"class": "vTextField"})
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    @admin.display(description=_("used by"))
    def uses(self, term: Term) -> str:
        return series(", ", describe_uses(term) if term.pk else ()) or say("nothing")

    def save_model(self, request: HttpRequest, obj: Term, form: forms.Form, change: bool) -> None:
        with changing_terms() as changed:
            obj.save()
            if change and set(form.changed_data) - {"reviewed", "deprecated", "aliases"}:
                changed.append(obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        if request.method == "POST":
            # Held until the deletion commits, so that nobody begins to use the term meanwhile.
            lock_out_writers()
        listed, counts, missing_permissions, _ = super().get_deleted_objects(objs, request)
        in_use = [
            say("{term}: used by {uses}", term=term, uses=", ".join(uses))
            for term in objs
            if (uses := describe_uses(term))
        ]
        return listed, counts, missing_permissions, in_use

    @transaction.atomic
    def response_action(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().response_action(request, *args, **kwargs)

    def has_merge_permission(self, request: HttpRequest) -> bool:
        return term_review.may_merge(request.user)

    @admin.action(description=_("Approve the selected terms"), permissions=["change"])
    def approve_selected(self, request: HttpRequest, queryset: QuerySet) -> None:
        term_pages.approve(request, list(queryset.values_list("pk", flat=True)))

    @admin.action(description=_("Merge the selected term into another"), permissions=["merge"])
    def merge_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse | None:
        if queryset.count() == 1:
            return redirect("quality-merge-term", queryset.get().pk)
        messages.error(request, say("Select one term: the one that is to go."))
        return None
