"""How alike two words sound, and the consonant skeletons under which a word is indexed."""

from functools import cache, lru_cache

from curation.services.names.scripts import Letter, Letters

VOWELS = frozenset("aeiou")
_WEAK = VOWELS | frozenset("ywhʿ")

# What it costs to hear one sound for another. Unrelated consonants cost 1.
_NEIGHBOURS = {
    0.1: "kq sṣ tθ dð gġ xḥ jž iy uw vw",
    0.25: "ei ou sš cṣ hḥ čš ow ey zð",
    0.4: "ae ao bp bv fv fp td kg qg kx sz sc zc cč čj gj šž zž zṣ sθ hx xġ ʿġ šṣ ʿa",
    0.6: "ai au eo eu io iu mn bf bw fθ hg kč kḥ yj zj tc sč dθ ʿe ʿi ʿo ʿu",
    0.75: "lr ln dj ts dz ks",
}
_SOUND_COSTS = {
    sounds: cost
    for cost, pairs in _NEIGHBOURS.items()
    for pair in pairs.split()
    for sounds in (pair, pair[::-1])
}
_LESS_LIKELY_SOUND = 0.05

_BROAD = {"P": "bpfv", "T": "tdθð", "S": "szšžcčṣj", "K": "kqgġxḥ"}
_NARROW = {"B": "bp", "F": "fv", "T": "tθ", "D": "dð", "S": "sšṣcč", "Z": "zžj", "K": "kqx"}
_NARROW |= {"G": "gġ", "H": "hḥ"}
_MOST_SKELETONS = 4


def _weight(letter: Letter) -> float:
    """How much of a word's identity a letter carries."""
    return 0.5 if letter[0] in _WEAK else 1.0


@cache
def _swap_cost(one: Letter, other: Letter) -> float:
    if one == other:
        return 0.0
    return min(
        (0.0 if a == b else _SOUND_COSTS.get(a + b, 1.0)) + _LESS_LIKELY_SOUND * (bool(i) + bool(j))
        for i, a in enumerate(one)
        for j, b in enumerate(other)
    )


@cache
def _gap_cost(letter: Letter, own_vowels: bool, other_vowels: bool) -> float:
    """What it costs that the other word lacks this letter."""
    sound = letter[0]
    if sound in VOWELS:
        if own_vowels:
            return 0.45 if other_vowels else 0.06 if sound in "ae" else 0.18
        return 0.15 if sound == "a" and not other_vowels else 0.3
    if sound == "ʿ":
        return 0.2 if other_vowels or "e" in letter else 0.4
    return 0.45 if sound in _WEAK else 1.0


@lru_cache(maxsize=100_000)
def likeness(one: Letters, one_vowels: bool, other: Letters, other_vowels: bool) -> float:
    """From 0 to 1: an edit distance in which related sounds and unwritten vowels cost little."""
    if not one or not other:
        return 0.0
    gaps = [_gap_cost(letter, other_vowels, one_vowels) for letter in other]
    row = [0.0]
    for gap in gaps:
        row.append(row[-1] + gap)
    for letter in one:
        own_gap = _gap_cost(letter, one_vowels, other_vowels)
        diagonal = row[0]
        row[0] = left = diagonal + own_gap
        for column, theirs in enumerate(other, 1):
            above = row[column]
            left = min(
                diagonal + _swap_cost(letter, theirs), above + own_gap, left + gaps[column - 1]
            )
            row[column], diagonal = left, above
    return max(0.0, 1 - 2 * row[-1] / (length(one) + length(other)))


def length(letters: Letters) -> float:
    return sum(map(_weight, letters))


@cache
def _classes(letter: Letter, narrow: bool) -> tuple[str, ...]:
    """The consonant classes that a letter may belong to; "" is for none."""
    if letter[0] in VOWELS:
        return ("",)
    table = _NARROW if narrow else _BROAD
    classes = [
        next(
            (name for name, sounds in table.items() if sound in sounds),
            "" if sound in _WEAK else sound.upper(),
        )
        for sound in letter
    ]
    # Other scripts write v with a vowel letter, and ḥ as a plain h.
    if letter[0] in "vḥ":
        classes.append("")
    return tuple(dict.fromkeys(classes))


def skeletons(letters: Letters, *, narrow: bool = False) -> list[str]:
    """The word's consonants by class, likeliest reading first: Abingdon is PNKTN."""
    found = [""]
    for letter in letters:
        classes = _classes(letter, narrow)
        if classes != ("",):
            found = [
                start if start.endswith(name) else start + name
                for name in classes
                for start in found
            ][:_MOST_SKELETONS]
    return list(dict.fromkeys(found))
