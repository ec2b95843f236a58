from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.views.defaults import page_not_found


def not_found(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    """An address that no route takes. The API's clients expect JSON there too."""
    if not request.path_info.startswith("/api/"):
        return page_not_found(request, exception)
    headers = {"Access-Control-Allow-Origin": "*"}
    return JsonResponse({"detail": "Nothing is here."}, status=404, headers=headers)
