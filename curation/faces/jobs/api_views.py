from collections.abc import Iterator
from itertools import chain
from typing import Any

import orjson
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import APIException, NotFound, ValidationError
from rest_framework.pagination import CursorPagination
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from curation.faces.api.base import AlwaysJson
from curation.faces.jobs import api_schema
from curation.faces.jobs.downloads import download
from curation.faces.jobs.forms import UploadForm
from curation.faces.jobs.tokens import USE_TOKENS, TokenAuthentication
from curation.ground.text import quoted, suggestion
from curation.records.writing.permissions import may_import
from curation.records.writing.report import Outcome
from curation.services.files import clean_text
from curation.services.jobs import lifecycle, recovery
from curation.services.jobs.imports import ImportKind
from curation.services.jobs.models import Job, State, StoredFile
from curation.services.jobs.reports import load_report

_TAGS = ["imports"]
_DENIALS = {401: api_schema.REFUSAL, 403: api_schema.REFUSAL, 404: api_schema.REFUSAL}


class WrongState(APIException):
    status_code = 409


class MayUseTokens(BasePermission):
    message = "The owner of this token may not import. Ask the administrator."

    def has_permission(self, request: Request, view: APIView) -> bool:
        return request.user.has_perm(USE_TOKENS) and may_import(request.user)


class NewestFirst(CursorPagination):
    ordering = "-id"
    page_size = 50


class ApiUploadForm(UploadForm):
    dry_run = forms.BooleanField(required=False)


class ImportView(APIView):
    authentication_classes = (TokenAuthentication,)
    permission_classes = (MayUseTokens,)
    parser_classes = (MultiPartParser,)
    content_negotiation_class = AlwaysJson

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    def imports(self) -> QuerySet[Job]:
        return lifecycle.visible_jobs(self.request.user).filter(kind=ImportKind.name)

    def head(self, job: Job) -> dict[str, Any]:
        absolute = self.request.build_absolute_uri
        rejected = absolute(reverse("api-import-rejected", args=[job.pk]))
        has_rejected = any(file.role == StoredFile.Role.REJECTED for file in job.files.all())
        confirm = absolute(reverse("api-import-confirm", args=[job.pk]))
        may_confirm = job.verdict == Outcome.PREVIEWED
        progress = {"stage": job.stage, "done": job.done, "total": job.total}
        return {
            "id": job.pk,
            "url": absolute(reverse("api-import", args=[job.pk])),
            "page": absolute(job.get_absolute_url()),
            "title": job.title,
            "started": job.created.isoformat(),
            "state": job.state,
            "progress": progress if job.state == State.RUNNING else None,
            "message": job.message,
            "confirm": f"{confirm}?preview={job.fingerprint}" if may_confirm else None,
            "rejected_rows": rejected if has_rejected else None,
        }

    def whole(self, job: Job, status: int = 200) -> HttpResponseBase:
        head = self.head(job)
        has_report = job.state in (State.PREVIEWED, State.DONE)
        report: Iterator[bytes] = load_report(job).json_chunks() if has_report else iter([b"null"])
        return StreamingHttpResponse(
            chain([orjson.dumps(head)[:-1], b',"report":'], report, [b"}"]),
            content_type="application/json",
            status=status,
            headers={"Location": head["url"]} if status != 200 else {},
        )


class ImportList(ImportView):
    @extend_schema(
        operation_id="imports_list",
        summary="Your imports, newest first",
        tags=_TAGS,
        parameters=[OpenApiParameter("cursor", str)],
        responses={200: api_schema.IMPORTS, **_DENIALS},
    )
    def get(self, request: Request) -> Response:
        paginator = NewestFirst()
        try:
            page = paginator.paginate_queryset(self.imports().prefetch_related("files"), request)
        except ValueError:
            raise NotFound("Invalid cursor") from None
        return paginator.get_paginated_response([self.head(job) for job in page or ()])

    @extend_schema(
        summary="Import files",
        description="201 if the job has already ended: see `report.status`. 202 if it has gone to "
        "a worker: ask its `url` until `state` is neither `waiting` nor `running`.",
        tags=_TAGS,
        request={"multipart/form-data": api_schema.UPLOAD},
        responses={
            201: api_schema.IMPORT,
            202: api_schema.IMPORT,
            400: api_schema.INVALID,
            413: api_schema.REFUSAL,
            415: api_schema.REFUSAL,
            **_DENIALS,
        },
    )
    def post(self, request: Request) -> HttpResponseBase:
        form = ApiUploadForm(_parameters(request), request.FILES)
        if not form.is_valid():
            raise ValidationError({name: list(map(str, form.errors[name])) for name in form.errors})
        job = form.start(request.user, preview=form.cleaned_data["dry_run"])
        return self.whole(job, 202 if job.is_active else 201)


class ImportDetail(ImportView):
    @extend_schema(
        summary="An import's progress and report",
        tags=_TAGS,
        responses={200: api_schema.IMPORT, **_DENIALS},
    )
    def get(self, request: Request, id: int) -> HttpResponseBase:
        job = get_object_or_404(self.imports(), pk=id)
        recovery.look_in_on(job)
        return self.whole(job)


class Confirmation(ImportView):
    @extend_schema(
        summary="Apply what a dry run previewed",
        description="If it would now do something else, nothing is applied, and the import is "
        "`previewed` again, with a `message`.",
        tags=_TAGS,
        request=None,
        parameters=[OpenApiParameter("preview", required=True, description="From `confirm`.")],
        responses={
            200: api_schema.IMPORT,
            202: api_schema.IMPORT,
            400: api_schema.INVALID,
            409: api_schema.REFUSAL,
            **_DENIALS,
        },
    )
    def post(self, request: Request, id: int) -> HttpResponseBase:
        job = get_object_or_404(self.imports(), pk=id, owner=request.user)
        if not lifecycle.confirm(job, clean_text(request.query_params.get("preview", ""))):
            raise WrongState(
                f"This import is {job.verdict}. To apply a preview, use its own `confirm` address."
            )
        return self.whole(job, 202 if job.is_active else 200)


class Cancellation(ImportView):
    @extend_schema(
        summary="Cancel an import, so that it changes nothing",
        tags=_TAGS,
        request=None,
        responses={200: api_schema.IMPORT, 409: api_schema.REFUSAL, **_DENIALS},
    )
    def post(self, request: Request, id: int) -> HttpResponseBase:
        job = get_object_or_404(self.imports(), pk=id)
        if not lifecycle.cancel(job):
            raise WrongState(f"This import has already ended: it is {job.verdict}.")
        return self.whole(job)


class RejectedRows(ImportView):
    @extend_schema(
        summary="The rejected rows, each with its reason",
        tags=_TAGS,
        responses={
            (200, "text/csv", "application/json", "application/zip"): api_schema.FILE,
            **_DENIALS,
        },
    )
    def get(self, request: Request, id: int) -> HttpResponseBase:
        job = get_object_or_404(self.imports(), pk=id)
        return download(get_object_or_404(job.files, role=StoredFile.Role.REJECTED))


def _parameters(request: Request) -> Any:
    """From the body and the query. Strictly: a `dry_run` that we misread would change records."""
    given, fields = request.query_params.copy(), ApiUploadForm.base_fields
    given.update(request.data)
    for name in list(given):
        if name not in fields:
            message = f"There is no such parameter.{suggestion(name, fields)}"
            raise ValidationError({name: [message]})
        if name != "file" and name in request.FILES:
            raise ValidationError({name: ["This takes text, not a file."]})
        if isinstance(fields[name], forms.BooleanField):
            if (text := str(given[name]).lower()) not in api_schema.FLAGS:
                raise ValidationError({name: [f"{quoted(text)} is neither true nor false."]})
            given[name] = api_schema.FLAGS[text]
    return given
