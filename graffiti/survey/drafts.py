"""The drafts, grouped by what they lack."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Count, F, Func, QuerySet, TextField

from curation.ground.wording import named, say
from curation.records.documents import store
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.history.undoing import at_record
from curation.records.models import Channel
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.models import Job
from curation.services.publishing import queries
from curation.services.publishing.listing import facet
from curation.services.publishing.models import Listing
from graffiti.completeness import Lack
from graffiti.formats.vela.edits import GapsFromCells
from graffiti.models import Graffito
from graffiti.slots import SLOTS

_TRIED = 200
_PREFIX = facet("lacks", "")
_PART_LABELS = {slot.name: slot.label for slot in SLOTS}


class Group(NamedTuple):
    lack: Lack
    size: int

    @property
    def part(self) -> str:
        return _PART_LABELS[self.lack.part]

    @property
    def wanted(self) -> str:
        """To follow "178 lack"."""
        label = self.lack.label
        if label == "indoors":
            return say("whether indoors or outdoors")
        if label == "type" and self.lack.part == "states":
            return say("a state of conservation")
        if label.endswith("s"):
            return named(label)
        word = named(label)
        return say("an {thing}", thing=word) if label[0] in "aeio" else say("a {thing}", thing=word)


def drafts() -> QuerySet[Listing]:
    return Listing.objects.filter(kind="graffito", status=Status.DRAFT).order_by("key")


def complete_drafts() -> QuerySet[Listing]:
    return drafts().filter(queries.with_facet("completeness", ["complete"]))


def drafts_lacking(lack: Lack) -> QuerySet[Listing]:
    return drafts().filter(queries.with_facet("lacks", [lack.name]))


def groups() -> list[Group]:
    """The largest first."""
    each = Func(F("facets"), function="unnest", output_field=TextField())
    counted = drafts().annotate(each=each).values_list("each").annotate(size=Count("key"))
    return [
        Group(Lack.named(value.removeprefix(_PREFIX)), size)
        for value, size in counted.order_by("-size", "each")
        if value.startswith(_PREFIX)
    ]


def have_unread_cells() -> bool:
    """Whether reading their cells again would fill a gap. A few of the drafts tell for all."""
    with_cells = Graffito.objects.filter(status=Status.DRAFT).exclude(sheet_cells={})
    keys = with_cells.order_by("modified").values_list("pk", flat=True)[:_TRIED]
    edit = GapsFromCells(Thesaurus())
    return any(
        edit(found.document)
        for found in store.current(record_type("graffito"), list(keys)).values()
    )


class FinishDrafts(ChangeKind):
    """Its parameters: `keys`; `reread`, to fill gaps from the kept cells; and `publish`."""

    name, label = "finish-drafts", say("Completion")

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        intent = Intent(
            channel=Channel.BULK_EDIT,
            author=job.owner,
            comment=job.title,
            publish=job.parameters["publish"],
        )
        return Submission(self._changes(job)), intent

    def _changes(self, job: Job) -> Iterator[Change]:
        edit = GapsFromCells(Thesaurus()) if job.parameters["reread"] else None
        for key in job.parameters["keys"]:
            yield Change("graffito", key, {}, where=at_record("graffito", key), edit=edit)
