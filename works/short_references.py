"""Telling the work from the locator in a reference such as "Manni 1981, 179-80"."""

import re

from curation.ground.text import fold

_LONGEST_SHORT = 100
_YEAR = r"(?:1[4-9]|20)\d\d[a-z]?"
_RULES = [
    re.compile(pattern)
    for pattern in (
        # Hansen and Nielsen 2004, 1149
        rf"(?P<work>[^\d,:(]{{2,40}} {_YEAR}(?:[-/]\d{{2,4}})?)(?![\w.])[,:]? ?(?P<locator>.*)",
        # Baines, J. and J. Málek. 1980. Atlas of Ancient Egypt: all of it names the work.
        rf"(?P<work>[^,]*, [A-Z]\..*|.*[ (]{_YEAR}\)?\.(?: .*)?)(?P<locator>)",
        # RE Atlantis 1, but not TAVO Index (Vol. 1)
        r"(?P<work>[A-Z]{2,5}),? (?P<locator>(?!Index|\().+)",
        # BAtlas 11 G1; BTCGI X, 279; Thuc. 2.13; New Pauly, Dalheim; Meiggs p. 41
        r"(?P<work>[^\d,]{2,40}?)"
        r"(?:, | - |:? (?=\(?(?:\d|[IVX]+[,. ]|[Vv]ol\.|pp?\. |s\.v\.)))(?P<locator>.+)",
    )
]
_PURPOSES = {
    "evidence": ("evidence", "cites as evidence"),
    "further reading": ("further reading", "see further", "see also"),
    "data source": ("data source", "cites as data source"),
    "related": ("related", "cites as related"),
    "": ("", "cites", "citation"),
}
_PURPOSE_OF = {word.replace(" ", ""): key for key, words in _PURPOSES.items() for word in words}


def work_and_locator(reference: str) -> tuple[str, str]:
    """Nothing is dropped: in doubt, all of it is the work."""
    text = " ".join(reference.split())
    for rule in _RULES if len(text) <= _LONGEST_SHORT else ():
        if match := rule.fullmatch(text):
            return match["work"], match["locator"]
    return text, ""


def purpose_named(text: str) -> str | None:
    """For a word of CiTO, as Pleiades uses them, or of ours. None for any other."""
    return _PURPOSE_OF.get(fold(text).replace(" ", ""))
