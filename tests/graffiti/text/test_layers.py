from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graffiti.text.layers import brought_along, faults, followed, highlighted, is_lost, with_words
from graffiti.text.locations import TokenText

AVE = "AVE MARIA GRATIA PLENA"


def layer(text, *locations):
    return with_words([{"location": location} for location in locations], text)


def locations(fragments):
    return [fragment["location"] for fragment in fragments]


@pytest.mark.parametrize(
    ("location", "after", "expected"),
    [
        ("1.2", "O AVE MARIA GRATIA PLENA", "1.3"),
        ("1.2-1.4", "MARIA GRATIA PLENA", "1.1-1.3"),
        ("1.2-1.4", "AVE MARIA\nGRATIA PLENA", "1.2-2.2"),
        ("1.2@3x2", "+\nAVE MARIA GRATIA PLENA", "2.2@3x2"),
        ("1.2-1.3", "AVE MARIA ET GRATIA PLENA", "1.2-1.4"),
        ("1.1-1.2", "AVE O AVE MARIA GRATIA PLENA", "1.3-1.4"),
        ("1.1", "MARIA GRATIA PLENA AVE", "1.4"),
        ("1.2", "AVE ANNA GRATIA PLENA", ""),
        ("1.2-1.3", "AVE MARIA PLENA", ""),
        ("1.2", "", ""),
    ],
)
def test_a_fragment_follows_its_words_or_is_flagged(location, after, expected):
    assert locations(followed(layer(AVE, location), AVE, after)) == [expected]


def test_a_flagged_fragment_remembers_its_words_and_does_not_jump_to_their_twin():
    text = "AVE MARIA AVE"
    assert followed(layer(text, "1.3"), text, "AVE MARIA") == [{"location": "", "words": "AVE"}]


@st.composite
def edited_texts(draw, words):
    """A text, a layer on it, and the text after some insertions, deletions and moves."""
    tokens = draw(words)

    def joined(tokens):
        return "".join(token + draw(st.sampled_from([" ", " ", "\n"])) for token in tokens).strip()

    before = joined(tokens)
    points = [f"{token.line}.{token.number}" for token in TokenText(before).tokens]
    cuts = sorted(draw(st.sets(st.integers(0, len(tokens)), min_size=2)))
    ranges = [f"{points[a]}-{points[b - 1]}" for a, b in pairwise(cuts)]
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(tokens)))
        end = draw(st.integers(start, min(start + 2, len(tokens))))
        cut, tokens = tokens[start:end], tokens[:start] + tokens[end:]
        at = draw(st.integers(0, len(tokens)))
        tokens[at:at] = draw(st.sampled_from([[], cut, [*cut, "NOVUM"], ["A"]]))
    return before, layer(before, *ranges), joined(tokens)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(edited_texts(st.lists(st.sampled_from("ABCDEF"), min_size=1, max_size=8)))
def test_after_any_edit_each_fragment_covers_its_own_words_or_is_flagged(case):
    before, fragments, after = case
    moved = followed(fragments, before, after)
    assert not list(faults(moved, after))
    for old, new in zip(fragments, with_words(moved, after), strict=True):
        if is_lost(new):
            assert new["words"] == old["words"]
        else:
            own, covered = old["words"].split(), new["words"].split()
            assert (covered[0], covered[-1]) == (own[0], own[-1])
            remaining = iter(covered)
            assert all(word in remaining for word in own)


@settings(derandomize=True, deadline=None)
@given(edited_texts(st.permutations("BCDEFG")))
def test_a_fragment_whose_words_are_still_together_is_never_flagged(case):
    before, fragments, after = case
    for fragment in fragments:
        if fragment["words"] in " ".join(after.split()):
            assert followed([fragment], before, after)[0]["location"]


def test_fragments_left_behind_are_moved_and_those_the_author_moved_are_not():
    base, text = layer(AVE, "1.1", "1.2"), f"O {AVE}"
    assert locations(brought_along(base, text, base, AVE)) == ["1.2", "1.3"]
    assert locations(brought_along(layer(text, "1.2", "1.3"), text, base, AVE)) == ["1.2", "1.3"]
    from_a_file = [{"location": "1.2", "words": ""}, {"location": "1.3", "words": ""}]
    assert locations(brought_along(from_a_file, text, base, AVE)) == ["1.2", "1.3"]


def test_fragments_of_one_layer_share_no_letter():
    assert not list(faults(layer(AVE, "1.2@1x2", "1.2@3x2"), AVE))
    [(index, message)] = faults(layer(AVE, "1.1-1.2", "1.2@3"), AVE)
    assert index == 1
    assert "overlaps the fragment at 1.1-1.2" in message


def test_highlights_cut_the_lines_where_layers_begin_and_end():
    text = "AVE MARIA\nGRATIA"
    comment, ligature = ("comment_fragments", 0), ("ligature_fragments", 0)
    document = {
        "text": {"lines": text},
        "comment_fragments": layer(text, "1.2-2.1"),
        "ligature_fragments": layer(text, "1.2@1x2"),
    }
    assert highlighted(document) == [
        [("AVE ", ()), ("MA", (comment, ligature)), ("RIA", (comment,))],
        [("GRATIA", (comment,))],
    ]
