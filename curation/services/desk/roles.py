"""The groups that every site starts with. The administrator is Django's superuser."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import connection

from curation.ground.wording import say
from curation.records.documents.record_types import record_types
from curation.records.writing.permissions import Right

CONTRIBUTOR, EDITOR, IMPORTER = "Contributor", "Editor", "Importer"
_NAMES: dict[str, str] = {
    name: name for name in (say("Contributor"), say("Editor"), say("Importer"))
}


def role_name(group: Group) -> str:
    """Ours can be translated. A site's own is shown as it was typed."""
    return _NAMES.get(group.name, group.name)


def roles() -> dict[str, set[str]]:
    readers = {
        *_on_records("view"),
        "history.view_changeset",
        "vocabularies.view_vocabulary",
        "vocabularies.view_term",
    }
    return {
        CONTRIBUTOR: {*readers, Right.PROPOSE},
        EDITOR: {
            *readers,
            *_on_records("add", "change"),
            *(f"vocabularies.{action}_term" for action in ("add", "change", "delete")),
            *(Right.REVIEW, Right.PUBLISH, Right.UNDO, Right.MERGE, Right.IMPORT),
        },
        IMPORTER: {
            *readers,
            *(f"jobs.{action}_token" for action in ("add", "change", "view")),
            Right.IMPORT,
        },
    }


def ship_roles(**kwargs: Any) -> None:
    """Gives each role its permissions. Those that an administrator has added stay."""
    if Group.permissions.through._meta.db_table not in connection.introspection.table_names():
        return  # Only some apps were migrated.
    wanted = roles()
    for label in {name.partition(".")[0] for names in wanted.values() for name in names}:
        # Django does this app by app, and may not have come to these yet.
        create_permissions(apps.get_app_config(label), verbosity=0)
    stored = Permission.objects.values_list("content_type__app_label", "codename", "pk")
    for role, names in wanted.items():
        group, _ = Group.objects.get_or_create(name=role)
        group.permissions.add(*(pk for label, code, pk in stored if f"{label}.{code}" in names))


def _on_records(*actions: str) -> Iterator[str]:
    for meta in (found.model._meta for found in record_types()):
        yield from (f"{meta.app_label}.{action}_{meta.model_name}" for action in actions)
