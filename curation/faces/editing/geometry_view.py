from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from curation.ground.geometry import parse_geometry
from curation.services.files import clean_text


@require_POST
def read_geometry(request: HttpRequest) -> JsonResponse:
    """Reads pasted GeoJSON or WKT for the map, by the same rules as saving it will."""
    try:
        return JsonResponse({"geometry": parse_geometry(clean_text(request.POST.get("text", "")))})
    except ValueError as error:
        return JsonResponse({"error": str(error)})
