"""IIIF's descriptions: of one image (Image API 3), and of a record's (Presentation API 3)."""

import re
from collections.abc import Sequence
from typing import Any

from django.conf import settings

from curation.services.images.models import Image
from curation.services.images.pyramid import TILE, shrunk
from curation.services.images.requests import MOST_PIXELS_A_SIDE, QUALITIES, largest
from curation.services.photographs.showing import Shown, service_path
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import publisher
from curation.services.publishing.uris import absolute

Json = dict[str, Any]

IMAGE_CONTEXT = "http://iiif.io/api/image/3/context.json"
PRESENTATION_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
# `rights` takes only these two families, and only under their http addresses.
_RIGHTS = re.compile(r"https?(://(?:creativecommons|rightsstatements)\.org/[\w./-]+)", re.ASCII)


def image_information(image: Image) -> Json:
    levels = range(image.pyramid.top.level + 1)
    sizes = [(shrunk(image.width, level), shrunk(image.height, level)) for level in levels]
    return {
        "@context": IMAGE_CONTEXT,
        **_service(image),
        "protocol": "http://iiif.io/api/image",
        "width": image.width,
        "height": image.height,
        "maxWidth": MOST_PIXELS_A_SIDE,
        "maxHeight": MOST_PIXELS_A_SIDE,
        "sizes": [
            {"width": w, "height": h} for w, h in sizes[::-1] if max(w, h) <= MOST_PIXELS_A_SIDE
        ],
        "tiles": [{"width": TILE, "scaleFactors": [2**level for level in levels]}],
        "extraQualities": list(QUALITIES[1:]),
    }


def manifest_path(kind: str, key: str) -> str:
    return f"/api{publisher(kind).path(key)}/manifest/"


def manifest(listing: Listing, photographs: Sequence[Shown]) -> Json:
    uri, title = absolute(manifest_path(listing.kind, listing.key)), _text(listing.title)
    page = publisher(listing.kind).uri(listing.key)
    return _filled(
        {
            "@context": PRESENTATION_CONTEXT,
            "id": uri,
            "type": "Manifest",
            "label": title,
            "summary": listing.summary and _text(listing.summary),
            "homepage": [{"id": page, "type": "Text", "label": title, "format": "text/html"}],
            "requiredStatement": _statement("Published by", settings.CURATION_PUBLISHER),
            "thumbnail": [_thumbnail(photographs[0])],
            "items": [
                _canvas(f"{uri}canvas/{number}", found, listing.title)
                for number, found in enumerate(photographs, 1)
            ],
        }
    )


def _canvas(uri: str, found: Shown, title: str) -> Json:
    row, image = found
    width, height = largest(image.pyramid.whole)
    painting: Json = {"id": absolute(found.whole), "type": "Image", "format": "image/jpeg"}
    painting |= {"width": width, "height": height, "service": [_service(image)]}
    label = {"type": "TextualBody", "value": title, "format": "text/plain"}
    details = (
        _statement(name.capitalize(), row[name]) for name in ("photographer", "date", "licence")
    )
    rights = _RIGHTS.fullmatch(row["licence"])
    return _filled(
        {
            "id": uri,
            "type": "Canvas",
            "label": _text(row["caption"] or title),
            "width": image.width,
            "height": image.height,
            "metadata": list(filter(None, details)),
            "rights": rights and f"http{rights[1]}",
            "requiredStatement": _statement(
                "Photograph", ", ".join(filter(None, [row["photographer"], row["licence"]]))
            ),
            "thumbnail": [_thumbnail(found)],
            "items": _annotated(f"{uri}/image", "painting", painting, uri),
            "annotations": found.region
            and _annotated(f"{uri}/region", "tagging", label, f"{uri}#xywh={found.region}"),
        }
    )


def _annotated(uri: str, motivation: str, body: Json, target: str) -> list[Json]:
    annotation = {"id": f"{uri}/1", "type": "Annotation", "motivation": motivation}
    return [
        {
            "id": uri,
            "type": "AnnotationPage",
            "items": [annotation | {"body": body, "target": target}],
        }
    ]


def _service(image: Image) -> Json:
    return {
        "id": absolute(service_path(image.digest)),
        "type": "ImageService3",
        "profile": "level2",
    }


def _thumbnail(found: Shown) -> Json:
    return {"id": absolute(found.thumbnail), "type": "Image", "format": "image/jpeg"}


def _statement(label: str, value: str) -> Json | None:
    return {"label": {"en": [label]}, "value": _text(value)} if value else None


def _text(value: str) -> Json:
    """A viewer takes a value between angle brackets for HTML, and an edition may be one."""
    return {"none": [f"\u2060{value}" if value.startswith("<") else value]}


def _filled(members: Json) -> Json:
    return {name: value for name, value in members.items() if value}
