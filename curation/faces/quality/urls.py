from django.contrib import admin
from django.urls import path

from curation.faces.quality import overview, term_pages

for_staff = admin.site.admin_view

urlpatterns = [
    path("admin/quality/", for_staff(overview.overview), name="quality"),
    path("admin/quality/terms/", for_staff(term_pages.unreviewed_terms), name="quality-terms"),
    path(
        "admin/quality/terms/<int:pk>/merge/",
        for_staff(term_pages.merge_term),
        name="quality-merge-term",
    ),
]
