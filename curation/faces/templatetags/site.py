import json

from django import template
from django.conf import settings
from django.utils.html import format_html

register = template.Library()


@register.simple_tag
def site_title() -> str:
    return settings.CURATION_SITE_TITLE


@register.simple_tag
def map_attributes() -> str:
    """For the element of a map: what `CurationMap.create` reads from it."""
    return format_html(
        'data-tile-url="{}" data-tile-attribution="{}" data-tile-layers="{}"',
        settings.CURATION_TILE_URL,
        settings.CURATION_TILE_ATTRIBUTION,
        json.dumps(settings.CURATION_TILE_LAYERS),
    )
