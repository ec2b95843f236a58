"""The list, detail, dump and history routes of one record type."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, ClassVar

import orjson
from django import forms
from django.db.models import Max, QuerySet
from django.http import (
    Http404,
    HttpResponseBase,
    HttpResponsePermanentRedirect,
    StreamingHttpResponse,
)
from django.middleware.gzip import GZipMiddleware
from drf_spectacular.openapi import AutoSchema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from curation.faces.api.base import PublicView, json_response, json_type, with_etag
from curation.faces.api.filters import FilterBackend, TimeField
from curation.faces.api.lookup import Gone, Moved, public_listing
from curation.faces.api.pagination import KeyPagination
from curation.ground.database import sql
from curation.services.publishing import queries
from curation.services.publishing.collections import collection_chunks, entry_document
from curation.services.publishing.dialects import Dialect, dialects_of
from curation.services.publishing.models import Listing, PublishedChange
from curation.services.publishing.publishers import Bundle, Publisher, Viewpoint, publisher
from curation.services.publishing.uris import absolute, path_segment
from curation.services.publishing.versions import published_versions


class PageSchema(AutoSchema):
    def _is_list_view(self, serializer: Any = None) -> bool:
        return False  # A page is one object, which would otherwise be described as a list of them.


class ListingViewSet(PublicView, GenericViewSet):
    """Sends the stored JSON as it is. A subclass names its `kind` and its `filterset_class`."""

    kind: ClassVar[str]
    other_formats: ClassVar[tuple[str, ...]] = ()
    """Those that are not JSON, in which a subclass's `retrieve` sends one record."""
    queryset = Listing.objects.none()
    filter_backends = (FilterBackend,)
    schema = PageSchema()
    lookup_field = "id"

    @property
    def publisher(self) -> Publisher:
        return publisher(self.kind)

    def get_queryset(self) -> QuerySet[Listing]:
        return queries.published(self.kind)

    def list(self, request: Request) -> HttpResponseBase:
        dialect, paginator = self.dialect(), KeyPagination()
        listings = self.filter_queryset(self.get_queryset()).values("key", "json")
        page = paginator.paginate_queryset(listings, request) or []
        links = {"next": paginator.get_next_link(), "previous": paginator.get_previous_link()}
        entries = dialect.entries([(row["key"], row["json"]) for row in page])
        chunks = collection_chunks(dialect.collection_head() | links, dialect.list_key, entries)
        return json_response(request, b"".join(chunks))

    def retrieve(self, request: Request, id: str) -> HttpResponseBase:
        dialect, at = self.dialect(), self.parameter("at", TimeField(required=False))
        listing = public_listing(self.kind, id)
        [entry] = (
            self._as_it_stood(dialect, id, at) if at else dialect.entries([(id, listing.json)])
        )
        return json_response(request, entry_document(dialect.entry_head(), entry))

    def versions(self, request: Request, id: str) -> HttpResponseBase:
        public_listing(self.kind, id)
        found = published_versions(self.publisher.record_type, id)
        body = {"@id": self.publisher.uri(id), "results": [v._asdict() for v in found]}
        return json_response(request, orjson.dumps(body, option=orjson.OPT_UTC_Z))

    def dump(self, request: Request) -> HttpResponseBase:
        dialect, listings = self.dialect(), self.filter_queryset(self.get_queryset())

        def chunks() -> Iterator[bytes]:
            with sql.snapshot(), dialect.dump(listings) as entries:
                yield from collection_chunks(dialect.collection_head(), dialect.list_key, entries)

        state = (absolute(request.get_full_path()), PublishedChange.objects.aggregate(Max("id")))
        streamed = StreamingHttpResponse(chunks(), content_type=json_type(request))
        response = with_etag(request, streamed, repr(state).encode())
        return GZipMiddleware(lambda _: response)(request)  # type: ignore[return-value]

    def dialect(self) -> Dialect:
        known = dialects_of(self.kind)
        choices = [(name, name) for name in known]
        name = self.parameter("format", forms.ChoiceField(choices=choices, required=False))
        return known[name] if name else next(iter(known.values()))

    def parameter(self, name: str, field: forms.Field) -> Any:
        try:
            return field.clean(self.request.query_params.get(name, ""))
        except forms.ValidationError as error:
            raise ValidationError({name: error.messages}) from None

    def handle_exception(self, exc: Exception) -> Any:
        if isinstance(exc, Gone):
            return Response({"detail": f"This {self.kind} has been withdrawn."}, status=410)
        if isinstance(exc, Moved):
            tail = "versions/" if self.action == "versions" else ""
            query = self.request.query_params.urlencode()
            path = f"/api/{self.publisher.route}/{path_segment(exc.key)}/{tail}"
            # A merge can be undone, and browsers would otherwise keep a 301 for ever.
            fresh = {"Cache-Control": "no-cache"}
            return HttpResponsePermanentRedirect(path + (query and f"?{query}"), headers=fresh)
        return super().handle_exception(exc)

    def _as_it_stood(self, dialect: Dialect, key: str, at: datetime) -> Iterable[bytes]:
        viewpoint = Viewpoint(at=at)
        return map(orjson.dumps, dialect.render([self.bundle(key, viewpoint)], viewpoint))

    def bundle(self, key: str, viewpoint: Viewpoint) -> Bundle:
        bundles = viewpoint.bundles(self.publisher.record_type, [key])
        if not viewpoint.visible(bundle.root for bundle in bundles):
            raise Http404(f"This {self.kind} was not published at that time.")
        return bundles[0]
