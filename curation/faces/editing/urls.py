from django.contrib import admin
from django.urls import path

from curation.faces.editing import autocomplete
from curation.faces.editing.geometry_view import read_geometry
from curation.faces.editing.surroundings import surroundings

for_staff = admin.site.admin_view

urlpatterns = [
    path("choose/terms/<slug:vocabulary>/", for_staff(autocomplete.terms), name="editing-terms"),
    path("choose/records/<slug:kind>/", for_staff(autocomplete.records), name="editing-records"),
    path("read-geometry/", for_staff(read_geometry), name="editing-geometry"),
    path("surroundings/", for_staff(surroundings), name="editing-surroundings"),
]
