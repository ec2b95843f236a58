"""Included under "api/"."""

from django.urls import path, re_path
from drf_spectacular.utils import extend_schema

from curation.faces.reconciliation import views


@extend_schema(exclude=True)
class _WithoutSlash(views.ServiceView):
    """The address as people type it, without its slash: a POST cannot be redirected."""


urlpatterns = [
    path("reconcile/", views.ServiceView.as_view(), name="reconcile"),
    path("reconcile", _WithoutSlash.as_view()),
    re_path(r"^reconcile/suggest/(?P<what>entity|property|type)/$", views.SuggestView.as_view()),
    path("reconcile/properties/", views.PropertiesView.as_view()),
    path("reconcile/preview/", views.PreviewView.as_view()),
]
