"""A state machine over the public operations, held to the model in `history_model.py`."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hypothesis import strategies as st
from hypothesis.stateful import rule

from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.models import Changeset, Channel, Revision
from curation.records.writing.apply import apply
from curation.records.writing.submission import Amending
from curation.services.backup.restoring import restore_backup
from curation.services.backup.saving import save_backup
from curation.services.desk.amending import ProposedRecords
from curation.services.desk.bulk import BulkEdit
from curation.services.desk.replacing import Replacement
from curation.services.desk.reviewing import Acceptance, ask_for_changes, stranded_by
from curation.services.discussion.commenting import comment, suggest
from curation.services.discussion.subjects import of_record
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, writable_formats
from curation.services.inbox.watching import watch
from curation.services.merging.pairs import CannotMerge
from curation.services.publishing.publishers import publishers
from curation.services.quality.term_review import CannotMergeTerms, merge_term
from tests.curation.desk.acting import apply_as, propose, undo
from tests.curation.merging.helpers import try_merge
from tests.guarantees.history_model import (
    LISTS,
    OWN_TERMS,
    ROOTS,
    TERMS,
    TEXTS,
    WORD,
    Fact,
    Model,
    pick,
)
from tests.places.helpers import run_import
from works.fields import cite

FORMATS = (
    *("overlay-places", "overlay-names", "overlay-locations", "lpif", "lpf", "lp-tsv"),
    *("lpeople", "scta", "cadmus", "csl-json", "bibtex"),
)
MOST_RECORDS = 20
OPERATIONS = []

picks, statuses = st.integers(0, 59), st.sampled_from(["published", "published", "draft"])


class Sheet(NamedTuple):
    name: str
    text: str
    descriptions: list[str]


def operation(when=lambda site: True, **strategies):
    def register(method):
        OPERATIONS.append((when, method, st.fixed_dictionaries(strategies)))
        return method

    return register


class Site(Model):
    def __init__(self, *users):
        super().__init__(*users)
        for kind in (*ROOTS, *ROOTS, *TEXTS):
            self.create(kind, 0, "published")
        self.create("name", 0, "draft")

    @rule(data=st.data())
    def step(self, data):
        """One rule for all, since Hypothesis would leave most rules out of any one history."""
        possible = [(method, values) for when, method, values in OPERATIONS if when(self)]
        method, values = data.draw(st.sampled_from(possible))
        method(self, **data.draw(values))

    @operation(
        lambda self: len(self.now) < MOST_RECORDS,
        kind=st.sampled_from(list(TEXTS)),
        number=picks,
        status=statuses,
    )
    def create(self, kind, number, status):
        change = self.new_record(kind, number, status)
        report = apply_as(self.editor, change)
        assert not report.refused, report.errors
        brings = [Fact((kind, change.key), field, change.values[field]) for field in TEXTS[kind]]
        self.did("create", report.changeset, brings)

    @operation(number=picks, field=picks, age=st.integers(0, 3))
    def edit_from_a_stale_version(self, number, field, age):
        change, fact, saw = self.edit_of(number, field, age)
        outcome = self.outcome_of([(fact, saw)])
        report = apply_as(self.editor, change)
        is_current = age == 0 and self.survivor(fact.record) == fact.record
        assert not report.errors and not (is_current and report.refused)
        self.did("edit", report.changeset, *outcome)

    @operation(number=picks, age=st.integers(0, 3))
    def add_to_a_list(self, number, age):
        record, word = self.record(number, LISTS), self.word()
        field, version = LISTS[record[0]], max(self.now[record].version - age, 1)
        brings = [Fact(self.survivor(record), field, word)]
        report = apply_as(self.editor, Change(*record, {}, version, additions={field: [word]}))
        assert not report.refused
        self.did("add to a list", report.changeset, brings)

    @operation(number=picks, other=picks)
    def point_to_a_place(self, number, other):
        record = self.survivor(self.record(number, ["place", "person", "graffito"]))
        place = self.survivor(self.record(other, ["place"]))
        field = {"place": "connections", "person": "birth_place", "graffito": "place"}[record[0]]
        if record == place:
            return
        change = Change(*record, {field: place[1]})
        if record[0] == "place":
            change = Change(*record, {}, additions={field: [{"place": place[1]}]})
        held = [f for f in self.facts if f[:2] == (record, field) and record[0] != "place"]
        report = apply_as(self.editor, change)
        self.did("point", report.changeset, [Fact(record, field, place[1])], held)

    @operation(number=picks, other=picks)
    def cite_a_work(self, number, other):
        record = self.survivor(
            self.record(number, ["place", "name", "location", "person", "graffito"])
        )
        work = self.survivor(self.record(other, ["work"]))
        report = apply_as(self.editor, Change(*record, {}, additions={"cites": [cite(work[1])]}))
        assert not report.refused, report.errors
        self.did("cite", report.changeset)

    @operation(name=st.sampled_from(FORMATS), drafts=st.booleans())
    def export_a_sheet(self, name, drafts):
        chosen = writable_formats()[name]
        export = Export(record_type(chosen.kind).model.objects.all(), drafts, chosen.file_types[0])
        text = b"".join(export_chunks(chosen, export)).decode()
        assert drafts or set(WORD.findall(text)) <= self.once_public
        words = Counter(WORD.findall(text))
        descriptions = [
            f.value for f in self.facts if f.field == "description" and words[f.value] == 1
        ]
        self.sheets.append(Sheet(name, text, sorted(descriptions)))
        self.did("export", None)

    @operation(lambda self: self.sheets, number=picks, cell=picks)
    def import_a_stale_sheet(self, number, cell):
        sheet, word = pick(reversed(self.sheets), number), self.word()
        old = pick(sheet.descriptions, cell) if sheet.descriptions else word
        (path := Path(self.folder.name, sheet.name)).write_text(sheet.text.replace(old, word))
        # As the manual says, a file brings back what an undo withdrew.
        undone = Revision.objects.filter(changeset__channel=Channel.UNDO).values_list("kind", "key")
        may_take = [fact for fact in self.facts if fact.value == old]
        may_take += [Fact(record, "status", "withdrawn") for record in undone]
        report = run_import(path, author=self.editor)
        assert not report.errors or not WORD.search(sheet.text), report.errors
        self.did("import", report.changeset, (), may_take)
        if old != word and not report.refused:
            assert word in {fact.value for fact in self.facts}, "An accepted edit is missing."

    @operation(first=picks, second=picks, field=picks, with_new=st.booleans())
    def propose(self, first, second, field, with_new):
        edits = [self.edit_of(number, field, 0) for number in (first, second)]
        edits = {
            f.record: (c, f, saw) for c, f, saw in edits if self.survivor(f.record) == f.record
        }
        changes = [change for change, _, _ in edits.values()]
        changes += [self.new_record("name", first, "published")] * with_new
        if changes:
            proposal = propose(self.contributor, *changes)
            self.proposals[proposal] = {record: edit[1:] for record, edit in edits.items()}
            self.did("propose", None)

    @operation(lambda self: self.proposals, number=picks, which=picks, by_reviewer=st.booleans())
    def amend(self, number, which, by_reviewer):
        edits = self.proposals[proposal := pick(self.proposals, number)]
        if not edits:
            return
        record = pick(edits, which)
        (fact, saw), word, records = edits[record], self.word(), ProposedRecords(proposal)
        if not by_reviewer:
            ask_for_changes(proposal, self.editor, self.word())
        amending = Amending(
            proposal.pk, proposal.round, self.editor if by_reviewer else self.contributor
        )
        changes = records.with_edits([Change(*record, {fact.field: word})], [])
        if apply(changes, records.intent(amending)).proposal:
            edits[record] = fact._replace(value=word), saw
            # It was planned again, and so now names the survivors of records merged meanwhile.
            self.proposals[proposal] = {self.survivor(r): edit for r, edit in edits.items()}
        proposal.refresh_from_db()
        self.did("amend", None)

    @operation(number=picks, by_reader=st.booleans())
    def discuss_and_watch(self, number, by_reader):
        """Its word is in no record, so any public page that shows it fails as a leak."""
        record = self.record(number, ROOTS)
        subject = of_record(*record)
        if by_reader:
            suggest(subject, self.word(), self.word())
        else:
            comment(subject, None, self.editor, f"@contributor {self.word()}")
        watch(self.contributor, record_type(record[0]), [record[1]])
        self.did("discuss", None)
        self._shows_no_draft(self._pages_of(record))

    @operation(kind=st.sampled_from(ROOTS), number=picks)
    def find_and_replace(self, kind, number):
        root = record_type(kind)
        fields = {(own.kind, name) for own in (root, *root.owned) for name in TEXTS[own.kind]}
        found = sorted(
            fact
            for fact in self.facts
            if (fact.record[0], fact.field) in fields
            and self.is_public(fact.record)
            and self.survivor(fact.record) == fact.record
        )
        if not found:
            return
        fact, word = pick(found, number), self.word()
        same = [f for f in self.facts if f[1:] == fact[1:] and f.record[0] == fact.record[0]]
        replacement = Replacement([fact.value, word], [[fact.record[0], fact.field]])
        changes = replacement.changes(
            root, [record_type(fact.record[0]).root_key(fact.record[1])], {}
        )
        report = apply_as(self.editor, *changes, channel=Channel.BULK_EDIT)
        assert report.changeset, report.errors
        self.did("replace", report.changeset, [fact._replace(value=word)], same)
        assert fact not in self.facts
        assert (
            self.contributor.notices.filter(
                path__endswith=f"/changeset/{report.changeset}/"
            ).count()
            <= 1
        )

    @operation(
        lambda self: self.proposals, number=picks, left_out=st.sets(st.integers(1, 3), max_size=1)
    )
    def accept_in_part(self, number, left_out):
        edits = self.proposals.pop(proposal := pick(self.proposals, number))
        left_out = left_out | stranded_by(proposal, left_out)
        taken = proposal.records.exclude(number__in=left_out).values_list("kind", "key")
        outcome = self.outcome_of([edits[record] for record in taken if record in edits])
        declined = {edits[record][0].value for record in edits.keys() - set(taken)}
        self.did("accept", Acceptance(proposal, self.editor, left_out).apply().changeset, *outcome)
        assert declined.isdisjoint(fact.value for fact in self.facts)

    @operation(
        kind=st.sampled_from(ROOTS), numbers=st.sets(picks, min_size=1, max_size=3), verb=picks
    )
    def edit_in_bulk(self, kind, numbers, verb):
        records = {self.survivor(self.record(number, [kind])) for number in numbers}
        word, keys = self.word(), sorted(key for _, key in records)
        edits = [
            BulkEdit("set", "", "description", word),
            BulkEdit("publish"),
            BulkEdit("withdraw"),
        ]
        edits += [BulkEdit("add", "", LISTS[kind], [word])] if kind in LISTS else []
        edit = pick(edits, verb)
        brings = [Fact(record, edit.field, word) for record in records if edit.field]
        may_take = {
            "set": [f for f in self.facts if f.record in records and f.field == edit.field],
            "publish": [f for f in self.facts if f[1:] == ("status", "draft")],
            "withdraw": [f for f in self.facts if f.record in records and f.field == "status"],
        }
        changes = edit.changes(record_type(kind), keys, {})
        report = apply_as(self.editor, *changes, channel=Channel.BULK_EDIT)
        assert not report.refused
        self.did("bulk edit", report.changeset, brings, may_take.get(edit.verb, ()))

    @operation(
        number=picks, status=st.sampled_from(["published", "published", "draft", "withdrawn"])
    )
    def withdraw_or_publish(self, number, status):
        record = self.survivor(self.record(number))
        held = Fact(record, "status", self.now[record].document["status"])
        report = apply_as(self.editor, Change(*record, {"status": status}))
        self.did("status", report.changeset, [held._replace(value=status)], [held])

    @operation(kind=st.sampled_from(ROOTS), first=picks, second=picks)
    def merge_records(self, kind, first, second):
        standing = [r for r in sorted(self.now) if r[0] == kind and self.survivor(r) == r]
        kept = standing.pop(first % len(standing))
        gone = pick(standing or [kept], second)
        is_alike = self.now[kept].document["status"] == self.now[gone].document["status"]
        lists = [f for f in self.facts if f.record == gone and f.field == LISTS.get(kind)]
        may_take = [
            fact
            for fact in self.facts
            if fact.value == gone[1]
            or (
                fact.field == "status"
                and (fact.record == gone or fact.record[1].startswith(f"{gone[1]}/"))
            )
        ]
        public = set(self.once_public)
        try:
            report = try_merge(gone[1], kept[1], kind, editor=self.editor)
        except CannotMerge:
            return self.did("merge", None)
        self.did(
            "merge",
            report.changeset,
            [f._replace(record=kept) for f in lists if is_alike],
            may_take,
        )
        assert set(WORD.findall(str(self.once_public - public))) == set(), (
            "A merge published a draft."
        )
        return None

    @operation(kind=st.sampled_from(list(TERMS)), keys=st.permutations(OWN_TERMS))
    def merge_terms(self, kind, keys):
        (field, vocabulary), (old, new, _) = TERMS[kind], keys
        uses = [f for f in self.facts if f.record[0] == kind and f[1:] == (field, old)]
        try:
            changeset = merge_term(vocabulary, old, new, self.editor).pk
        except CannotMergeTerms:
            changeset = None
        self.did("merge terms", changeset, [fact._replace(value=new) for fact in uses], uses)

    @operation(number=st.integers(0, 5) | picks)
    def undo(self, number):
        self._undo("undo", pick(sorted(self.changesets, reverse=True), number))

    @operation(
        lambda self: Changeset.objects.exclude(undoes=None).exists(), number=st.integers(0, 3)
    )
    def undo_an_undo(self, number):
        self._undo("undo an undo", pick(Changeset.objects.exclude(undoes=None), number).pk)

    def _undo(self, name, changeset):
        gained, lost = self.changesets[changeset]
        created = Revision.objects.filter(changeset=changeset, version=1).values_list("kind", "key")
        standing = [f for f in self.facts if f.field == "status" and f.record in set(created)]
        withdrawn = [Fact(record, "status", "withdrawn") for record in created]
        report = undo(changeset, self.editor)
        self.did(name, report.changeset, [*lost, *withdrawn], [*gained, *standing])

    @operation(lambda self: len(self.changesets) > 25 and not self.has_restored, number=picks)
    def back_up_and_restore(self, number):
        save_backup(path := Path(self.folder.name, "backup"))
        apply_as(self.editor, self.edit_of(number, 0, 0)[0])
        restore_backup(path, overwrite=True)
        self.has_restored = True
        self.did("restore", None)

    @operation(number=picks)
    def look_everywhere(self, number):
        at = pick(Changeset.objects.all(), number).time.isoformat()
        pages = ["/", "/sitemap.xml", "/api/reconcile/suggest/entity/?prefix=zq"]
        pages += ["/suggestions?q=zq", "/api/search/?q=zq"]
        pages += [f"/api/vocabularies/{vocabulary}/" for _, vocabulary in TERMS.values()]
        pages += ["/api/places/dump/?format=lpf", *(f"/?kind={kind}" for kind in ROOTS)]
        self._shows_no_draft(pages)
        self._shows_no_draft(self._pages_of(self.record(number)), at=at)
        if secrets := sorted(set(WORD.findall(str(self.facts))) - self.once_public):
            for own in publishers():
                found = self.client.get(f"/api/{own.route}/", {"q": pick(secrets, number)}).json()
                assert found[own.list_key] == [], "A search reveals a draft."
        self.did("look", None)
