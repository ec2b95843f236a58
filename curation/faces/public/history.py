"""A record's published versions, told one change at a time."""

from datetime import UTC, datetime
from itertools import groupby
from typing import NamedTuple

from curation.faces.public.content import Text, joined
from curation.ground.wording import capitalised, named, say, series
from curation.records.documents.record_types import RecordType, record_type
from curation.services.publishing.versions import PublishedVersion, published_versions

# Bookkeeping, whose names would tell readers nothing.
_UNNAMED_FIELDS = {"position", "status", "merged_into"}
_MOST_LINES = 6


class Event(NamedTuple):
    time: datetime
    lines: list[Text]
    unlisted: int
    query: str
    """Asks for the record as this change left it. Empty if it withdrew the record."""


def at_parameter(time: datetime) -> str:
    return f"at={time.astimezone(UTC).isoformat().replace('+00:00', 'Z')}"


def public_history(root: RecordType, key: str) -> list[Event]:
    """Newest first."""
    events = []
    for time, group in groupby(published_versions(root, key), key=lambda version: version.time):
        versions = sorted(group, key=lambda version: (version.type != root.kind, version.title))
        is_gone = versions[0].type == root.kind and versions[0].action == "withdrawn"
        lines = [_line(root, version) for version in versions[:_MOST_LINES]]
        unlisted = len(versions) - len(lines)
        events.append(Event(time, lines, unlisted, "" if is_gone else at_parameter(time)))
    return events


def _line(root: RecordType, version: PublishedVersion) -> Text:
    own = record_type(version.type)
    shape, subject = own.shape, capitalised(named(own.model._meta.verbose_name))
    if own is not root:
        # The isolates keep a right-to-left title from taking the words round it along.
        subject += f" “\u2068{version.title}\u2069”"
    fields = [
        named(shape.fields[name].verbose_name if name in shape.fields else name.replace("_", " "))
        for name in version.fields
        if name not in _UNNAMED_FIELDS and name not in shape.members
    ]
    return Text(
        say("{subject} {action}", subject=subject, action=named(version.action)),
        note=joined(say("version {version}", version=version.version), series(", ", fields)),
    )
