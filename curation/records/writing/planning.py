"""The plan: comparing changes with the stored records, a batch at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from curation.ground.database import sql
from curation.ground.database.pipelining import read_ahead
from curation.ground.text import quoted
from curation.ground.wording import say, series
from curation.records.documents import store
from curation.records.documents.changes import Change, Fault, Step, is_provisional, spoken_key
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_types, type_of
from curation.records.documents.validation import Validator
from curation.records.models import Changeset
from curation.records.vocabularies.thesaurus import NewTerm
from curation.records.writing import permissions
from curation.records.writing.batch_planning import MAX_VERSION, BatchPlanner
from curation.records.writing.identities import Identities
from curation.records.writing.report_writer import ReportWriter
from curation.records.writing.submission import Intent, Submission

MAX_KEY_LENGTH = 500

BatchRule = Callable[[RecordType, Sequence[Step]], Iterable[tuple[Step, Fault]]]
_batch_rules: list[BatchRule] = []


def register_batch_rule(rule: BatchRule) -> None:
    """For a rule of every type of record that needs a query. It is given valid steps."""
    _batch_rules.append(rule)


class Plan:
    """Iterate `batches()` once. `reporter.report` is complete when that ends.

    A plan comes out the same whether or not each batch is written before the next is planned.
    """

    def __init__(self, submission: Submission, intent: Intent) -> None:
        self.submission, self.intent = submission, intent
        self.identities = Identities(submission)
        self.reporter = ReportWriter(submission, intent)
        self.new_terms: dict[tuple[str, str], NewTerm] = {}
        self._validator = Validator()
        self._applied_files = {} if intent.again else _applied_files(intent)

    def batches(self, stage: str) -> Iterator[tuple[RecordType, list[Step]]]:
        if unchanged := self.submission.unchanged:
            unchanged.check((own.kind, self.identities.named(own)) for own in record_types())
        done, total = 0, len(self.submission)
        inspectors = [found for own in record_types() for found in own.inspectors()]
        for record_type in record_types():
            jointly: list[Step] = []
            read = partial(BatchPlanner, record_type, self.identities, self.reporter)
            for planner in read_ahead(read, self._batches_of(record_type)):
                self.intent.progress(stage, done, total)
                if steps := self._steps(record_type, planner):
                    for inspector in inspectors:
                        inspector.planned(record_type, steps)
                    yield record_type, steps
                if names := record_type.jointly_checked:
                    jointly += [step for step in steps if any(map(step.altered, names))]
                done += sum(map(len, planner.groups))
            for step, fault in record_type.joint_faults(jointly) if jointly else ():
                self.reporter.error(step.change, fault)
        for inspector in inspectors:
            for where, doubt in inspector.warnings():
                self.reporter.warn_at(where, doubt)
        self.intent.progress(stage, total, total)
        self.reporter.conclude()

    def _steps(self, record_type: RecordType, planner: BatchPlanner) -> list[Step]:
        steps = [step for step in planner.steps() if self._is_sound(record_type, step)]
        steps = self._with_known_references(record_type, steps)
        for rule in _batch_rules:
            if breaches := list(rule(record_type, steps)):
                for step, fault in breaches:
                    self.reporter.error(step.change, fault)
                refused = {step.key for step, _ in breaches}
                steps = [step for step in steps if step.key not in refused]
        for step, doubt in record_type.warnings(steps):
            self.reporter.warn(step.change, *doubt)
        for step in steps:
            self.reporter.enter(record_type, step)
        return steps

    def _batches_of(self, record_type: RecordType) -> Iterator[list[list[Change]]]:
        """Batches of the changes to each record. Records that are named twice come last."""

        def key_of(change: Change) -> str:
            return self.identities.key_for(record_type, change.key, change.literal)

        def light_batches(groups: list[list[Change]]) -> Iterator[list[list[Change]]]:
            # Even a small change needs its whole record read, with any long geometry.
            if not weights:
                return sql.batches(groups)
            return sql.weighed_batches(groups, lambda group: weights[key_of(group[0])])

        weights = store.geometry_bytes(record_type, self.identities.named(record_type))
        repeated = self.identities.repeated(record_type)
        always_read = self.submission.always_read[record_type.kind]
        waiting: dict[str, list[Change]] = defaultdict(list)
        for batch in self.submission.spools[record_type.kind].batches():
            groups = []
            for change in batch:
                is_repeated = repeated and key_of(change) in repeated
                if is_repeated or change.key in always_read:
                    change.row_digest = None
                if is_repeated:
                    waiting[key_of(change)].append(change)
                else:
                    groups.append([change])
            yield from light_batches(groups)
        yield from light_batches(list(waiting.values()))

    def _is_sound(self, record_type: RecordType, step: Step) -> bool:
        if not step.alters:
            return True
        change = step.change
        if reason := permissions.refusal(self.intent, record_type, step):
            self.reporter.refuse_file(change.where.file, reason)
            return False
        if self._would_create_again(record_type, step):
            return False
        before = step.before.document if step.before else record_type.shape.blank
        faults = self._validator.faults(record_type.shape, step.document, before, change)
        faults = faults or _rule_faults(record_type, step)
        if change.fault_if_altering:
            faults.append(change.fault_if_altering)
        for fault in faults:
            self.reporter.error(change, fault)
        if not faults:
            self._warn(step)
        return not faults

    def _warn(self, step: Step) -> None:
        for term, path in self._validator.new_terms.items():
            if (term.vocabulary, term.key) not in self.new_terms:
                self.new_terms[term.vocabulary, term.key] = term
                message = say(
                    "{label} is a new term. It is added as unreviewed.", label=quoted(term.label)
                )
                self.reporter.warn(step.change, path, message)
        self._validator.new_terms = {}
        if step.document["status"] == Status.WITHDRAWN and not step.altered("status"):
            message = say("This record is withdrawn. It is changed, and stays withdrawn.")
            self.reporter.warn(step.change, ("id",), message)

    def _would_create_again(self, record_type: RecordType, step: Step) -> bool:
        file = step.change.where.file
        if file not in self._applied_files or step.change.origin:
            return False
        if step.key not in self.identities.allocated[record_type.kind] or step.before:
            return False
        self.reporter.refuse_file(
            file,
            say(
                "This file was applied as changeset {applied_files}, and would create its new "
                "records a second time. If that is what you want, say so (--again).",
                applied_files=self._applied_files[file],
            ),
        )
        return True

    def _with_known_references(self, record_type: RecordType, steps: list[Step]) -> list[Step]:
        doubtful = [
            (step, path, type_of(model), key)
            for step in steps
            if step.alters
            for path, model, key in record_type.shape.references(step.document)
            if not self.identities.will_exist(type_of(model), key)
        ]
        stored = {
            (target, key)
            for target in {target for _, _, target, _ in doubtful}
            for key in target.model._default_manager.filter(
                pk__in={key for _, _, other, key in doubtful if other is target}
            ).values_list("pk", flat=True)
        }
        refused = set()
        for step, path, target, key in doubtful:
            if (target, key) not in stored:
                self.reporter.error(step.change, Fault(path, _explain_absence(target, key)))
                refused.add(step.key)
        return [step for step in steps if step.key not in refused]


def _rule_faults(record_type: RecordType, step: Step) -> list[Fault]:
    faults = list(record_type.faults(step.key, step.document))
    origin = step.change.origin
    if len(step.key) > MAX_KEY_LENGTH or (origin and len(origin.id) > MAX_KEY_LENGTH):
        faults.append(
            Fault(
                ("id",),
                say(
                    "An id can have {max_key_length} characters at most.",
                    max_key_length=MAX_KEY_LENGTH,
                ),
            )
        )
    if step.version > MAX_VERSION:
        faults.append(Fault(("version",), say("This version is too high.")))
    if (owner := record_type.owner_field) and step.before and step.altered(owner):
        faults.append(
            Fault((owner,), say("This cannot move to another {owner}. Add it there.", owner=owner))
        )
    if step.document["status"] == Status.PUBLISHED and (gaps := record_type.gaps(step.document)):
        faults.append(
            Fault(
                ("status",),
                say("To be published, this still needs: {gaps}.", gaps=series("; ", gaps)),
            )
        )
    return faults


def _explain_absence(target: RecordType, key: str) -> str:
    name = target.model._meta.verbose_name
    if is_provisional(key):
        return say(
            "No valid row makes the new {name} {spoken_key}. Add or mend that row.",
            name=name,
            spoken_key=quoted(spoken_key(key)),
        )
    return say(
        "There is no {name} {key}. Check the id, or import that {name} first.",
        name=name,
        key=quoted(key),
    )


def _applied_files(intent: Intent) -> dict[str | None, int]:
    if not intent.files:
        return {}
    earlier = Changeset.objects.filter(digests__overlap=list(intent.files.values()), undone=False)
    numbers = {digest: found.pk for found in earlier for digest in found.digests}
    return {file: numbers[digest] for file, digest in intent.files.items() if digest in numbers}
