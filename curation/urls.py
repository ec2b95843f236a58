from django.contrib import admin
from django.urls import include, path

from curation.operations.health import healthz

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/", include("curation.publishing.api.urls")),
    path("api/", include("places.api")),
    path("healthz", healthz, name="healthz"),
]
