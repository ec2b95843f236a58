"""Planning one batch of records: what each change was written against, and what it comes to."""

from collections.abc import Sequence
from dataclasses import replace

from curation.ground.database import sql
from curation.ground.text import quoted
from curation.ground.wording import say, sentences, series
from curation.records.documents import store
from curation.records.documents.changes import (
    Change,
    Expect,
    Fault,
    SourceSnapshot,
    Step,
    spoken_key,
)
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.records.documents.three_way_merge import merge
from curation.records.writing import source_snapshots
from curation.records.writing.identities import Identities
from curation.records.writing.report_writer import ReportWriter, left_standing

MAX_VERSION = 2**30
_PUBLISHED, _DRAFT = Status.PUBLISHED.value, Status.DRAFT.value


class KeyTaken(Exception):
    """Someone else stored a record under a key that this plan had chosen. Plan again."""


class BatchPlanner:
    """Reads all that a batch needs in a few queries, then works record by record in memory."""

    def __init__(
        self,
        record_type: RecordType,
        identities: Identities,
        reporter: ReportWriter,
        groups: Sequence[Sequence[Change]],
    ) -> None:
        """Each group holds the changes to one record."""
        self.type, self.shape, self.groups = record_type, record_type.shape, groups
        self.identities, self.reporter, self.intent = identities, reporter, reporter.intent
        changes = [change for group in groups for change in group]
        keys = [identities.key_for(record_type, c.key, c.literal) for c in changes]
        self.stored = store.current(record_type, keys)
        held = [(c, key) for c, key in zip(changes, keys, strict=True) if key in self.stored]
        self.snapshots = source_snapshots.latest(
            record_type, (c.origin for c, _ in held if c.origin)
        )
        self.bases = store.revisions(
            record_type,
            {
                (written_for, change.base_version)
                for change, key in held
                if change.base_version is not None
                and change.base_version <= MAX_VERSION
                and (written_for := self._written_for(change), change.base_version)
                != (key, self.stored[key].version)
            },
        )
        self.undone = self._withdrawn_by_undo()

    def steps(self) -> list[Step]:
        return [step for group in self.groups if (step := self._step(group))]

    def _step(self, changes: Sequence[Change]) -> Step | None:
        """Folds the changes to one record into one step. None if it is refused or skipped."""
        step, problems = None, self.reporter.problems
        for index, given in enumerate(changes):
            if index and self._repeats(given, changes[:index]):
                continue
            change = self.identities.resolved(self.type, given)
            if (change.base_version or 0) > MAX_VERSION:
                self.reporter.error(change, Fault(("version",), say("This version is too high.")))
            elif step is None and (stored := self.stored.get(change.key)):
                if change.key in self.identities.allocated[self.type.kind]:
                    raise KeyTaken
                step = Step(change.key, stored, stored.document, stored.version, change)
                if not self._update(step, change, self._written_for(given)) and len(changes) == 1:
                    return None
            elif step is None:
                step = self._create(change)
            else:
                self._update(step, change, self._written_for(given))
            if step and change.remembers:
                self._remember(step, change)
        if self.reporter.problems != problems:
            return None
        if step and self.intent.publish and not self.intent.draft:
            self._publish(step)
        return step

    def _publish(self, step: Step) -> None:
        if step.document["status"] != _DRAFT:
            return
        gaps = series("; ", self.type.gaps(step.document))
        if (
            reason := say("It still needs: {gaps}.", gaps=gaps)
            if gaps
            else self.type.embargo(step.document)
        ):
            self.reporter.leave_draft(step.change, reason)
            return
        step.document = step.document | {"status": _PUBLISHED}
        if step.before:
            is_same = step.document == step.before.document
            step.version = (
                step.before.version if is_same else max(step.version, step.before.version + 1)
            )

    def _remember(self, step: Step, change: Change) -> None:
        for source, given in change.remembers.items():
            document = self.identities.redirected(self.type, given.document, literal=True)
            step.snapshots[source] = given._replace(document=document)

    def _create(self, change: Change) -> Step | None:
        if change.expect == Expect.EXISTING:
            self.reporter.error(change, Fault(("id",), self._explain_absence(change.key)))
            return None
        values = {"status": _PUBLISHED, **change.defaults, **self._values(change, self.shape.blank)}
        if self.intent.draft and values["status"] == _PUBLISHED:
            values["status"] = _DRAFT
        document = given = self.shape.updated(self.shape.blank, values)
        if change.additions or change.credits:
            document = self._appended(self._appended(given, change.additions), change.credits)
        document = self.type.settled(document, None, change)
        step = Step(change.key, None, document, _first_version(change), change)
        if origin := change.origin:
            step.snapshots[origin[:2]] = _snapshot(given, origin.version, change)
        return step

    def _update(self, step: Step, change: Change, written_for: str) -> bool:
        """Merges the change into the step. False if the change is skipped."""
        origin, current = change.origin, step.document
        last = origin and (step.snapshots.get(origin[:2]) or self.snapshots.get(origin[:2]))
        if reason := _reason_to_skip(change, last):
            self.reporter.skip(change, reason)
            return False
        if fault := self._unusable(step, change, written_for):
            self.reporter.error(change, fault)
            return True
        base = self._base(step, change, written_for, last)
        proposed = self.shape.updated(base or current, self._values(change, base or current))
        proposed = self._appended(proposed, change.additions)
        sides: tuple[Document | None, Document, Document] = (None, current, proposed)
        if base:
            sides = self.type.aligned(base, current, proposed, change)
        document, clashes = merge(self.shape, *sides, change.resolutions)
        for clash in clashes:
            # The survivor of a merge keeps its own further data, such as a source's time stamps.
            if written_for == step.key or clash.path[0] not in self.shape.members:
                self.reporter.conflict(change, clash)
        if change.expect != Expect.EXISTING and step.key in self.undone:
            document["status"] = self._status_when_restored(change)
        self.reporter.compare(change, base or current, current, last)
        if document != current:
            document = self.type.settled(document, current, change)
        if document != current:
            step.document = self._appended(document, change.credits, unless_in=base)
            step.change, step.merged = change, step.merged or self._is_stale(change, base, current)
            next_version = step.before.version + 1 if step.before else step.version
            step.version = max(step.version, next_version, (origin and origin.version) or 0)
            if step.before and step.document == step.before.document:
                step.version = step.before.version
        if origin and change.base_version is None:
            given = _snapshot(proposed, origin.version, change)
            if not last or given[:3] != last[:3]:
                step.snapshots[origin[:2]] = given
            elif last.memory and given.row_digest != last.row_digest:
                step.respelt = last._replace(row_digest=given.row_digest)
        return True

    def _values(self, change: Change, base: Document) -> Document:
        if change.edit is None:
            return change.values
        return change.values | self.identities.redirected(
            self.type, change.edit(base), change.literal
        )

    def _base(
        self, step: Step, change: Change, written_for: str, last: SourceSnapshot | None
    ) -> Document | None:
        if change.base_version is not None:
            if step.before and (written_for, change.base_version) == (
                step.key,
                step.before.version,
            ):
                return step.before.document
            base = self.bases.get((written_for, change.base_version))
        elif last:
            base = last.document
        elif change.origin:
            # New to this source: it may fill gaps and add to lists, but not replace a value.
            base = self.shape.blank | {"status": step.document["status"]}
        else:
            return step.document
        return base and self.identities.redirected(self.type, base, change.literal)

    def _is_stale(self, change: Change, base: Document | None, current: Document) -> bool:
        if change.base_version is not None and change.key in self.stored:
            return change.base_version != self.stored[change.key].version
        return base != current

    def _unusable(self, step: Step, change: Change, written_for: str) -> Fault | None:
        if change.expect == Expect.NEW and step.before:
            return Fault(
                ("id",),
                say("There is a {name} already. Choose another id.", name=self._name(step.key)),
            )
        if written_for == step.key and (change.base_version or 0) > step.version:
            return Fault(
                ("version",),
                say(
                    "The {name} is at version {version}, so there is no version {base_version} to "
                    "change. Export it again to see its version.",
                    name=self._name(step.key),
                    version=step.version,
                    base_version=change.base_version,
                ),
            )
        return None

    def _appended(
        self, document: Document, additions: Document, unless_in: Document | None = None
    ) -> Document:
        if not additions:
            return document
        result, complete = dict(document), self.shape.updated(self.shape.blank, additions)
        for name in additions:
            for item in complete[name]:
                if item not in result[name] and not (unless_in and item in unless_in[name]):
                    result[name] = [*result[name], item]
        return result

    def _repeats(self, change: Change, earlier: Sequence[Change]) -> bool:
        """Whether the same file has given this id before. That is an error if the two differ."""
        for first in earlier:
            if change.where.row and (first.key, first.where.file) == (
                change.key,
                change.where.file,
            ):
                if replace(change, where=first.where) == first:
                    self.reporter.skip(change, say("This repeats row {row}.", row=first.where.row))
                else:
                    message = say(
                        "Rows {row} and {row2} both have the id {spoken_key}, and they differ. "
                        "Make them one row.",
                        row=first.where.row,
                        row2=change.where.row,
                        spoken_key=quoted(spoken_key(change.key)),
                    )
                    self.reporter.error(change, Fault(("id",), message))
                return True
        return False

    def _written_for(self, change: Change) -> str:
        """The record whose versions the change counts in: not the survivor, after a merge."""
        return self.identities.key_for(self.type, change.key, literal=True)

    def _status_when_restored(self, change: Change) -> str:
        status = (change.defaults | change.values).get("status", _PUBLISHED)
        return _DRAFT if self.intent.draft else str(status)

    def _explain_absence(self, key: str) -> str:
        root = self.type.root.model._meta.verbose_name
        owner = (
            say(
                " in {root} {spoken_key}", root=root, spoken_key=spoken_key(self.type.root_key(key))
            )
            if self.type.owner_field
            else ""
        )
        return say("There is no {name}{owner}. Check the id.", name=self._name(key), owner=owner)

    def _name(self, key: str) -> str:
        return sentences(self.type.model._meta.verbose_name, quoted(self.type.local_id(key)))

    def _withdrawn_by_undo(self) -> set[str]:
        withdrawn = [s for s in self.stored.values() if s.document["status"] == Status.WITHDRAWN]
        if not withdrawn:
            return set()
        rows = sql.fetch(
            "SELECT key FROM unnest(%s::text[], %s::int[]) AS wanted(key, version)"
            " JOIN history_revision latest USING (key, version)"
            " JOIN history_changeset changeset ON changeset.id = changeset_id"
            " WHERE kind = %s AND undoes_id IS NOT NULL AND 'withdrawn' IS DISTINCT FROM ("
            "  SELECT document ->> 'status' FROM history_revision earlier"
            "  WHERE (kind, key) = (latest.kind, latest.key) AND earlier.version < latest.version"
            "  ORDER BY earlier.version DESC LIMIT 1)",
            [[s.key for s in withdrawn], [s.version for s in withdrawn], self.type.kind],
        )
        return {key for (key,) in rows}


def _snapshot(document: Document, version: int | None, change: Change) -> SourceSnapshot:
    # A row whose empty cells leave a value standing has to say so each time.
    is_quiet = change.row_digest is not None and not left_standing(change, document)
    return SourceSnapshot(document, version, False, change.row_digest if is_quiet else None)


def _first_version(change: Change) -> int:
    if change.base_version is not None:
        return change.base_version
    return 1 if change.origin is None or change.origin.version is None else change.origin.version


def _reason_to_skip(change: Change, last: SourceSnapshot | None) -> str | None:
    origin = change.origin
    if origin and origin.exclusive and not last:
        return say(
            "Skipped: {id} is the id of a record that this source did not make.",
            id=quoted(origin.id),
        )
    if not origin or origin.version is None or not last or last.undone:
        return None
    if origin.version < (last.source_version or 0):
        return say(
            "Skipped: this is version {version}, and {source_version} is loaded.",
            version=origin.version,
            source_version=last.source_version,
        )
    return None
