"""Going back, which is always a further changeset: undoing a changeset, reverting a record."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Exists, OuterRef

from curation.ground.database import sql
from curation.ground.wording import named, say
from curation.records.documents import store
from curation.records.documents.changes import Change, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type, record_types
from curation.records.history import timeline
from curation.records.models import Changeset, Revision
from curation.records.writing.report import Note
from curation.records.writing.submission import Progress, Submission, ignore_progress

_WITHDRAWAL = {"status": Status.WITHDRAWN.value}


def undo_of(changeset: Changeset, progress: Progress = ignore_progress) -> Submission:
    """Puts back what the changeset altered, and withdraws what it created.

    Each change is written against the version that the changeset left. So the merge keeps later
    edits to other fields, and makes a conflict of a later edit to the same field.
    """
    if undo := changeset.undos.filter(undone=False).first():
        return refusal(
            say(
                "{changeset} is already undone. To bring it back, undo changeset {number}.",
                changeset=changeset,
                number=undo.pk,
            )
        )
    later = Revision.objects.filter(
        kind=OuterRef("kind"), key=OuterRef("key"), version__gt=OuterRef("version")
    )
    revisions = timeline.with_previous(changeset.revisions.order_by("pk"))
    rows = revisions.annotate(is_outdated=Exists(later)).values_list(
        "kind", "key", "version", "previous", "is_outdated", named=True
    )
    submission, total = Submission(), changeset.created + changeset.updated
    for batch in sql.batches(rows.iterator(sql.BATCH_SIZE)):
        progress(say("Reading"), len(submission), total)
        for own in record_types():
            _add_reversals(submission, own, [row for row in batch if row.kind == own.kind])
    progress(say("Reading"), total, total)
    submission.errors += _outdated_merges(submission)
    return submission


def reversion_to(root: RecordType, key: str, changeset: int) -> Submission:
    """Makes a record, with all that it owns, what it was after that changeset.

    What it has gained since is withdrawn.
    """
    then, now = timeline.state_after(root, key, changeset), timeline.state_after(root, key)
    if (root.kind, key) not in then:
        return refusal(
            say(
                "This {kind} did not exist yet at changeset {changeset}.",
                kind=root.kind,
                changeset=changeset,
            )
        )
    if now[root.kind, key].document["merged_into"]:
        return refusal(
            say("This {kind} was merged into another. Undo that merge first.", kind=root.kind)
        )
    if then[root.kind, key].document["merged_into"]:
        return refusal(
            say("At that time this {kind} was merged away. Merge it again instead.", kind=root.kind)
        )
    return Submission(_reversions(then, now))


def refusal(message: str) -> Submission:
    submission = Submission()
    submission.errors.append(Note(None, None, None, message))
    return submission


def at_record(kind: str, key: str) -> Where:
    """For a change that comes from no file, so that messages still say which record they mean."""
    return Where(f"{kind} {key}")


def _add_reversals(submission: Submission, own: RecordType, rows: Sequence[Any]) -> None:
    altered = [row for row in rows if row.previous is not None]
    documents = store.revisions(
        own, [(row.key, version) for row in altered for version in (row.version, row.previous)]
    )
    for row in rows:
        values, where = _WITHDRAWAL, at_record(own.kind, row.key)
        if row.previous is not None:
            sides = (documents[row.key, version] for version in (row.version, row.previous))
            values = own.shape.values_between(*sides)
        elif row.is_outdated:
            message = say(
                "It has been edited since it was created. Those edits stay in the record."
            )
            submission.warnings.append(Note(where.file, None, None, message))
        submission.add(Change(own.kind, row.key, values, row.version, where=where, literal=True))


def _outdated_merges(submission: Submission) -> Iterator[Note]:
    """Bringing a merge back repeats what it did then, which would lose what has happened since."""
    for root in (own for own in record_types() if not own.owner_field):
        changes = submission.spools.get(root.kind, ())
        merged = {c.key: c.values["merged_into"] for c in changes if c.values.get("merged_into")}
        if not merged:
            continue
        survivors = store.current(root, set(merged.values()))
        reasons = {
            key: say("{into} has itself been merged away since.", into=into)
            for key, into in merged.items()
            if survivors[into].document["merged_into"]
        }
        for owned in root.owned:
            for key, records in store.owned_by(owned, merged).items():
                standing = {found.key for found in records if not found.document["merged_into"]}
                if standing - submission.keys.get(owned.kind, {}).keys():
                    reasons.setdefault(
                        key, say("It has gained a {kind} since.", kind=named(owned.kind))
                    )
        for key, reason in reasons.items():
            yield Note(
                at_record(root.kind, key).file,
                None,
                None,
                say("{reason} Merge again instead.", reason=reason),
            )


def _reversions(then: timeline.State, now: timeline.State) -> Iterator[Change]:
    for (kind, key), present in now.items():
        past = then.get((kind, key))
        wanted = past.document if past else present.document | _WITHDRAWAL
        if values := record_type(kind).shape.values_between(present.document, wanted):
            yield Change(
                kind, key, values, present.version, where=at_record(kind, key), literal=True
            )
