from django import template
from django.conf import settings
from django.utils.html import format_html, format_html_join

from curation.faces.public.content import SEPARATOR, Text, outside_link
from curation.faces.public.pages import RecordPage, record_pages
from curation.ground.wording import translated

register = template.Library()


@register.filter
def shown(text: Text) -> str:
    """Isolated, so that a name in Arabic or Hebrew does not reorder what stands round it."""
    language = format_html(' lang="{}"', text.lang) if text.lang else ""
    html = format_html('<bdi dir="auto"{}>{}</bdi>', language, text.markup or text.text)
    if text.href:
        html = format_html('<a href="{}">{}</a>', text.href, html)
    if text.note:
        html = format_html('{} <span class="note">{}</span>', html, pieces(text.note))
    return html


@register.filter
def pieces(line: str) -> str:
    """Isolates each piece of a `joined` line, or an Arabic word would draw a year to its left."""
    return format_html_join(SEPARATOR, "<bdi>{}</bdi>", zip(translated(line).split(SEPARATOR)))


@register.filter
def shown_in_line(texts: list[Text]) -> str:
    return format_html_join(SEPARATOR, "{}", ((shown(text),) for text in texts))


@register.simple_tag
def site_pages() -> list[RecordPage]:
    return record_pages()


@register.simple_tag
def site_publisher() -> str:
    return settings.CURATION_PUBLISHER


@register.simple_tag
def site_licence() -> Text:
    return outside_link(settings.CURATION_LICENSE_URL, settings.CURATION_LICENSE)
