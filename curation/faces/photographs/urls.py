from django.contrib import admin
from django.urls import path, re_path

from curation.faces.photographs import editor_views, image_views
from curation.faces.photographs.manifests import manifest_route
from curation.services.photographs.models import DIGEST, photographed_types

for_staff = admin.site.admin_view
_IMAGE = f"^iiif/(?P<digest>{DIGEST})"
_PARAMETERS = "".join(f"/(?P<{name}>[^/]+)" for name in ("region", "size", "rotation", "file"))

urlpatterns = [
    re_path(f"{_IMAGE}/?$", image_views.base_uri),
    re_path(rf"{_IMAGE}/info\.json$", image_views.information),
    re_path(f"{_IMAGE}{_PARAMETERS}$", image_views.picture),
    *map(manifest_route, photographed_types()),
    path("admin/photographs/upload/", for_staff(editor_views.upload), name="photographs-upload"),
    path("admin/photographs/find/", for_staff(editor_views.find), name="photographs-find"),
    re_path(
        f"^admin/photographs/(?P<digest>{DIGEST})/$",
        for_staff(editor_views.original),
        name="photographs-original",
    ),
]
