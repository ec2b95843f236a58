"""Jobs and API tokens in the admin. Each is private to its owner and the administrator."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import ReadOnlyAdmin, badge, render_page
from curation.faces.jobs import tokens
from curation.faces.jobs.columns_page import columns_page
from curation.faces.jobs.downloads import download
from curation.faces.jobs.job_page import JobPage, progress_of
from curation.faces.jobs.upload_page import blank_template, upload_page
from curation.ground.wording import named, say, say_counted, series
from curation.records.writing.permissions import may_import
from curation.services.jobs import recovery
from curation.services.jobs.base import kind_labels
from curation.services.jobs.imports import ImportKind
from curation.services.jobs.lifecycle import visible_jobs
from curation.services.jobs.models import Job, Token


class KindFilter(admin.SimpleListFilter):
    title, parameter_name = _("kind"), "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return sorted(kind_labels().items(), key=lambda pair: pair[1])

    def queryset(self, request: HttpRequest, queryset: QuerySet[Job]) -> QuerySet[Job]:
        return queryset.filter(kind=self.value()) if self.value() in kind_labels() else queryset


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    list_display = ("shown_title", "status", "result", "owner", "created")
    list_filter = ("state", KindFilter)
    list_select_related = ("owner",)
    search_fields = ("title", "comment")
    show_facets = admin.ShowFacets.NEVER
    actions = None

    def has_module_permission(self, request: HttpRequest) -> bool:
        return bool(request.user.is_staff)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(request.user.is_staff)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Job]:
        return visible_jobs(request.user).defer("parameters", "answers")

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("", view(self.changelist_view), name="jobs_job_changelist"),
            path("upload/", view(upload_page), name="jobs_job_upload"),
            path("templates/<name>.<file_type>", view(blank_template), name="jobs_job_template"),
            path("<int:pk>/", view(self.page), name="jobs_job_change"),
            path("<int:pk>/columns/", view(self.columns), name="jobs_job_columns"),
            path("<int:pk>/progress/", view(self.progress), name="jobs_job_progress"),
            path("<int:pk>/files/<int:file>/", view(self.file), name="jobs_job_file"),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        context = {"may_import": may_import(request.user)}
        return super().changelist_view(request, context)

    def page(self, request: HttpRequest, pk: int) -> HttpResponse:
        return JobPage(request, get_object_or_404(visible_jobs(request.user), pk=pk)).respond()

    def columns(self, request: HttpRequest, pk: int) -> HttpResponse:
        imports = visible_jobs(request.user).filter(kind=ImportKind.name)
        return columns_page(request, get_object_or_404(imports, pk=pk))

    def progress(self, request: HttpRequest, pk: int) -> HttpResponse:
        job = get_object_or_404(self.get_queryset(request), pk=pk)
        recovery.look_in_on(job)
        return JsonResponse(progress_of(job))

    def file(self, request: HttpRequest, pk: int, file: int) -> HttpResponseBase:
        job = get_object_or_404(self.get_queryset(request), pk=pk)
        return download(get_object_or_404(job.files, pk=file))

    @admin.display(description=_("title"), ordering="title")
    def shown_title(self, job: Job) -> str:
        return str(job)

    @admin.display(description=_("status"), ordering="state")
    def status(self, job: Job) -> str:
        return badge(job.verdict)

    @admin.display(description=_("result"))
    def result(self, job: Job) -> str:
        names = ("created", "updated", "unchanged", "skipped", "errors", "conflicts")
        counts = job.summary if job.verdict == job.summary.get("status") else {}
        return series(
            ", ",
            (
                say("{what}: {count:,}", what=named(n), count=counts[n])
                for n in names
                if counts.get(n)
            ),
        )


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin):
    list_display = ("name", "owner", "created", "last_used", "revoked")
    list_select_related = ("owner",)
    fields = ("name",)
    actions = ("revoke",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        user: Any = request.user
        return Token.objects.all() if user.is_superuser else user.tokens.all()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **more: Any
    ) -> Any:
        context.update(show_save_and_add_another=False, show_save_and_continue=False)
        return super().render_change_form(request, context, *args, **more)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            obj.save(update_fields=["name"])
        else:
            obj.owner = request.user
            obj.secret = tokens.issue(obj)

    def response_add(
        self, request: HttpRequest, obj: Any, post_url_continue: str | None = None
    ) -> HttpResponse:
        # In the response itself: a message would put the secret in a cookie or the session.
        title = say("API token: {name}", name=obj.name)
        return render_page(
            request, "jobs/token.html", title=title, opts=self.opts, secret=obj.secret
        )

    @admin.action(description=_("Revoke selected tokens"), permissions=["change"])
    def revoke(self, request: HttpRequest, queryset: QuerySet[Token]) -> None:
        count = queryset.filter(revoked=None).update(revoked=timezone.now())
        self.message_user(
            request, say_counted("Revoked {count} token.", "Revoked {count} tokens.", count)
        )
