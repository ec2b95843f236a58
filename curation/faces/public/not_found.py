from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.views.defaults import page_not_found

from curation.ground.wording import say


def not_found(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    """The API's clients expect JSON, and an editor is told the reason that the view gave."""
    reason = next((text for text in exception.args if isinstance(text, str)), "")
    if reason and request.path_info.startswith("/admin/"):
        return render(request, "404.html", {"message": reason, "is_explained": True}, status=404)
    if not request.path_info.startswith("/api/"):
        return page_not_found(request, exception)
    headers = {"Access-Control-Allow-Origin": "*"}
    return JsonResponse({"detail": say("Nothing is here.")}, status=404, headers=headers)
