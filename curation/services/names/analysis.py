"""Splits a name into the words that identify it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from curation.services.names import lexicon, sounds
from curation.services.names.scripts import ARABIC, GREEK, HEBREW, LATIN, Letters, Script, read

_LONGEST_NAME = 300
_MOST_WORDS = 12
_COMMON_NOUN_WEIGHT = 0.3
_INITIAL_WEIGHT = 0.3
_QUALIFIER_WEIGHT = 0.5

_PUNCTUATION = str.maketrans(
    dict.fromkeys("’ʼ׳`´ʾʹ", "'")
    | dict.fromkeys("ʻ‘", "ʿ")
    | dict.fromkeys('"״[]<>\u200c\u200d\u200e\u200f\u00ad', "")
    | {"־": " ", "،": ",", "_": " "}
)
_MARKS = "\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u0900-\u0dff"
_TOKENS = re.compile(rf"\w[\w'{_MARKS}]*|[(),]")
_ABBREVIATION = re.compile(r"\s*\w{1,4}\.\s*")
_DOT_IN_LABEL = re.compile(r"(?<=\w)\.(?=\d)")
_QUALIFIED = re.compile(r"([^(,]+)[(,]\s*\w")
_ELISION = re.compile(r"\b([dl]|dell|ד)'(?=[aeiouhéèא])", re.IGNORECASE)

# Affixes that may be no part of the name, so that a word is tried with and without them: the
# article, Hebrew "from" and "and", and the case endings that Latin and Greek give to any name.
_AFFIXES = {
    ARABIC: re.compile("^و?ال(?=..)"),
    HEBREW: re.compile("^(?:אל|מה|[המ])(?=...)|^ו(?=[^ו]..)"),
    LATIN: re.compile("^(?:ha|al|el)(?=....)|(?<=...)(?:us|um|os|on|as|es|is)$"),
    GREEK: re.compile("(?<=...)(?:οσ|ον|ασ|ησ|ισ)$"),
}


# Compared by identity, which makes a word a cheap key for the caches.
@dataclass(frozen=True, slots=True, eq=False)
class Word:
    spelling: str
    script: Script
    letters: Letters
    variants: tuple[Letters, ...]
    """The letters without an affix, or with the particle before them: Dyck as Vandyck."""
    skeletons: tuple[str, ...]
    """Of the letters and of their variants."""
    weight: float
    meaning: str = ""
    """For a common noun, what it means."""

    @property
    def is_initial(self) -> bool:
        return len(self.spelling) == 1


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    words: tuple[Word, ...]
    numbers: frozenset[str]
    """Regnal numbers and labels like 12a."""
    contrasts: frozenset[str]
    spelling: str
    """Every word, particles and numbers too, without case, accents or punctuation."""
    head: "Name | None"
    """What stands before a comma or a bracket: the Tripoli of "Tripoli, Lebanon"."""

    @property
    def initials(self) -> frozenset[str]:
        return frozenset(w.spelling for w in self.words if w.is_initial and w.script is LATIN)

    @property
    def proper_words(self) -> list[Word]:
        proper = [word for word in self.words if not word.meaning and not word.is_initial]
        return proper or list(self.words)


@lru_cache(maxsize=50_000)
def word_from(token: str, particle: Letters = ()) -> Word:
    reading = read(token)
    script, spelling, letters = reading.script, reading.spelling, reading.letters
    bare = _AFFIXES[script].sub("", spelling) if script in _AFFIXES else spelling
    variants = [script.read(bare)] if bare != spelling else []
    if particle:
        variants.append(particle + letters)
    skeletons = dict.fromkeys(s for form in (letters, *variants) for s in sounds.skeletons(form))
    meaning = lexicon.meaning(spelling)
    if meaning:
        weight = _COMMON_NOUN_WEIGHT
    elif len(spelling) == 1:
        weight = _INITIAL_WEIGHT
    else:
        weight = min(1.2, 0.5 + sounds.length(letters) / 10)
    return Word(spelling, script, letters, tuple(variants), tuple(skeletons), weight, meaning)


@lru_cache(maxsize=50_000)
def joined(first: Word, second: Word) -> Word:
    """Two words as one, for Kafr Kanna against Kafrkanna."""
    letters, *variants = (first.letters + form for form in (second.letters, *second.variants))
    skeletons = dict.fromkeys(s for form in (letters, *variants) for s in sounds.skeletons(form))
    spelling, weight = first.spelling + second.spelling, first.weight + second.weight
    return Word(spelling, first.script, letters, tuple(variants), tuple(skeletons), weight)


@lru_cache(maxsize=50_000)
def analyse(text: str) -> Name | None:
    """The name as words, or None if it names nothing, like "Untitled", "?" or "Mon."."""
    cleaned = unicodedata.normalize("NFKC", text[:_LONGEST_NAME].translate(_PUNCTUATION))
    tokens = _TOKENS.findall(_ELISION.sub(r"\1' ", _DOT_IN_LABEL.sub("_", cleaned)))
    words: list[Word] = []
    particles: list[Word] = []
    numbers: list[str] = []
    spellings: list[str] = []
    bracketed = after_comma = False
    particle: Letters = ()
    for token in tokens:
        if token in "(),":
            bracketed = token == "(" or (bracketed and token == ",")
            after_comma = after_comma or token == ","
            continue
        word, particle = word_from(token.casefold(), particle), ()
        number = lexicon.number(word.spelling)
        if number is None and (spellings or token.isupper()) and _is_numeral(token, cleaned):
            number = lexicon.ROMAN_NUMERALS.get(word.spelling)
        spellings.append(word.spelling)
        if number is not None:
            numbers.append(number)
        elif word.spelling in lexicon.TEENS and numbers and numbers[-1].isdecimal():
            numbers[-1] = str(int(numbers[-1]) + 10)
        elif word.spelling in lexicon.PARTICLES or token.casefold() in lexicon.ELIDED_PARTICLES:
            particles.append(word)
            particle = word.letters
        elif word.letters:
            # "Louis, king of France" has a qualifier; "Bacon, Roger" has none.
            qualifies = bracketed or (after_comma and any(w.meaning for w in words))
            words.append(
                replace(word, weight=word.weight * _QUALIFIER_WEIGHT) if qualifies else word
            )
    spelling = " ".join(spellings)
    if particle and words and words[-1].script is particles[-1].script:
        # A particle leads to a word. At the end it is one itself: Ram On, Bahir Dar.
        words.append(replace(particles[-1], weight=_COMMON_NOUN_WEIGHT))
    if all(word.meaning for word in words):
        # Nothing else names it, so what looked like a particle or a number does: Bar, KV62.
        words += particles or [w for w in map(word_from, spellings) if w.letters and not words]
    if not words or spellings[0] in lexicon.NAMELESS or lexicon.NAMELESS_PHRASES.match(spelling):
        return None
    if _ABBREVIATION.fullmatch(cleaned):
        return None
    contrasts = lexicon.CONTRASTS.intersection(word.meaning for word in words)
    head = analyse(found[1]) if (found := _QUALIFIED.match(cleaned)) else None
    return Name(text, tuple(words[:_MOST_WORDS]), frozenset(numbers), contrasts, spelling, head)


def _is_numeral(token: str, name: str) -> bool:
    """Whether I, V or X counts a king rather than abbreviating a name, as in "Isaac I. Stevens"."""
    return len(token) > 1 or not re.search(rf"\b{re.escape(token)}\.\s*[^\W\d]", name)


def names_in(texts: list[str] | tuple[str, ...]) -> list[Name]:
    """The distinct names among these texts. "Sebastopolis/Saleia" is two."""
    found: dict[str, Name] = {}
    for text in texts:
        if analyse(text) is None:
            continue
        for part in re.split("[/;:|]", text):
            if name := analyse(part.strip()):
                found.setdefault(name.spelling, name)
    return list(found.values())
