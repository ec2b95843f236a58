"""Known to every template. Django's filters for text would turn a message into plain English."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import template
from django.conf import settings
from django.template import defaultfilters

from curation.ground.wording import Message, named, say

register = template.Library()
register.filter(named)

# What `named` is given, besides the names and choices of models.
WORDS = (
    *(say("created"), say("updated"), say("unchanged"), say("merged"), say("skipped")),
    *(say("draft"), say("published"), say("withdrawn"), say("restored"), say("undone")),
    *(say("errors"), say("warnings"), say("conflicts"), say("accepted"), say("declined")),
    *(say("previewed"), say("applied"), say("proposed"), say("refused"), say("exported")),
    *(say("waiting"), say("running"), say("failed"), say("cancelled"), say("mapping"), say("done")),
    *(say("evidence"), say("further reading"), say("data source"), say("related")),
    *(say("less certain"), say("publish"), say("withdraw"), say("restore")),
    *(say("latitude"), say("longitude"), say("tool"), say("category"), say("feature")),
)
# Django's own, which its Italian lacks or words oddly.
_MENDED = (say("Forgotten your login credentials?"), say("Log out"))


def _after_translating(stock: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(stock)
    def translating(text: Any, *arguments: Any) -> Any:
        return stock(text.translated() if isinstance(text, Message) else text, *arguments)

    return translating


for _stock in (defaultfilters.capfirst, defaultfilters.lower, defaultfilters.truncatechars):
    register.filter(_stock.__name__, _after_translating(_stock))


@register.simple_tag
def languages() -> list[tuple[str, str]]:
    """Each under its own name, which Django's tag would translate."""
    return list(settings.LANGUAGES)
