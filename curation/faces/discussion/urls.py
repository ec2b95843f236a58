from django.contrib import admin
from django.urls import path

from curation.faces.discussion.suggestions import suggestion
from curation.faces.discussion.threads import discussion

for_staff = admin.site.admin_view

urlpatterns = [
    path("admin/threads/<slug:kind>/<path:key>/", for_staff(discussion), name="discussion"),
    path("suggest/<slug:kind>/<path:key>", suggestion, name="suggestion"),
]
