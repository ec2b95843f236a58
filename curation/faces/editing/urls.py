from django.contrib import admin
from django.urls import path

from curation.faces.editing import autocomplete
from curation.faces.editing.geometry_view import read_geometry

for_staff = admin.site.admin_view

urlpatterns = [
    path("choose/terms/<slug:vocabulary>/", for_staff(autocomplete.terms), name="editing-terms"),
    path("choose/records/<slug:kind>/", for_staff(autocomplete.records), name="editing-records"),
    path("read-geometry/", for_staff(read_geometry), name="editing-geometry"),
]
