from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from curation.faces.editing.admin_pages import json_for_page
from curation.ground.positions import parse_shape
from curation.ground.rfc7946 import CROSSING, crosses_antimeridian, cut_at_antimeridian
from curation.ground.wording import sentences
from curation.services.files import clean_text


@require_POST
def read_geometry(request: HttpRequest) -> JsonResponse:
    """Reads pasted GeoJSON or WKT for the map, by the same rules as saving it will."""
    try:
        geometry = parse_shape(clean_text(request.POST.get("text", "")))
    except ValueError as error:
        return json_for_page({"error": str(error)})
    answer: dict[str, Any] = {"geometry": geometry}
    if geometry and crosses_antimeridian(geometry):
        try:
            answer |= {"warning": CROSSING, "cut": cut_at_antimeridian(geometry)}
        except ValueError as error:
            answer["warning"] = sentences(CROSSING, error)
    return json_for_page(answer)
