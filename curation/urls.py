from django.contrib import admin
from django.urls import include, path

from curation.faces.serving import languages
from curation.faces.serving.health import healthz

handler400 = "curation.faces.serving.refusals.bad_request"
handler404 = "curation.faces.public.not_found.not_found"

admin.autodiscover()

urlpatterns = [
    path("admin/", include("curation.faces.editing.urls")),
    path("", include("curation.faces.jobs.urls")),
    path("", include("curation.faces.manual.urls")),
    path("", include("curation.faces.quality.urls")),
    path("", include("curation.faces.photographs.urls")),
    path("", include("curation.faces.accounts.urls")),
    path("", include("curation.faces.discussion.urls")),
    path("", include("curation.faces.inbox.urls")),
    path("", include("curation.faces.search.urls")),
    path("admin/", admin.site.urls),
    path("api/", include("curation.faces.api.urls")),
    path("api/", include("places.api")),
    path("api/", include("people.api")),
    path("api/", include("graffiti.api")),
    path("api/", include("works.api")),
    path("api/", include("curation.faces.reconciliation.urls")),
    path("language/<slug:code>/", languages.switch, name="language"),
    path("language/<slug:code>/words.js", languages.catalogue, name="language-words"),
    path("healthz", healthz, name="healthz"),
    path("", include("curation.faces.public.urls")),
    path("", include("places.pages")),
    path("", include("people.pages")),
    path("", include("graffiti.pages")),
    path("", include("works.pages")),
]
