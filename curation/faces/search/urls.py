from django.contrib import admin
from django.urls import path

from curation.faces.search import admin_views, views
from curation.faces.search.api import RankedSearch

for_staff = admin.site.admin_view

urlpatterns = [
    path("", views.search, name="public-search"),
    path("map/dots", views.map_dots, name="public-map-dots"),
    path("map/records", views.map_records, name="public-map-records"),
    path("suggestions", views.suggestions, name="public-suggestions"),
    path("api/search/", RankedSearch.as_view(), name="api-search"),
    path("admin/search/", for_staff(admin_views.search), name="staff-search"),
    path("admin/search/suggestions/", for_staff(admin_views.suggestions), name="staff-suggestions"),
]
