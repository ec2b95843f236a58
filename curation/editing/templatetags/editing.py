from collections.abc import Iterable
from typing import Any

from django import template
from django.contrib.admin.utils import quote
from django.urls import reverse

from curation.editing.describing import Describer
from curation.editing.differences import shown
from curation.history.diff import Difference
from curation.history.record_types import record_type

register = template.Library()


@register.inclusion_tag("editing/differences.html", takes_context=True)
def show_differences(
    context: template.Context, kind: str, found: Iterable[Difference]
) -> dict[str, Any]:
    """A page that uses this includes editing/differences_media.html in its head."""
    for_whole_page: Any = context.render_context.dicts[0]
    describer = for_whole_page.setdefault("describer", Describer())
    return {"differences": shown(record_type(kind).shape, found, describer)}


@register.simple_tag
def record_url(kind: str, key: str) -> str:
    """The admin page on which a record is edited: for a name, that of its place."""
    own = record_type(kind)
    meta = own.root.model._meta
    return reverse(
        f"admin:{meta.app_label}_{meta.model_name}_change", args=[quote(own.root_key(key))]
    )
