"""Whatever is done to places, people and graffiti, in whatever order, the books still balance."""

import tempfile
from pathlib import Path

import hypothesis
from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from curation.records.documents.changes import Change
from curation.records.documents.diff import differences
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type, record_types
from curation.records.history import timeline
from curation.records.history.undoing import reversion_to
from curation.records.models import Changeset, Channel, Revision
from curation.records.writing.apply import apply
from curation.records.writing.conflict_answers import Answer
from curation.records.writing.submission import Intent
from curation.services.demo import load_demo
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import Viewpoint, publishers
from curation.services.publishing.rendering import fresh_rows
from tests.curation.desk.acting import apply_as, documents, snapshots, undo
from tests.places.helpers import run_import, write_csv

# Few records take part, so that edits meet on the same ones.
RECORDS_A_KIND = 3
picks = st.integers(0, 59)
kinds = st.sampled_from([own.kind for own in record_types()])
titles = st.sampled_from(["Roma", "Ἀθῆναι", "Tehrān"])


def pick(items, number):
    return items[number % len(items)]


def differing(one, other):
    return {
        (*name, found.path)
        for name in one
        for found in differences(record_type(name[0]).shape, one[name], other[name])
    }


class Site(RuleBasedStateMachine):
    def __init__(self, contributor, editor):
        super().__init__()
        self.contributor, self.editor = contributor, editor
        self.transaction, self.folder = transaction.atomic(), tempfile.TemporaryDirectory()
        self.transaction.__enter__()
        self.after = {Changeset.objects.get().pk: documents()}
        """Every document as each changeset left it, kept apart from the history under test."""

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)
        self.folder.cleanup()

    def record(self, kind, number):
        keys = record_type(kind).model.objects.order_by("pk").values_list("pk", "version")
        return pick(keys[:RECORDS_A_KIND], number)

    @property
    def now(self):
        return self.after[max(self.after)]

    def did(self, report):
        now = documents()
        if report.changeset:
            self.after[report.changeset] = now
        assert now == self.now, "Only a changeset may alter a record."
        return report

    def borrowing(self, kind, number, lender, field, age):
        """A change that copies one value, list or part from another record, perhaps out of date."""
        own, stored = record_type(kind), self.now
        key, version = self.record(kind, number)
        source = pick([stored[name] for name in stored if name[0] == kind], lender)
        names = [n for n in source if source[n] != stored[kind, key][n] and n != own.owner_field]
        values = {name: source[name] for name in names and [pick(names, field)]}
        return Change(kind, key, values, max(version - age, 1))

    @initialize(number=picks, title=titles)
    def have_something_to_go_back_on(self, number, title):
        self.import_overlay(number, title, age=0)

    @rule(kind=kinds, number=picks, lender=picks, field=picks, age=st.integers(0, 2))
    def edit(self, **which):
        self.did(apply_as(self.editor, self.borrowing(**which)))

    @rule(kind=kinds, number=picks, lender=picks, field=picks)
    def propose(self, **which):
        report = self.did(apply_as(self.contributor, self.borrowing(**which, age=0)))
        assert report.changeset is None

    @rule()
    def accept(self):
        if proposal := Proposal.objects.filter(state="waiting").last():
            self.did(Acceptance(proposal, self.editor).apply())

    @rule(kind=kinds, number=picks, status=st.sampled_from(Status.values))
    def set_status(self, kind, number, status):
        key, _ = self.record(kind, number)
        self.did(apply_as(self.editor, Change(kind, key, {"status": status})))

    @rule(number=picks, title=titles, age=st.integers(0, 1))
    def import_overlay(self, number, title, age):
        key, version = self.record("place", number)
        common = {"title": title, "description": title, "creators": "Ann"}
        new = {"id": -1, "initialProvenance": "Atlas", "connectsWith": key, **common}
        self.load([{"id": key, "version": max(version - age, 1), **common}, new])

    @rule(key=st.integers(1, 2), version=st.integers(1, 4), title=titles)
    def import_dump(self, key, version, title):
        row = {"id": key, "path": f"/places/{key}", "currentVersion": version, "title": title}
        self.load([row | {"connectsWith": 3 - key}])

    def load(self, rows):
        self.did(run_import(write_csv(Path(self.folder.name, "rows.csv"), rows)))

    @rule(number=picks, to=picks)
    def revert(self, number, to):
        revisions = timeline.with_previous(Revision.objects.order_by("-pk"))
        edited = pick(revisions.filter(previous__isnull=False), number)
        own = record_type(edited.kind)
        root, key = own.root, own.root_key(edited.key)
        changeset = pick(list(timeline.changesets_of(root, key))[1:], to).pk
        intent = Intent(channel=Channel.REVERT, author=self.editor)
        report = self.did(apply(reversion_to(root, key, changeset), intent))
        assert not report.refused
        then = {
            name: self.after[changeset][name] for name in timeline.state_after(root, key, changeset)
        }
        assert differing(then, self.now) == set()

    @rule(number=picks, side=st.sampled_from(["current", "proposed"]))
    def undo_any(self, number, side):
        changeset = pick(sorted(self.after, reverse=True), number)
        report = self.did(undo(changeset, self.editor))
        if report.conflicts:
            answers = [Answer.to(found, getattr(found, side)) for found in report.conflicts]
            assert not self.did(undo(changeset, self.editor, answers)).conflicts

    @rule()
    def undo_the_latest(self):
        *earlier, latest = sorted(self.after)
        assert not self.did(undo(latest, self.editor)).refused
        before, now = self.after[earlier[-1]], self.now
        assert differing(before, now) == set()
        assert {now[name]["status"] for name in now.keys() - before.keys()} <= {"withdrawn"}

    @invariant()
    def each_record_equals_its_latest_revision(self):
        latest = Revision.objects.order_by("kind", "key", "-version").distinct("kind", "key")
        assert {name: (s.version, s.document) for name, s in snapshots().items()} == {
            (r.kind, r.key): (r.version, record_type(r.kind).shape.completed(r.document))
            for r in latest
        }

    @invariant()
    def the_published_json_equals_a_fresh_rendering(self):
        for publisher in publishers():
            keys = list(publisher.record_type.model.objects.values_list("pk", flat=True))
            listed = Listing.objects.filter(kind=publisher.kind).values_list("key", "json")
            fresh = fresh_rows(publisher, keys, Viewpoint())
            assert dict(listed) == {row["key"]: row["json"] for row in fresh}


def test_records_revisions_and_published_json_agree_after_any_history(contributor, editor):
    assert not load_demo().refused
    examples = hypothesis.settings().max_examples // 10
    run_state_machine_as_test(
        lambda: Site(contributor, editor),
        settings=hypothesis.settings(max_examples=examples, stateful_step_count=15),
    )
