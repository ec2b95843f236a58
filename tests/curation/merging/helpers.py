"""Short ways to merge records in tests."""

from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.services.merging.merger import merge_records
from curation.services.merging.pairs import pair_of
from tests.places.helpers import stored


def new_person(key, **values):
    return Change("person", key, {"title": key, **values}, expect=Expect.NEW)


def document(key="1", kind="place"):
    return stored(key, kind).document


def try_merge(duplicate="2", into="1", kind="place", answers=None, editor=None):
    own, keys = record_type(kind), [duplicate, into]
    state = pair_of(own, keys, into).state
    return merge_records(own, keys, keep=into, state=state, answers=answers or {}, editor=editor)


def merged(*args, **kwargs):
    report = try_merge(*args, **kwargs)
    assert (report.errors, report.conflicts) == ([], [])
    return report.changeset


def dumped_place(key, title, version="1", **cells):
    return {"id": key, "currentVersion": version, "path": f"/places/{key}", "title": title} | cells


def dumped_name(place, key, text, **cells):
    return dumped_place(key, text, pid=f"/places/{place}", nameTransliterated=text) | cells
