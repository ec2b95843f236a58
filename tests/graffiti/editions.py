"""Random editions, each as it is typed and as the letters that it holds."""

from hypothesis import strategies as st

# Without the c and the v, which could spell "c.3" or "vacat" by chance.
_LETTERS = st.text("abefMNÉαῷאבᚠ17ạẹ\u0323\u0301", min_size=1, max_size=4).map(lambda t: (t, t))
_MARKS = [" ", " ", "\n", "-\n", "·", "+", "?", "&", *"[]()<>{}⟨⟩⟦⟧"]
_MISSING = ["[...]", "[.3.]", "[c.3]", "[---]", "[- - -]", "+++", "<<..>>", "(vac.)", " vacat "]
_PAIRS = [*map(tuple, ("[]", "()", "<>", "⟨⟩", "{}", "⟦⟧")), ("[[", "]]"), ("<<", ">>")]


def _joined(parts):
    return "".join(typed for typed, _ in parts), "".join(read for _, read in parts)


def _enclosed(inner):
    return st.builds(
        lambda pair, parts: _joined([(pair[0], ""), *parts, (pair[1], "")]),
        st.sampled_from(_PAIRS),
        st.lists(inner, min_size=1, max_size=4),
    )


_SIGNS = st.sampled_from([(sign, "") for sign in _MARKS + _MISSING])
EDITIONS = st.lists(st.recursive(_LETTERS | _SIGNS, _enclosed, max_leaves=8), max_size=8).map(
    _joined
)
