"""How a text is read as a date."""

from typing import Any

from django.conf import settings
from django.utils.translation import override
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from curation.faces.api.base import PublicView
from curation.ground.dates import LONGEST_DATE, DateError
from curation.ground.dates.notations import NOTATIONS
from curation.ground.wording import translated

_TEXT, _BOUND, _FLAG = {"type": "string"}, {"type": "string", "nullable": True}, {"type": "boolean"}
_MEMBERS = {
    "text": _TEXT,
    "earliest": _BOUND,
    "latest": _BOUND,
    "approximate": _FLAG,
    "uncertain": _FLAG,
    "edtf": _BOUND,
    "reading": _TEXT,
}


class DateReading(PublicView):
    @extend_schema(
        operation_id="dates_read",
        summary="How a text is read as a date",
        parameters=[
            OpenApiParameter(
                "text", required=True, description=f"A date, of {LONGEST_DATE} characters at most."
            ),
            OpenApiParameter("notation", enum=list(NOTATIONS), description="Default: date."),
            OpenApiParameter(
                "language", description="Of the reading or the error. Default: English."
            ),
        ],
        responses={
            200: {"type": "object", "required": list(_MEMBERS), "properties": _MEMBERS},
            400: {"type": "object"},
        },
    )
    def get(self, request: Request) -> Response:
        asked: Any = request.query_params
        if "text" not in asked:
            raise ValidationError({"text": ["Give the date to read."]})
        if not (read := NOTATIONS.get(asked.get("notation", "date"))):
            raise ValidationError({"notation": [f"Use one of {', '.join(NOTATIONS)}."]})
        wanted = asked.get("language")
        with override(wanted if wanted in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE):
            try:
                date, reading = read(asked["text"])
            except DateError as error:
                raise ValidationError({"text": [translated(error)]}) from None
            reading = translated(reading)
        bounds = {name: getattr(date, name) for name in _MEMBERS}
        return Response(bounds | {"text": asked["text"], "reading": reading})
