"""A changeset or a proposal in a few words."""

from collections.abc import Sequence

from django.utils.text import Truncator

from curation.records.models import Changeset
from curation.services.desk.models import Proposal

_MOST_FILES = 3


def file_list(names: Sequence[str]) -> str:
    """An archive may hold hundreds."""
    if len(names) <= _MOST_FILES:
        return ", ".join(names)
    return f"{names[0]} and {len(names) - 1:,} more files"


def counts(changeset: Changeset) -> str:
    numbers = {"created": changeset.created, "updated": changeset.updated}
    return ", ".join(f"{n:,} {action}" for action, n in numbers.items() if n) or "no records"


def gist(found: Proposal | Changeset) -> str:
    undone = getattr(found, "undoes_id", None)
    subject = f"Undoes changeset {undone}" if undone else getattr(found, "subject", "")
    return Truncator(found.comment or file_list(found.files) or subject).chars(100)
