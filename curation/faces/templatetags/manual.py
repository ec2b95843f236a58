from django import template
from django.urls import reverse

from curation.faces.manual.pages import help_for

register = template.Library()


@register.simple_tag
def help_url(address: str) -> str:
    return reverse("manual") + help_for(address)
