"""How alike two words sound, and the consonant skeletons under which a word is indexed."""

from functools import cache, lru_cache
from itertools import groupby, repeat

from curation.services.names.scripts import COUNTERPART_COSTS, Letter, Letters

VOWELS = frozenset("aeiou")
_WEAK = VOWELS | frozenset("ywhʿ_")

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
_LESS_LIKELY_SOUND = (0.0, 0.08, 0.1)
"""What it costs to read a letter as its first sound, its second, or any later one."""
_AYIN_AS_VOWEL = 0.2
_UNWRITTEN_LAST_VOWEL = 0.25

_BROAD = {"P": "bpfv", "T": "tdθð", "S": "szšžcčṣj", "K": "kqgġxḥ"}
_NARROW = {"B": "bp", "F": "fv", "T": "tθ", "D": "dð", "S": "sšṣcč", "Z": "zžj", "K": "kqx"}
_NARROW |= {"G": "gġ", "H": "hḥ"}
_VOWEL_LETTERS = dict.fromkeys("ouwv", "W") | dict.fromkeys("iy", "Y")
_MOST_SKELETONS = 4


def _weight(letter: Letter) -> float:
    """How much of a word's identity a letter carries."""
    return 0.0 if letter[0] == "_" else 0.5 if letter[0] in _WEAK else 1.0


def _readings(letter: Letter) -> list[tuple[str, float]]:
    return [(sound, _LESS_LIKELY_SOUND[min(n, 2)]) for n, sound in enumerate(letter.lstrip("_"))]


@cache
def _swap_cost(one: Letter, other: Letter, vowel_scripts: int) -> float:
    """`vowel_scripts` is how many of their two scripts write vowels."""
    if one == other:
        return 0.0
    cost = min(
        (0.0 if a == b else _SOUND_COSTS.get(a + b, 1.0)) + ours + theirs
        for a, ours in _readings(one)
        for b, theirs in _readings(other)
    )
    if not vowel_scripts:
        return min(cost, COUNTERPART_COSTS.get((one, other), 1.0))
    if vowel_scripts == 1 and {one[0], other[0]} - VOWELS == {"ʿ"}:
        return min(cost, _AYIN_AS_VOWEL)
    return cost


@cache
def _gap_cost(letter: Letter, own_vowels: bool, other_vowels: bool) -> float:
    """What it costs that the other word lacks this letter."""
    sound = letter[0]
    if sound == "_":
        return 0.05
    if sound in VOWELS:
        if own_vowels:
            return 0.45 if other_vowels else 0.06 if sound in "ae" else 0.18
        if other_vowels:
            return 0.3 if sound == "a" else 0.45
        return 0.22 if sound == "a" else 0.3
    if sound == "ʿ":
        return 0.2 if other_vowels or "e" in letter else 0.4
    return 0.45 if sound in _WEAK else 0.8


def _gap_costs(letters: Letters, own_vowels: bool, other_vowels: bool) -> list[float]:
    costs = [_gap_cost(letter, own_vowels, other_vowels) for letter in letters]
    # Even Hebrew and Arabic write the vowel that ends a word. A last e is often mute.
    if own_vowels and not other_vowels and letters[-1][0] in "aiou":
        costs[-1] += _UNWRITTEN_LAST_VOWEL
    return costs


@lru_cache(maxsize=100_000)
def likeness(one: Letters, one_vowels: bool, other: Letters, other_vowels: bool) -> float:
    """From 0 to 1: an edit distance in which related sounds and unwritten vowels cost little."""
    if not length(one) or not length(other):
        return 0.0
    gaps, vowel_scripts = _gap_costs(other, other_vowels, one_vowels), one_vowels + other_vowels
    row = [0.0]
    for gap in gaps:
        row.append(row[-1] + gap)
    for letter, own_gap in zip(one, _gap_costs(one, one_vowels, other_vowels), strict=True):
        diagonal = row[0]
        row[0] = left = diagonal + own_gap
        for column, theirs in enumerate(other, 1):
            above = row[column]
            left = min(
                diagonal + _swap_cost(letter, theirs, vowel_scripts),
                above + own_gap,
                left + gaps[column - 1],
            )
            row[column], diagonal = left, above
    return max(0.0, 1 - 2 * row[-1] / (length(one) + length(other)))


def length(letters: Letters) -> float:
    return sum(map(_weight, letters))


@cache
def _classes(letter: Letter, narrow: bool) -> tuple[str, ...]:
    """The consonant classes that a letter may belong to; "" is for none."""
    if letter[0] in VOWELS or letter[0] == "_":
        return ("",)
    table = _NARROW if narrow else _BROAD
    classes = [
        next(
            (name for name, sounds in table.items() if sound in sounds),
            "" if sound in _WEAK else sound.upper(),
        )
        for sound in letter
    ]
    # Other scripts write v with a vowel letter, ḥ as a plain h, and ġ as ayin.
    if letter[0] in "vḥġ":
        classes.append("")
    return tuple(dict.fromkeys(classes))


def skeletons(letters: Letters, *, narrow: bool = False) -> tuple[str, ...]:
    """The word's consonants by class, likeliest reading first: Abingdon is PNKTN."""
    return _spelt_out(tuple(filter(any, map(_classes, letters, repeat(narrow)))))


@lru_cache(maxsize=50_000)
def _spelt_out(consonants: tuple[tuple[str, ...], ...]) -> tuple[str, ...]:
    found = [""]
    for classes in consonants:
        found = [
            start if start.endswith(name) else start + name for name in classes for start in found
        ][:_MOST_SKELETONS]
    return tuple(dict.fromkeys(found))


def with_vowel_letters(letters: Letters) -> str:
    """The likeliest skeleton, with the vowels that Hebrew and Arabic write: Hanoi is HNWY."""
    names = (_VOWEL_LETTERS.get(letter[0]) or _classes(letter, True)[0] for letter in letters)
    return "".join(name for name, _ in groupby(filter(None, names)))
