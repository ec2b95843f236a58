from django import template

from people.names import by_language

register = template.Library()
register.filter("names_by_language", by_language)
