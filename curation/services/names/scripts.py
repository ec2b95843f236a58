"""Reads a written word as letters, each with the sounds that it may stand for.

A letter is a string of its possible sounds, the likeliest first: Hebrew פ is "pf". Sounds are
the plain Latin letters, except that c is *ts*, x is *kh* and j is as in *jam*, and these:
š *sh*, č *ch*, ž *zh*, θ *th*, ð *dh*, ġ *gh*, ḥ and ṣ (the Semitic consonants), ʿ (*ayin*).
A letter that may well be silent has _ among them.
"""

import re
import unicodedata
from dataclasses import dataclass

from anyascii import anyascii

Letter = str
Letters = tuple[Letter, ...]


class Script:
    """The spelling rules of one script.

    `rules` are `pattern=letter` pairs, tried in order at each position. `+` joins two letters;
    an empty right side is silent, and so is anything that no rule names.
    """

    def __init__(self, name: str, rules: str, *, writes_vowels: bool) -> None:
        self.name = name
        self.writes_vowels = writes_vowels
        pairs = [rule.rsplit("=", 1) for rule in rules.split()]
        self._pattern = re.compile("|".join(f"({pattern})" for pattern, _ in pairs))
        self._letters = [tuple(filter(None, letters.split("+"))) for _, letters in pairs]

    def read(self, word: str) -> Letters:
        letters: list[Letter] = []
        for found in self._pattern.finditer(word):
            for letter in self._letters[(found.lastindex or 0) - 1]:
                # A doubled letter is one long sound, unless a vowel may have gone unwritten.
                if not (self.writes_vowels and letters and letters[-1] == letter):
                    letters.append(letter)
        return tuple(letters)


LATIN = Script(
    "Latin",
    """
    a[ei]=eai a=a e[iy]=eia ee=ie e=e ie$=ie iy+(?=[aeiou]|$)=iy i=i o[ou]=uo oe=eoi o=o u=u
    y+(?=[aeiou])=yi y=iy (?<=[aeiou])h$=_hḥ ŧ=_t '=_ʿ
    t?sch=šč shch=š sh=š sz=šs s=s t?ch(?=[lrt])=kx tch=č tsh=č t[sz]=c th=θt t=t
    ch=xkčš ck=kc c[sz]=čc cc?(?=[eiy])=sckč c=kc kh=x k=k qu(?=[ei])=k q=q x=k+s
    d[jž]=j dzh=j dh=ðd d=d gh=ġg g(?=[eiy])=gj g=g j=jyx zh=ž z=zc ph=f p=p
    b=b f=f v=vf w=wv h=hḥ l=l m=m n=n rh=r r=r
    š=š ş=šṣ ș=šṣ ś=sš č=č ć=č ç=sč ž=ž ż=ž ǧ=j ğ=ġj ġ=ġg ḥ=ḥx ḫ=x ḵ=x ḳ=q ṣ=ṣc ẓ=zc ţ=tc ț=ct
    ṯ=θt ḏ=ðd ṿ=v ʿ=ʿ [ḩẖħ]=ḥx ẕ=czṣ ñ=n+_y
    """,
    writes_vowels=True,
)

GREEK = Script(
    "Greek",
    """
    ʽ=_h αι=eai ει=eia οι=eoi ου=uo (?<=[αε])υ=uv ^μπ=b ^ντ=d γ(?=[γκχξ])=n τζ=jc τσ=cč
    α=a β=bv γ=g δ=dð ε=e ζ=z η=ei θ=θt ι=i κ=k λ=l μ=m ν=n ξ=k+s ο=o π=p ρ=r [σςϲ]=s τ=t
    υ=iu φ=f χ=xk ψ=p+s ω=o ϝ=wv
    """,
    writes_vowels=True,
)

CYRILLIC = Script(
    "Cyrillic",
    """
    дж=j т[сц]=c тч=č [иы]й=iy ей=eia
    а=a б=b в=v г=gh ґ=g д=d [еэєѣ]=e ж=ž з=z [иіїы]=i [йј]=yi к=k [лљ]=l м=m [нњ]=n о=o п=p р=r
    с=s т=t у=u ў=wv ф=fθ ѳ=fθ х=xh ц=c [чћ]=č [шщ]=š [ђџ]=j ю=yi+u я=yi+a ѕ=z қ=q ғ=ġg ҳ=h
    """,
    writes_vowels=True,
)

# One table serves Hebrew, Yiddish and Judaeo-Arabic: a name rarely says which it is in.
HEBREW = Script(
    "Hebrew",
    """
    דזש=j זש=ž טש=č ט[סז]=c ג'=jġ ז'=žj [צץ]'=č ת'=θt ד'=ðd [חכך]'=x [ער]'=ġg ט'=zð
    ^וו?=vw וו=vwu ו=uowv יי=iey ^י=yi י=iey ^א(?=[וי])= א=aoe ע=ʿe ה$=aeh ה=h
    ב=bv ג=gj ד=d ז=z ח=ḥx ט=t כ=kx ך=xk ל=l (?<=י)ם=mn [מם]=m [נן]=n ס=s פ=pf ף=fp [צץ]=cṣč
    ק=kq ר=r ש=šs ת$=tθs ת=tθ
    """,
    writes_vowels=False,
)

# Arabic has no p, v or g, so the nearest letters stand in for them in foreign names.
ARABIC = Script(
    "Arabic",
    """
    تش=č تس=c تز=c دج=j ^ا(?=[ويی])= ^ا=aeiou ى$=aei ى=iey [اٱ]=aoe ة=aet [هہۀە]$=aeh ە=ea [هہھ]=h
    ^و=wv [وۆۇ]=uowv ^[يی]=yi [يیےېێ]=iey
    ب=bp پ=p [تٹ]=t ث=θts ج=jg چ=čg ح=ḥx خ=x [دڈ]=d ذ=ðdz [رڑڕ]=r ز=z ژ=ž س=s ش=š ص=ṣs ض=dðz ط=t
    ظ=zð ع=ʿ غ=ġg ف=fv [ڤۋ]=v ق=qk [كک]=k [گڭڨ]=g ل=l م=m [نں]=n
    """,
    writes_vowels=False,
)

# Hebrew and Arabic letters that stand for one another in the same name, however they now sound:
# by the custom of Judaeo-Arabic, and by descent from one Semitic consonant.
_COUNTERPARTS = {0.0: "גج צص קق פف חح", 0.1: "גغ דذ זذ חخ כخ עغ צض צظ טظ שس שث סش תث"}
COUNTERPART_COSTS = {
    (*HEBREW.read(pair[0] * 2)[:1], *ARABIC.read(pair[1]))[::order]: cost
    for cost, pairs in _COUNTERPARTS.items()
    for pair in pairs.split()
    for order in (1, -1)
}

_BLOCKS = (
    (re.compile("[\u0370-\u03ff]"), GREEK),
    (re.compile("[\u0400-\u052f]"), CYRILLIC),
    (re.compile("[\u05d0-\u05ea]"), HEBREW),
    (re.compile("[\u0620-\u06ff]"), ARABIC),
)
_ROUGH_BREATHING = re.compile("[αεηιουω]{1,2}\u0314")
_LIGATURES = str.maketrans({"װ": "וו", "ױ": "וי", "ײ": "יי", "ـ": "", "ی": "ي", "ک": "ك"})
_TELLING_LETTERS = frozenset("šşșśčćçžżǧğġḥḫḵḳṣẓţțṯḏṿʿйḩẖħẕŧñ")


@dataclass(frozen=True, slots=True)
class Reading:
    script: Script
    spelling: str
    """The word without case, accents or vowel points."""
    letters: Letters


def without_marks(text: str) -> str:
    if text.isascii():
        return text
    decomposed = unicodedata.normalize("NFKD", text).translate(_LIGATURES)
    return "".join(char for char in decomposed if not unicodedata.combining(char))


def read(word: str) -> Reading:
    """Read one lower-case word. A script without rules is read through its romanization."""
    if word.isascii():
        spelling = word.replace("'", "")
        return Reading(LATIN, spelling, LATIN.read(word))
    plain = without_marks(word)
    # Accents go, except on the letters where they make another consonant.
    # Catalogues put a low line under a letter where atlases have a macron.
    composed = unicodedata.normalize("NFC", word.replace("\u0332", "\u0331"))
    marked = "".join(c if c in _TELLING_LETTERS else without_marks(c) for c in composed)
    for block, script in _BLOCKS:
        if block.search(plain):
            if script is GREEK and _ROUGH_BREATHING.match(unicodedata.normalize("NFD", word)):
                marked = "ʽ" + marked
            return Reading(script, plain, script.read(marked))
    romanized = "".join(c if c in _TELLING_LETTERS else anyascii(c).lower() for c in marked)
    spelling = re.sub("[^a-z0-9]", "", anyascii(plain.replace("ŧ", "")).lower())
    return Reading(LATIN, spelling, LATIN.read(romanized))
