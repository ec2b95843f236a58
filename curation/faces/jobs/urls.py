from django.urls import path

from curation.faces.jobs import api_views

urlpatterns = [
    path("api/imports/", api_views.ImportList.as_view(), name="api-imports"),
    path("api/imports/<int:id>/", api_views.ImportDetail.as_view(), name="api-import"),
    path(
        "api/imports/<int:id>/confirm/", api_views.Confirmation.as_view(), name="api-import-confirm"
    ),
    path(
        "api/imports/<int:id>/cancel/", api_views.Cancellation.as_view(), name="api-import-cancel"
    ),
    path(
        "api/imports/<int:id>/rejected/",
        api_views.RejectedRows.as_view(),
        name="api-import-rejected",
    ),
]
