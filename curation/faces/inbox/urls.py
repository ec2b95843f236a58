from django.contrib import admin
from django.urls import path

from curation.faces.inbox import views

for_staff = admin.site.admin_view

urlpatterns = [
    path("admin/inbox/", for_staff(views.inbox), name="inbox"),
    path("admin/watch/<slug:kind>/<path:key>/", for_staff(views.set_watching), name="watch"),
]
