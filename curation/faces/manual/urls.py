from django.contrib import admin
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.urls import path

from curation.faces.editing.admin_pages import render_page
from curation.faces.manual import pages


def manual(request: HttpRequest, name: str = pages.FRONT) -> HttpResponseBase:
    if not (file := pages.files().get(name)):
        raise Http404
    if file.suffix == ".png":
        return FileResponse(file.open("rb"))
    return render_page(request, "manual/page.html", page=pages.rendered(file))


urlpatterns = [
    path("admin/manual/", admin.site.admin_view(manual), name="manual"),
    path("admin/manual/<path:name>", admin.site.admin_view(manual)),
]
