"""What the editor's tab asks for. None of it changes a record: saving the form does."""

import tempfile
from pathlib import Path
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q
from django.http import FileResponse, Http404, HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET, require_POST

from curation.faces.editing.admin_pages import json_for_page, require
from curation.faces.photographs.image_views import sees_drafts
from curation.ground.wording import say
from curation.records.writing.permissions import may, may_propose
from curation.services.files import Picture
from curation.services.files.inputs import Source
from curation.services.images.models import Image
from curation.services.images.storage import original_name, storage
from curation.services.images.storing import store_image
from curation.services.images.tiling import ImageError, Tiler
from curation.services.jobs.files import safe_name
from curation.services.photographs.models import PHOTOGRAPHS, photographed_types
from curation.services.photographs.showing import thumbnail_path

MOST_FOUND = 24
_COPIED = ("image", "file_name", "photographer", "date", "licence")


@require_POST
def upload(request: HttpRequest) -> JsonResponse:
    user, types = request.user, photographed_types()
    require(
        any(may(user, "change", t) or may(user, "add", t) or may_propose(user, t) for t in types)
    )
    file = request.FILES.get("file")
    if not isinstance(file, UploadedFile):
        return json_for_page({"error": say("Choose a file.")}, status=400)
    name = safe_name(file.name or "")
    with tempfile.NamedTemporaryFile(prefix="curation-") as copy, Tiler() as tiler:
        try:
            copy.writelines(file.chunks())
            copy.flush()
            picture = Picture(Source(Path(copy.name), name))
            if picture.fault:
                raise ImageError(picture.fault)
            image = store_image(picture.path, picture.type, picture.digest, tiler)
        except ImageError as error:
            return json_for_page({"error": str(error)}, status=400)
        except OSError as error:
            return json_for_page(
                {"error": say("The server cannot store it: {strerror}.", strerror=error.strerror)},
                status=503,
            )
    return json_for_page(_offer({"image": image.digest, "file_name": name}))


@require_GET
def find(request: HttpRequest) -> JsonResponse:
    """The photographs of other records, by the beginning of an id or by a part of a file's name."""
    require(sees_drafts(request.user))
    text = request.GET.get("q", "").strip()[:200]
    found: dict[str, dict[str, Any]] = {}
    for own in photographed_types():
        if text and may(request.user, "view", own):
            rows = own.shape.rows[PHOTOGRAPHS].model._default_manager.order_by("record", "position")
            rows = rows.filter(Q(record__id__istartswith=text) | Q(file_name__icontains=text))
            for row in rows.values(*_COPIED, "record")[: 10 * MOST_FOUND]:
                found.setdefault(row["image"], row)
    offers = [{"record": row.pop("record"), **_offer(row)} for row in found.values()]
    return json_for_page({"results": offers[:MOST_FOUND]})


@require_GET
def original(request: HttpRequest, digest: str) -> FileResponse:
    """For staff alone, since it has all that the camera wrote into it."""
    require(sees_drafts(request.user))
    image = get_object_or_404(Image, pk=digest)
    try:
        file = storage().open(original_name(digest))
    except FileNotFoundError:
        raise Http404(say("Its file is missing from the storage. Import it again.")) from None
    name = f"{digest[:12]}.{image.type}"
    return FileResponse(file, as_attachment=True, filename=name, content_type=f"image/{image.type}")


def _offer(values: dict[str, Any]) -> dict[str, Any]:
    return {"values": values, "thumbnail": thumbnail_path(values["image"])}
