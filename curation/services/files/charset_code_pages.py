"""Which legacy code page a file is in.

General detectors need running prose. A table has a few names among ASCII, so each code page is
scored by how likely its reading of those names is as words, and a narrow win is no win.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from curation.ground.wording import any_of, say
from curation.services.files.charset_alphabets import (
    CODE_PAGES,
    COMMON_SIGNS,
    DOUBLE_BYTE_PAGES,
    ODD_SPELLINGS,
    SIGNS_AFTER_WORDS,
    SIGNS_BEFORE_WORDS,
    SIGNS_WITHIN_WORDS,
    VOWELS,
    CodePage,
)
from curation.services.files.inputs import ReadError

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_LETTERS = re.compile(r"[^\W\d_]+")
_MOST_WORDS = 300
_LONGEST_WORD = 40

# Costs are negative natural logarithms of likelihood: a lead of 2 is odds of about 7 to 1.
_SURE_LEAD = 2.0
_WORST_COST_PER_BYTE = 5.5
_WORST_COST_ALLOWANCE = 20.0
_DOUBLE_BYTE_RARITY = 4.0
_EVERYDAY_CHARACTER = 7.0
_RARE_CHARACTER = 11.0
_KANA = 4.0
_FOREIGN_WORD = 2.5
_FOREIGN_LETTER = 8.0
_AUTOCORRECTED_SIGN = 2.0
_COMMON_SIGN = 4.0
_RARE_SIGN = 10.0
_OUT_OF_PLACE = 6.0


@dataclass(frozen=True, order=True)
class Reading:
    cost: float
    encoding: str
    words: tuple[str, ...]

    @property
    def example(self) -> str:
        return ", ".join(self.words[:3])


def guess_code_page(sample: bytes) -> Reading:
    """The one plausible reading of lines that are not UTF-8, or a ReadError offering several."""
    distinct = dict.fromkeys(word for word in _WORD.findall(sample) if not word.isascii())
    words = [word[:_LONGEST_WORD] for word in distinct][:_MOST_WORDS]
    readings = sorted(filter(None, (_read(sample, words, page) for page in CODE_PAGES)))
    best = readings[0]
    if east_asian := [
        name for name in DOUBLE_BYTE_PAGES if _double_byte_cost(sample, words, name) < best.cost
    ]:
        raise _unsure([*east_asian, f'{best.encoding} ("{best.words[0]}")'])
    # An accented letter among ASCII may cost more than a letter of a word in another script.
    size = sum(1 if byte > 127 else 0.3 for word in words for byte in word)
    if best.cost > _WORST_COST_PER_BYTE * size + _WORST_COST_ALLOWANCE:
        raise _unsure([])
    rivals = [
        reading
        for reading in readings
        if reading.words != best.words and reading.cost < best.cost + _SURE_LEAD
    ]
    if rivals:
        at = next(i for i, word in enumerate(best.words) if word != rivals[0].words[i])
        raise _unsure([f'{one.encoding} ("{one.words[at]}")' for one in [best, *rivals[:2]]])
    return best


def _unsure(candidates: list[str]) -> ReadError:
    offer = say(" It may be {candidates}.", candidates=any_of(candidates)) if candidates else ""
    return ReadError(
        say(
            "The file is not UTF-8, and its encoding cannot be told for sure.{offer} Name the "
            "encoding (--encoding), or save the file as UTF-8.",
            offer=offer,
        )
    )


def _double_byte_cost(sample: bytes, words: list[bytes], encoding: str) -> float:
    if sample.decode(encoding, errors="replace").count("\ufffd") > len(sample) // 1000:
        return math.inf
    cost = _DOUBLE_BYTE_RARITY
    for word in words:
        text = word.decode(encoding, errors="ignore")
        cost += _OUT_OF_PLACE * sum(a.isascii() != b.isascii() for a, b in pairwise(text))
        for character in re.sub("[A-Za-z]", "", text):
            everyday = character.encode(encoding)[0] in DOUBLE_BYTE_PAGES[encoding]
            if encoding == "cp932" and "ぁ" <= character <= "ー":
                cost += _KANA
            else:
                cost += _EVERYDAY_CHARACTER if everyday else _RARE_CHARACTER
        # A second byte may be any ASCII sign, and so be missing from the word.
        cost += _EVERYDAY_CHARACTER * (len(text.encode(encoding)) < len(word))
    return cost


def _read(sample: bytes, words: list[bytes], page: CodePage) -> Reading | None:
    try:
        sample.decode(page.name)
    except UnicodeDecodeError:
        return None
    decoded = tuple(word.decode(page.name) for word in words)
    by_word = [[_letters_cost(word, alphabet) for alphabet in page.alphabets] for word in decoded]
    # A gazetteer has a main language, and names from its neighbours.
    letters = min(
        sum(min(costs[main], min(costs) + _FOREIGN_WORD) for costs in by_word)
        for main in range(len(page.alphabets))
    )
    return Reading(page.rarity + letters + sum(map(_shape_cost, decoded)), page.name, decoded)


@cache
def _letter_costs(alphabet: str) -> dict[str, float]:
    """Frequency falls off evenly with rank, the rarest letter being a thirtieth of the first."""
    weights = [30 ** (-rank / max(len(alphabet), 10)) for rank in range(len(alphabet))]
    costs = {
        letter: math.log(sum(weights) / weight)
        for letter, weight in zip(alphabet, weights, strict=True)
    }
    capitals = {"İ" if letter == "ı" else letter.upper(): cost for letter, cost in costs.items()}
    return capitals | costs


def _letters_cost(word: str, alphabet: str) -> float:
    costs = _letter_costs(alphabet)
    return sum(costs.get(each) or _stranger_cost(each) for each in word if not each.isascii())


def _stranger_cost(character: str) -> float:
    if character in "’–":  # Word processors put these in unasked.
        return _AUTOCORRECTED_SIGN
    if character in COMMON_SIGNS or unicodedata.combining(character):
        return _COMMON_SIGN
    return _FOREIGN_LETTER if character.isalpha() else _RARE_SIGN


def _shape_cost(word: str) -> float:
    """What is odd about the order of the characters, in any language."""
    cost = 0.0
    for before, after in pairwise(word):
        if before.isascii() and after.isascii():
            continue
        if unicodedata.combining(after):
            cost += _OUT_OF_PLACE * (_script(before) not in ("HEBREW", "ARABIC"))
        elif before.isalpha() and after.isalpha():
            cost += _pair_cost(before, after)
    return cost + _signs_cost(word) + sum(map(_spelling_cost, _LETTERS.findall(word)))


def _signs_cost(word: str) -> float:
    """A sign that touches letters is more likely a misread letter."""
    cost = 0.0
    for index, sign in enumerate(word):
        if sign.isalpha() or unicodedata.combining(sign):
            continue
        before, after = word[index - 1 : index].isalpha(), word[index + 1 : index + 2].isalpha()
        if after and not before:
            at_home = sign in SIGNS_BEFORE_WORDS or sign in SIGNS_WITHIN_WORDS
            cost += 3 * word[index + 1].islower()
        else:
            at_home = sign in SIGNS_WITHIN_WORDS or (sign in SIGNS_AFTER_WORDS and not after)
        cost += _OUT_OF_PLACE * ((before or after) and not at_home)
    return cost


def _pair_cost(before: str, after: str) -> float:
    if _script(before) != _script(after) or (before.islower() and after.isupper()):
        return _OUT_OF_PLACE
    if _script(before) == "LATIN" and not before.isascii() and not after.isascii():
        return 2.0
    return 0.0


def _spelling_cost(word: str) -> float:
    if word.isascii():
        return 0.0
    lower = word.replace("İ", "i").lower()
    cost = sum(cost * len(re.findall(pattern, lower)) for pattern, cost in ODD_SPELLINGS)
    if len(word) == 1:
        return cost + 2.5
    if word.upper() == word.lower():  # Hebrew and Arabic have no capitals, and few vowels.
        return cost
    if word.isupper():
        cost += 2.5
    elif word[1:] != word[1:].lower():
        cost += _OUT_OF_PLACE / 2
    if _script(word[0]) == "GREEK" and len(word) > 4 and not word.isupper():
        cost += 3 * (unicodedata.normalize("NFD", word) == word)
    sounds = "".join("v" if _is_vowel(letter) else "c" for letter in lower)
    return cost + 1.2 * len(re.findall("(?=ccc|vvv|^cc|cc$)", sounds)) + 3 * ("v" not in sounds)


@cache
def _script(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]


@cache
def _is_vowel(letter: str) -> bool:
    return letter != "й" and unicodedata.normalize("NFD", letter)[0] in VOWELS
