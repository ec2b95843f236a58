from collections.abc import Iterable, Sequence
from typing import Any

from django import template
from django.contrib.admin.utils import quote
from django.core.paginator import Page
from django.urls import reverse

from curation.editing.describing import Describer
from curation.editing.differences import shown_for_record
from curation.history.diff import Difference
from curation.history.record_types import record_type

register = template.Library()

_MOST_FILES = 3


@register.inclusion_tag("editing/differences.html", takes_context=True)
def show_differences(
    context: template.Context, kind: str, found: Iterable[Difference], action: str = "updated"
) -> dict[str, Any]:
    """A page that uses this includes editing/differences_media.html in its head."""
    for_whole_page: Any = context.render_context.dicts[0]
    describer = for_whole_page.setdefault("describer", Describer())
    shape = record_type(kind).shape
    return {"differences": shown_for_record(shape, found, describer, is_new=action == "created")}


@register.inclusion_tag("editing/page_links.html", takes_context=True)
def page_links(
    context: template.Context, page: Page, anchor: str = "", posting: bool = False
) -> dict[str, Any]:
    """With `posting` they are buttons, which send the form that they stand in."""
    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    links = [(f"{n:,}", n) if isinstance(n, int) else (n, None) for n in numbers]
    if page.has_previous():
        links.insert(0, ("Previous", page.number - 1))
    if page.has_next():
        links.append(("Next", page.number + 1))
    query = context["request"].GET
    return {"page": page, "links": links, "query": query, "anchor": anchor, "posting": posting}


@register.filter
def file_list(names: Sequence[str]) -> str:
    """An archive may hold hundreds."""
    if len(names) <= _MOST_FILES:
        return ", ".join(names)
    return f"{names[0]} and {len(names) - 1:,} more files"


@register.simple_tag
def record_url(kind: str, key: str) -> str:
    """The admin page on which a record is edited: for a name, that of its place."""
    own = record_type(kind)
    meta = own.root.model._meta
    return reverse(
        f"admin:{meta.app_label}_{meta.model_name}_change", args=[quote(own.root_key(key))]
    )
