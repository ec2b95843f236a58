from django.urls import path

from curation.faces.search import views

urlpatterns = [
    path("", views.search, name="public-search"),
    path("map/dots", views.map_dots, name="public-map-dots"),
    path("map/records", views.map_records, name="public-map-records"),
]
