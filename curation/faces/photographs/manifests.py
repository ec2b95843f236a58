"""The IIIF manifest of a published record."""

import orjson
from django.http import Http404, HttpResponse, HttpResponseBase, HttpResponsePermanentRedirect
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from curation.faces.api.base import PublicView, with_etag
from curation.faces.api.lookup import Gone, Moved, public_listing
from curation.faces.api.routes import DETAIL, NOT_MODIFIED
from curation.faces.photographs.image_views import json_type
from curation.records.documents import store
from curation.records.documents.record_types import RecordType
from curation.services.photographs.iiif import PRESENTATION_CONTEXT, manifest, manifest_path
from curation.services.photographs.models import PHOTOGRAPHS
from curation.services.photographs.showing import shown
from curation.services.publishing.publishers import publisher


def manifest_route(own: RecordType) -> URLPattern:
    route = publisher(own.kind).route

    class ManifestView(PublicView):
        @extend_schema(
            operation_id=f"{route}_manifest",
            summary=f"The photographs of a {own.kind}, as a IIIF manifest",
            tags=[route],
            responses={
                **{
                    (200, media): {"type": "object"}
                    for media in ("application/ld+json", "application/json")
                },
                **{301: None, 304: NOT_MODIFIED, 404: DETAIL, 410: DETAIL},
            },
        )
        def get(self, request: Request, id: str) -> HttpResponseBase:
            try:
                listing = public_listing(own.kind, id)
            except Gone:
                return Response({"detail": f"This {own.kind} has been withdrawn."}, status=410)
            except Moved as moved:
                address = manifest_path(own.kind, moved.key)
                return HttpResponsePermanentRedirect(address, headers={"Cache-Control": "no-cache"})
            rows = store.current(own, [id])[id].document[PHOTOGRAPHS]
            if not (photographs := shown(rows, drafts=False)):
                raise Http404(f"This {own.kind} has no photograph.")
            body = orjson.dumps(manifest(listing, photographs))
            return with_etag(
                request, HttpResponse(body, json_type(request, PRESENTATION_CONTEXT)), body
            )

    return path(
        f"api/{route}/<path:id>/manifest/", ManifestView.as_view(), name=f"api-{route}-manifest"
    )
