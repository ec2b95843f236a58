"""Editors' verdicts that two records are different things.

A verdict is stored on the two records that the editor saw, and read as being on those that stand
for them now. So it passes to the survivor of a merge, and goes back when the merge is undone.
"""

from collections import defaultdict
from collections.abc import Iterable

from django.contrib.auth.models import User

from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.writing.identities import survivors
from curation.services.matching.models import Distinction, TwoRecords


def distinctions(kind: str) -> dict[tuple[str, str], list[int]]:
    """For each pair of keys that is marked different, the ids of its verdicts, newest first."""
    merged = survivors(record_type(kind))
    stored = Distinction.objects.filter(kind=kind).order_by("-pk")
    found = defaultdict(list)
    for pk, *keys in stored.values_list("pk", "first", "second"):
        first, second = sorted(merged.get(key, key) for key in keys)
        if first != second:
            found[first, second].append(pk)
    return found


def standing(kinds: Iterable[str]) -> list[Distinction]:
    """To show, not to save: the newest verdict on each pair of which neither is withdrawn."""
    found = []
    for kind in kinds:
        newest = {ids[0]: keys for keys, ids in distinctions(kind).items()}
        records = record_type(kind).model._default_manager.filter(
            pk__in={key for keys in newest.values() for key in keys}
        )
        withdrawn = set(records.filter(status=Status.WITHDRAWN).values_list("pk", flat=True))
        for verdict in Distinction.objects.filter(pk__in=newest).select_related("editor"):
            if withdrawn.isdisjoint(keys := newest[verdict.pk]):
                verdict.first, verdict.second = keys
                found.append(verdict)
    return sorted(found, key=lambda verdict: -verdict.pk)


def mark_different(pair: TwoRecords, editor: User) -> None:
    Distinction.objects.get_or_create(
        kind=pair.kind, first=pair.first, second=pair.second, defaults={"editor": editor}
    )


def take_back(pair: TwoRecords) -> None:
    ids = distinctions(pair.kind).get((pair.first, pair.second), [])
    Distinction.objects.filter(pk__in=ids).delete()
