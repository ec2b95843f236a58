"""A record's photographs as pages and files give them, and who may see an image."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

from django.conf import settings

from curation.ground.database import sql
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.services.images.models import Image
from curation.services.images.pyramid import Region
from curation.services.images.requests import region_in_pixels
from curation.services.photographs.models import PHOTOGRAPHS, photographed_types
from curation.services.publishing.uris import BASE, absolute

SERVICE = "/iiif/"
THUMBNAIL = 256


class Shown(NamedTuple):
    row: Document
    image: Image

    @property
    def region(self) -> Region | None:
        return region_in_pixels(self.row["region"])

    @property
    def service(self) -> str:
        return service_path(self.row["image"])

    @property
    def thumbnail(self) -> str:
        return thumbnail_path(self.row["image"], self.row["region"])

    @property
    def whole(self) -> str:
        return picture_path(self.row["image"])

    def for_viewer(self) -> dict[str, Any]:
        image = self.image
        return {
            "service": self.service,
            "width": image.width,
            "height": image.height,
            "region": self.region and list(self.region),
        }


def service_path(digest: str) -> str:
    return f"{SERVICE}{digest}"


def picture_path(digest: str, region: str = "", size: str = "max") -> str:
    return f"{service_path(digest)}/{region or 'full'}/{size}/0/default.jpg"


def thumbnail_path(digest: str, region: str = "") -> str:
    return picture_path(digest, region, f"!{THUMBNAIL},{THUMBNAIL}")


def is_own_photograph(uri: str) -> bool:
    return uri.startswith((absolute(SERVICE), BASE + SERVICE))


def online_url(kind: str, key: str) -> str:
    """Where the site's images of this type of record are, if they are online already."""
    pattern = settings.CURATION_PHOTO_URLS.get(kind, "")
    return str(pattern.format(id=quote(key, safe=""), id_lower=quote(key.lower(), safe="")))


def shown(rows: Iterable[Document], *, drafts: bool) -> list[Shown]:
    """Without `drafts`, only the public ones: a past version may name one that no longer is."""
    rows = list(rows)
    images = images_of({row["image"] for row in rows}, drafts=drafts)
    return [Shown(row, images[row["image"]]) for row in rows if row["image"] in images]


def images_of(digests: Collection[str], *, drafts: bool) -> dict[str, Image]:
    """An image is public while a published record has it."""
    rows = sql.fetch(_query(drafts), [list(digests)]) if digests else []
    return {key: Image(key, kind, width, height) for key, kind, width, height in rows}


def thumbnails(kind: str, keys: Collection[str]) -> dict[str, str]:
    """The address of each record's first photograph."""
    if (shape := record_type(kind).shape.rows.get(PHOTOGRAPHS)) is None or not keys:
        return {}
    firsts = shape.model._default_manager.filter(record__in=keys, position=0)
    own = {
        key: thumbnail_path(*row) for key, *row in firsts.values_list("record", "image", "region")
    }
    return {key: address for key in keys if (address := own.get(key) or online_url(kind, key))}


@cache
def _query(drafts: bool) -> str:
    published = " UNION ALL ".join(
        f"SELECT FROM {sql.quote(own.shape.rows[PHOTOGRAPHS].model._meta.db_table)}"
        f" JOIN {sql.quote(own.model._meta.db_table)} record ON record.id = record_id"
        " WHERE image = digest AND status = 'published'"
        for own in photographed_types()
    )
    query = f"SELECT digest, type, width, height FROM {Image._meta.db_table} WHERE digest = ANY(%s)"
    return query if drafts else f"{query} AND EXISTS ({published})"
