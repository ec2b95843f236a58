from collections.abc import Iterable
from typing import Any

from django import template
from django.core.paginator import Page

from curation.faces.admin_urls import record_url
from curation.faces.desk.captions import file_list
from curation.faces.editing.differences import shown_for_record
from curation.ground.wording import say
from curation.records.documents.diff import Difference
from curation.records.documents.record_types import record_type
from curation.services.describing import Describer

register = template.Library()
register.simple_tag(record_url)
register.filter(file_list)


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
        links.insert(0, (say("Previous"), page.number - 1))
    if page.has_next():
        links.append((say("Next"), page.number + 1))
    query = context["request"].GET
    return {"page": page, "links": links, "query": query, "anchor": anchor, "posting": posting}
