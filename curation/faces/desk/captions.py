"""A changeset or a proposal in a few words."""

from collections.abc import Sequence

from django.utils.text import Truncator

from curation.ground.wording import say, tally, translated
from curation.records.models import Changeset
from curation.services.desk.models import Proposal

_MOST_FILES = 3


def file_list(names: Sequence[str]) -> str:
    """An archive may hold hundreds."""
    if len(names) <= _MOST_FILES:
        return ", ".join(names)
    return say("{names} and {count:,} more files", names=names[0], count=len(names) - 1)


def counts(changeset: Changeset) -> str:
    numbers = {"created": changeset.created, "updated": changeset.updated}
    return tally(numbers) or say("no records")


def gist(found: Proposal | Changeset) -> str:
    undone = getattr(found, "undoes_id", None)
    subject = (
        say("Undoes changeset {undone}", undone=undone) if undone else getattr(found, "subject", "")
    )
    return Truncator(found.comment or translated(file_list(found.files) or subject)).chars(100)
