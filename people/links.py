"""Which of our people a link stands for."""

from urllib.parse import unquote

from curation.services.publishing.publishers import publisher
from people.models import Person


def own_person(link: str) -> str | None:
    """The key in one of our own URIs, whether or not there is such a person."""
    prefix = publisher("person").uri("")
    return unquote(link.removeprefix(prefix)).rstrip("/") if link.startswith(prefix) else None


def keys_by_uri(uris: list[str]) -> dict[str, str]:
    """By outside id. Where two that were merged have one, the survivor's key."""
    people = Person.objects.exclude(uri="").filter(uri__in=uris)
    return dict(people.order_by("-merged_into").values_list("uri", "pk"))
