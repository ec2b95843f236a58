"""The index keys of a name. Names worth comparing share at least one; closer names share more."""

from functools import lru_cache, reduce
from itertools import combinations

from curation.services.names import sounds
from curation.services.names.analysis import Name, Word, joined

_SHORTEST_TO_SHORTEN = 4
_FEW_CONSONANTS = 4
_LONGEST_SKELETON = 7
_PAIRED_WORDS = 4


def name_keys(name: Name) -> dict[str, float]:
    """Each key with its weight. The keys of a long name each count for less."""
    proper = name.proper_words
    share = len(proper) ** -0.5
    keys = {key: weight * share for word in proper for key, weight in _word_keys(word).items()}
    if 1 < len(name.words) <= 3:
        whole = reduce(joined, name.words)
        keys |= {skeleton[:_LONGEST_SKELETON]: 1.0 for skeleton in whole.skeletons[:2]}
    # John and Smith are each too common to look up, but together they are rare.
    parts = [word.skeletons[0][:_LONGEST_SKELETON] for word in proper[:_PAIRED_WORDS]]
    for pair in combinations(sorted(parts + sorted(name.numbers)[:1]), 2):
        keys[" ".join(pair)] = share
    keys[f"={name.spelling}"] = 1.0
    return keys


@lru_cache(maxsize=50_000)
def _word_keys(word: Word) -> dict[str, float]:
    keys: dict[str, float] = {}
    skeletons = [skeleton[:_LONGEST_SKELETON] for skeleton in word.skeletons]
    # With each consonant left out in turn, words that differ by one consonant still meet.
    likeliest = skeletons[0]
    if len(likeliest) >= _SHORTEST_TO_SHORTEN:
        for position in range(len(likeliest)):
            keys[likeliest[:position] + likeliest[position + 1 :]] = 1.5 / len(likeliest)
    keys |= dict.fromkeys(skeletons, 1.0)
    for letters in filter(None, (word.letters, *word.variants)):
        opening = "V" if letters[0][0] in "aeiouʿ" else ""
        for skeleton in sounds.skeletons(letters, narrow=True)[:2]:
            keys[f"~{opening}{skeleton}"] = 0.7
        # Few consonants tell little, so a short word is also known by its vowel letters.
        if len(likeliest) <= _FEW_CONSONANTS:
            keys[f"+{sounds.with_vowel_letters(letters)}"] = 0.7
    keys[f"={word.spelling}"] = 0.7
    return keys
