from django.urls import path

from places.ogc import views

urlpatterns = [
    path("", views.Landing.as_view(), name="ogc"),
    path("api", views.Definition.as_view()),
    path("conformance", views.Conformance.as_view()),
    path("collections", views.Collections.as_view()),
    path("collections/<slug:layer>", views.Collection.as_view()),
    path("collections/<slug:layer>/items", views.Items.as_view()),
    path("collections/<slug:layer>/items/<path:key>", views.Item.as_view()),
]
