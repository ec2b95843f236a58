"""Short ways to propose, undo and look at every type of record."""

from curation.records.documents import store
from curation.records.documents.record_types import record_types
from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply
from curation.records.writing.conflict_answers import answered
from curation.records.writing.submission import Intent
from curation.services.desk.models import Proposal


def apply_as(user, *changes, channel=Channel.FORM, **intent):
    return apply(changes, Intent(channel=channel, author=user, **intent))


def propose(user, *changes, **intent):
    report = apply_as(user, *changes, **intent)
    assert report.status == "proposed", report.errors
    return Proposal.objects.get(pk=report.proposal)


def undo(number, user=None, answers=()):
    changeset = Changeset.objects.get(pk=number)
    intent = Intent(channel=Channel.UNDO, author=user, undoes=changeset)
    return apply(answered(undo_of(changeset), answers), intent)


def snapshots():
    return {
        (own.kind, snapshot.key): snapshot
        for own in record_types()
        for batch in store.in_batches(own, own.model.objects.all())
        for snapshot in batch
    }


def documents():
    return {name: snapshot.document for name, snapshot in snapshots().items()}
