"""The admin's menu, in the order of an editor's work rather than of the alphabet."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from curation.ground.wording import say
from curation.records.documents.record_types import record_types

_GROUPS = (say("Records"), say("Desk"), say("Vocabularies"), say("Administration"))
_GROUP_OF_APP = {
    "vocabularies": say("Vocabularies"),
    "auth": say("Administration"),
    "accounts": say("Administration"),
}
_GROUP_OF_MODEL = {"jobs.token": say("Administration"), "axes.accessattempt": say("Administration")}
_DESK_ORDER = (
    "admin:desk_proposal_changelist",
    "admin:discussion_thread_changelist",
    "admin:history_changeset_changelist",
    "admin:jobs_job_changelist",
    "admin:matching_pair_changelist",
    "quality",
)
_HIDDEN_APPS = ("axes", "procrastinate")
_LABELS = {"axes.accessattempt": say("Failed logins")}


@dataclass(frozen=True)
class Link:
    """A page of the desk. It takes the place of a model's own entry with the same address."""

    label: str
    url_name: str
    permission: str | Callable[[Any], bool] | None = None
    count: Callable[[HttpRequest], int] | None = None
    """How much is waiting there. Only the home page asks."""

    def is_open_to(self, user: Any) -> bool:
        if callable(self.permission):
            return self.permission(user)
        return self.permission is None or bool(user.has_perm(self.permission))


@dataclass(frozen=True)
class Item:
    label: str
    url: str
    add_url: str | None = None
    count: int = 0
    is_current: bool = False


_links: dict[str, Link] = {}


def register_link(link: Link) -> None:
    _links[link.url_name] = link


def menu(
    request: HttpRequest, apps: Iterable[dict[str, Any]], *, counted: bool
) -> dict[str, list[Item]]:
    """The admin's own list of apps, regrouped, with the registered links."""
    groups: dict[str, dict[str, Item]] = {name: {} for name in _GROUPS}
    for link in _links.values():
        if link.is_open_to(request.user):
            url = reverse(link.url_name)
            count = link.count(request) if counted and link.count else 0
            groups["Desk"][url] = Item(link.label, url, count=count)
    records = [found.model for found in record_types()]
    entries = [entry for app in apps for entry in app["models"] if entry["admin_url"]]
    entries.sort(key=lambda e: records.index(e["model"]) if e["model"] in records else len(records))
    for entry in entries:
        meta, url = entry["model"]._meta, entry["admin_url"]
        if group := "Records" if entry["model"] in records else _group(meta):
            label = _LABELS.get(meta.label_lower, entry["name"])
            groups[group].setdefault(url, Item(label, url, entry["add_url"]))
    first = [reverse(name) for name in _DESK_ORDER]
    desk = groups["Desk"]
    groups["Desk"] = {url: desk[url] for url in (*first, *desk) if url in desk}
    above = (url for items in groups.values() for url in items if request.path.startswith(url))
    current = max(above, key=len, default="")
    return {
        name: [replace(item, is_current=item.url == current) for item in items.values()]
        for name, items in groups.items()
        if items
    }


def _group(meta: Any) -> str | None:
    usual = None if meta.app_label in _HIDDEN_APPS else _GROUP_OF_APP.get(meta.app_label, "Desk")
    return _GROUP_OF_MODEL.get(meta.label_lower, usual)
