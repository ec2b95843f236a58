"""The address of a record in the admin, to which public pages link too."""

from django.contrib.admin.utils import quote
from django.urls import reverse

from curation.records.documents.record_types import record_type


def record_url(kind: str, key: str) -> str:
    """The admin page on which a record is edited: for a name, that of its place."""
    own = record_type(kind)
    meta = own.root.model._meta
    return reverse(
        f"admin:{meta.app_label}_{meta.model_name}_change", args=[quote(own.root_key(key))]
    )
