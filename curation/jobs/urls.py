from django.urls import path

from curation.jobs.api import views

urlpatterns = [
    path("api/imports/", views.ImportList.as_view(), name="api-imports"),
    path("api/imports/<int:id>/", views.ImportDetail.as_view(), name="api-import"),
    path("api/imports/<int:id>/confirm/", views.Confirmation.as_view(), name="api-import-confirm"),
    path("api/imports/<int:id>/cancel/", views.Cancellation.as_view(), name="api-import-cancel"),
    path(
        "api/imports/<int:id>/rejected/", views.RejectedRows.as_view(), name="api-import-rejected"
    ),
]
