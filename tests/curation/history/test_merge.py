from hypothesis import given
from hypothesis import strategies as st

from curation.records.documents.changes import Resolution
from curation.records.documents.diff import differences
from curation.records.documents.shapes import shape_of
from curation.records.documents.three_way_merge import merge
from places.models import Place

SHAPE = shape_of(Place)
letters = st.sampled_from("abc")
depictions = st.fixed_dictionaries({"uri": letters, "title": letters, "license": letters})
FIELDS = {
    "title": letters,
    "description": letters,
    "tags": st.lists(letters, unique=True),
    "extras": st.dictionaries(letters, letters),
    "depictions": st.lists(depictions, unique_by=lambda row: row["uri"]),
}


def document(**values):
    return SHAPE.updated(SHAPE.blank, values)


documents = st.fixed_dictionaries(FIELDS).map(lambda values: document(**values))


def same(one, other):
    def in_order(whole):
        return whole | {"depictions": sorted(whole["depictions"], key=lambda row: row["uri"])}

    return not list(differences(SHAPE, in_order(one), in_order(other)))


@given(documents, documents)
def test_change_on_one_side_is_taken_without_a_clash(base, changed):
    for current, proposed in ((base, changed), (changed, base), (changed, changed)):
        merged = merge(SHAPE, base, current, proposed)
        assert not merged.clashes
        assert same(merged.document, changed)


@given(documents, documents, documents)
def test_who_saves_first_makes_no_difference(base, one, other):
    first, second = merge(SHAPE, base, one, other), merge(SHAPE, base, other, one)
    assert bool(first.clashes) == bool(second.clashes)
    assert first.clashes or same(first.document, second.document)


@given(documents, documents, documents)
def test_no_edit_is_lost_without_a_clash(base, current, proposed):
    merged, clashes = merge(SHAPE, base, current, proposed)
    clashing = {clash.path for clash in clashes}
    for side in (current, proposed):
        for name in ("title", "description"):
            if side[name] != base[name] and (name,) not in clashing:
                assert merged[name] == side[name]
        assert set(side["tags"]) - set(base["tags"]) <= set(merged["tags"])
        assert not (set(base["tags"]) - set(side["tags"])) & set(merged["tags"])


@given(documents, documents)
def test_values_between_turn_one_document_into_the_other(old, new):
    assert SHAPE.updated(old, SHAPE.values_between(old, new)) == new


@given(documents)
def test_revision_without_its_blanks_is_whole_again(whole):
    assert SHAPE.completed(SHAPE.without_blanks(whole)) == whole


def test_one_row_edited_on_both_sides_merges_by_field_or_clashes():
    def described(**values):
        return document(descriptions=[{"value": "Text", **values}])

    merged = merge(SHAPE, described(), described(language="en"), described(source="Book"))
    assert merged == (described(language="en", source="Book"), [])
    [clash] = merge(SHAPE, described(), described(value="A"), described(value="B")).clashes
    assert clash == (("descriptions", "0", "value"), "Text", "A", "B")


def test_row_removed_on_one_side_and_edited_on_the_other_clashes():
    base, edited = (document(descriptions=[{"value": text}]) for text in ("Old", "New"))
    assert merge(SHAPE, base, document(), edited).clashes


def test_resolution_holds_only_for_the_value_that_was_shown():
    base, proposed, answer = document(title="a"), document(title="c"), Resolution("b", "d")
    for current, expected in (("b", "d"), ("changed again", "changed again")):
        merged = merge(SHAPE, base, document(title=current), proposed, {("title",): answer})
        assert (merged.document["title"], bool(merged.clashes)) == (expected, current != "b")
