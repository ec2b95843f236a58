from django.contrib import admin
from django.urls import include, path

from curation.operations.health import healthz

handler404 = "curation.public.not_found.not_found"

admin.autodiscover()

urlpatterns = [
    path("admin/", include("curation.editing.urls")),
    path("", include("curation.jobs.urls")),
    path("", include("curation.quality.urls")),
    path("admin/", admin.site.urls),
    path("api/", include("curation.publishing.api.urls")),
    path("api/", include("places.api")),
    path("api/", include("people.api")),
    path("api/", include("graffiti.api")),
    path("api/", include("curation.matching.reconciliation.urls")),
    path("healthz", healthz, name="healthz"),
    path("", include("curation.public.urls")),
    path("", include("places.pages")),
    path("", include("people.pages")),
    path("", include("graffiti.pages")),
]
