"""The two records of a merge: whether they can be merged, and which of them stays."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Min

from curation.ground.text import quoted
from curation.ground.wording import say, sentences
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Snapshot
from curation.records.models import Revision


class CannotMerge(Exception):
    """Its message is for the editor."""


@dataclass(frozen=True)
class Pair:
    type: RecordType
    survivor: Snapshot
    duplicate: Snapshot

    @property
    def guards_draft(self) -> bool:
        """Whether whatever the survivor takes over would be published for the first time."""
        return self.survivor.document["status"] != self.duplicate.document["status"]

    @cached_property
    def owned(self) -> dict[RecordType, tuple[list[Snapshot], list[Snapshot]]]:
        """For each type that they own: the survivor's records, and the duplicate's."""
        keys = self.survivor.key, self.duplicate.key
        found = {owned: store.owned_by(owned, keys) for owned in self.type.owned}
        return {t: (by.get(keys[0], []), by.get(keys[1], [])) for t, by in found.items()}

    @property
    def state(self) -> str:
        """Changes whenever either record does, or anything that it owns."""
        versions = [(self.type.kind, s.key, s.version) for s in (self.survivor, self.duplicate)]
        for owned, (own, other) in self.owned.items():
            versions += sorted((owned.kind, s.key, s.version) for s in (*own, *other))
        return hashlib.sha256(repr(versions).encode()).hexdigest()

    def title(self, record: Snapshot) -> str:
        label = self.type.label(record.key, record.document)
        return label if label == record.key else f"{label} ({record.key})"


def pair_of(record_type: RecordType, keys: Sequence[str], keep: str | None = None) -> Pair:
    """A published record outlives a draft. Between equals `keep` decides, or else their age."""
    meta = record_type.model._meta
    keys = list(dict.fromkeys(key.replace("\x00", "\ufffd") for key in keys))
    if len(keys) != 2:
        raise CannotMerge(
            say("Select exactly two {plural} to merge.", plural=meta.verbose_name_plural)
        )
    stored = store.current(record_type, keys)
    for key in keys:
        name = sentences(meta.verbose_name, quoted(key))
        if key not in stored:
            raise CannotMerge(say("There is no {name}.", name=name))
        if survivor := stored[key].document["merged_into"]:
            raise CannotMerge(
                say(
                    "The {name} has already been merged into {survivor}.",
                    name=name,
                    survivor=quoted(survivor),
                )
            )
        if stored[key].document["status"] == Status.WITHDRAWN:
            raise CannotMerge(
                say("The {name} is withdrawn. Restore it before you merge it.", name=name)
            )
    published = [key for key in keys if stored[key].document["status"] == Status.PUBLISHED]
    candidates = published or keys
    if keep in keys and keep not in candidates:
        raise CannotMerge(
            say(
                "A published {noun} cannot be merged into a draft, since its address would lead "
                "nowhere. Keep the published one, or publish the draft first.",
                noun=meta.verbose_name,
            )
        )
    kept = keep if keep in candidates else _oldest(record_type, candidates)
    return Pair(record_type, stored.pop(kept), stored.popitem()[1])


def _oldest(record_type: RecordType, keys: list[str]) -> str:
    revisions = Revision.objects.filter(kind=record_type.kind, key__in=keys)
    created = dict(revisions.values_list("key").annotate(Min("changeset")))
    return min(keys, key=created.__getitem__)
