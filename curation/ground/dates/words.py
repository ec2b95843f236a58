"""The words of dates in English, Italian, French, German, Spanish and Latin.

A phrase is matched whatever its case, accents, dots, spaces and hyphens: "av jc" is "av. J.-C.".
"""

from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from typing import TypeVar

from curation.ground.text import fold

T = TypeVar("T")
LANGUAGES = ("en", "it", "fr", "de", "es", "la")


class Era(StrEnum):
    BCE = "BCE"
    CE = "CE"
    HIJRI = "AH"
    HEBREW = "AM"


class Unit(StrEnum):
    YEAR = "year"
    DECADE = "decade"
    CENTURY = "century"
    MILLENNIUM = "millennium"
    UNSAID = "ordinal"
    """The "12th" of "12th-13th century"."""


def _table(phrases: Mapping[T, str]) -> dict[str, T]:
    return {
        phrase.replace(" ", ""): meaning
        for meaning, listed in phrases.items()
        for phrase in listed.split(",")
    }


def _words(listed: str) -> dict[str, bool]:
    return _table({True: listed})


APPROXIMATE, UNCERTAIN, BOTH = 1, 2, 3
_HEDGES = {
    APPROXIMATE: "~, ≈, c, ca, cca, cir, circ, circa, about, abt, around, approx, approximately, "
    "roughly, env, environ, etwa, ungefahr, zirka, aprox, aproximadamente, fere, circiter, "
    "all incirca",
    UNCERTAIN: "?, ¿, probably, prob, perhaps, possibly, maybe, presumably, probabilmente, forse, "
    "presumibilmente, probablement, peut etre, vraisemblablement, wahrscheinlich, vermutlich, "
    "vielleicht, wohl, probablemente, quiza, quizas, posiblemente, tal vez, fortasse, forsitan",
    BOTH: "%",
}
HEDGES_AFTER = _table(_HEDGES)
HEDGES_BEFORE = HEDGES_AFTER | _table(
    {
        APPROXIMATE: "towards, toward, verso, intorno al, intorno all, attorno al, vers, v, "
        "autour de, aux environs de, um, gegen, hacia, h, alrededor de, cerca de, en torno a"
    }
)

BEFORE, AFTER = "before", "after"
LIMITS = _table(
    {
        BEFORE: "<, ≤, before, bef, by, pre, prior to, not after, no later than, not later than, "
        "prima del, prima dell, prima della, prima di, avanti, entro, non dopo, non oltre, avant, "
        "av, pas apres, au plus tard, vor, nicht nach, spatestens, antes de, antes del, "
        "no despues de, anterior a, ante, non post, taq, terminus ante quem",
        AFTER: ">, ≥, after, aft, not before, no earlier than, not earlier than, dopo, "
        "non prima del, non prima dell, non prima di, apres, pas avant, au plus tot, nach, "
        "nicht vor, fruhestens, despues de, despues del, no antes de, posterior a, post, "
        "non ante, tpq, terminus post quem",
    }
)
LIMITS_AFTER = _table(
    {
        BEFORE: "or earlier, or before, at the latest, o prima, ou avant, au plus tard, "
        "oder fruher, o antes",
        AFTER: "or later, or after, at the earliest, o dopo, ou apres, ou plus tard, "
        "au plus tot, oder spater, o despues",
    }
)

FROM = _words("from, since, dal, dall, dalla, da, depuis, a partir de, von, vom, seit, ab, desde")
UNTIL = _words(
    "until, till, up to, fino al, fino a, jusqu en, jusqu au, jusqu a, bis, hasta, usque ad"
)
TO = UNTIL | _words("to, through, a, al, all, alla, au, bis zum, ad")
BETWEEN = _words("between, betw, bet, tra, fra, entre, zwischen, zw, inter")
AND = _words("and, &, e, ed, et, und, u, y")
OR = _words("or, o, oppure, ou, oder, od, vel, aut, sive")
ONGOING = _words("present, today, now, oggi, aujourd hui, heute, hoy")
UNKNOWN = _words(
    "?, -, unknown, undated, no date, not dated, date unknown, n d, s d, s a, sconosciuto, "
    "sconosciuta, ignoto, ignota, senza data, inconnu, inconnue, sans date, date inconnue, "
    "unbekannt, undatiert, o j, o d, ohne jahr, ohne datum, desconocido, desconocida, sin fecha, "
    "s f, sine anno, sine dato, ignotus, xxxx, uuuu"
)
FILLERS = _words(
    "the, of, in, on, year, il, l, lo, la, alla, all, nel, nell, del, dell, "
    "della, di, anno, le, les, en, "
    "de, du, des, an, au, aux, a la, der, das, dem, den, im, am, jahr, jahre, jahres, el, los, "
    "ano, die, mense, mensis, annum, anni"
)

_ERAS = {
    Era.BCE: "bc, bce",
    Era.CE: "ad, ce, anno domini",
    Era.HIJRI: "ah, anno hegirae",
    Era.HEBREW: "am, anno mundi",
}
ERAS_BEFORE = _table(_ERAS)
ERAS_AFTER = ERAS_BEFORE | _table(
    {
        Era.BCE: "before christ, a c, avanti cristo, a e v, av c, av jc, avant jc, "
        "avant jesus christ, avant notre ere, av n e, aec, v chr, vor chr, vor christus, v u z, "
        "v d z, a de c, a de jc, a jc, antes de cristo, a n e, a chr, a chr n, a c n, "
        "ante christum, ante christum natum",
        Era.CE: "d c, dopo cristo, e v, ap jc, apr jc, apres jc, apres jesus christ, "
        "de notre ere, n chr, nach chr, nach christus, u z, d de c, d de jc, d jc, "
        "despues de cristo, p chr, p chr n, p c n, post christum, post christum natum",
        Era.HIJRI: "h, hijri, hijra, heg, dell egira, egira, de l hegire, d h, "
        "n h, de la hegira, ه",
    }
)
STYLES = _words("os, ns, old style, new style")

UNITS = _table(
    {
        Unit.CENTURY: "century, centuries, cent, c, cc, secolo, secoli, sec, "
        "secc, siecle, siecles, s, "
        "ss, jahrhundert, jahrhunderts, jh, jhs, jhd, jhdt, jahrh, siglo, siglos, saeculum, "
        "saeculi, saeculo, saec",
        Unit.MILLENNIUM: "millennium, millennia, millenium, mill, millennio, millenni, millenaire, "
        "millenaires, jahrtausend, jahrtausends, jt, jtsd, milenio, milenios, millennii",
    }
)
# Before a number, "c." is circa.
UNITS_BEFORE = {phrase: unit for phrase, unit in UNITS.items() if phrase != "c"}
ITALIAN_CENTURIES = _table(
    dict(
        enumerate(
            (
                f"{n}cento"
                for n in ("due", "tre", "quattro", "cinque", "sei", "sette", "otto", "nove")
            ),
            13,
        )
    )
)
DECADES_BEFORE = _words("anni, annees, anos, decada de, decennio")
DECADES_AFTER = _words("s, er, er jahre, er jahren")
ORDINAL_ENDINGS = _words("st, nd, rd, th, e, eme, er, re, ere, nde, o, a, °, mo, ro, do")

# The stems of first, second and so on, and the endings that they take.
_ORDINAL_STEMS = {
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth twentyfirst": [""],
    "prim second terz quart quint sest settim ottav non decim undicesim dodicesim tredicesim "
    "quattordicesim quindicesim sedicesim diciassettesim diciottesim diciannovesim ventesim": "oa",
    "premier second": ["", "e"],
    "un deux trois quatr cinqu six sept huit neuv dix onz douz treiz quatorz quinz seiz dixsept "
    "dixhuit dixneuv vingt": ["ieme"],
    "erst zweit dritt viert funft sechst siebt acht neunt zehnt elft zwolft dreizehnt vierzehnt "
    "funfzehnt sechzehnt siebzehnt achtzehnt neunzehnt zwanzigst": ["e", "en", "er", "es"],
    "primer segund tercer cuart quint sext septim octav noven decim": ["", "o", "a"],
    "prim secund terti quart quint sext septim octav non decim undecim duodecim": [
        "um",
        "i",
        "o",
        "a",
    ],
}
ORDINALS = {
    stem + ending: number
    for stems, endings in _ORDINAL_STEMS.items()
    for number, stem in enumerate(stems.split(), 1)
    for ending in endings
    if stem + ending not in ("cuart", "quint", "sext", "septim", "octav", "noven", "decim")
}
LAST = _words("last, final, ultimo, ultima, dernier, derniere, letzte, letzten, letztes, letzter")
FRACTIONS = _table(
    {
        2: "half, meta, moitie, halfte, h, mitad, dimidium, dimidio, dimidia",
        3: "third, terzo, tiers, drittel, tercio",
        4: "quarter, qtr, quarto, quart, viertel, v, cuarto",
    }
)
THIRDS = _table(
    {
        1: "early, beginning, start, inizio, inizi, principio, debut, anfang, anf, fruhes, fruhen, "
        "fruhe, beginn, principios, a principios, comienzos, a comienzos, inicio, inicios, "
        "ineunte, init",
        2: "mid, middle, meta, milieu, mitte, mediados, a mediados, mitad, medio, med",
        3: "late, end, fine, tardo, fin, ende, spates, spaten, spate, finales, a finales, fines, "
        "a fines, final, exeunte, ex",
    }
)
THIRDS_AFTER = THIRDS | {"in": 1}
SEASONS = _table(
    {
        21: "spring, primavera, printemps, fruhling, fruhjahr",
        22: "summer, estate, ete, sommer, verano",
        23: "autumn, fall, autunno, automne, herbst, otono",
    }
)
"""By their numbers in EDTF. The winter of a year may be at either end of it."""

BIRTH, DEATH, ACTIVITY = "birth", "death", "active"
EVENTS = _table(
    {
        BIRTH: "*, b, born, n, nato, nata, ne, nee, geb, geboren, nacido, nacida, natus",
        DEATH: "†, ✝, +, d, died, m, morto, morta, mort, morte, decede, decedee, gest, gestorben, "
        "muerto, muerta, fallecido, fallecida, ob, obiit, mortuus, mortua",
        ACTIVITY: "fl, flor, floruit, flourished, active, act, attivo, attiva, "
        "actif, tatig, aktiv, "
        "wirkte, activo, activa",
    }
)

_HIJRI_MONTHS = (
    "muharram, al muharram, moharram",
    "safar",
    "rabi i, rabi al awwal, rabi ul awwal, rabi al awal",
    "rabi ii, rabi al thani, rabi ath thani, rabi al akhir",
    "jumada i, jumada al ula, jumada l ula, jumada al awwal, djumada i",
    "jumada ii, jumada al akhira, jumada al akhirah, jumada al thani, "
    "jumada al thaniya, djumada ii",
    "rajab, radjab",
    "shaban, shaaban",
    "ramadan, ramadhan",
    "shawwal, shawal",
    "dhu al qada, dhu al qadah, dhu al qidah, dhu l qada, dhu l qadah, dhu l kada",
    "dhu al hijja, dhu al hijjah, dhu l hijja, dhu l hijjah, dhu l hidjdja",
)
_HEBREW_MONTHS = (
    *("nisan, nissan", "iyar, iyyar", "sivan", "tammuz, tamuz", "av", "elul", "tishri, tishrei"),
    *("heshvan, cheshvan, marheshvan, marcheshvan", "kislev", "tevet, tebet, teveth"),
    *("shevat, shvat, shebat", "adar, adar i", "adar ii, adar bet, adar sheni, veadar"),
)
OTHER_MONTHS = _table(
    {
        (era, number): names
        for era, months in ((Era.HIJRI, _HIJRI_MONTHS), (Era.HEBREW, _HEBREW_MONTHS))
        for number, names in enumerate(months, 1)
    }
)

_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {number: _TENS[number // 10] + _ONES[number % 10] for number in range(1, 100)}
FROM_ROMAN = {numeral: number for number, numeral in ROMAN.items()}


@cache
def months() -> dict[str, int]:
    """CLDR's names, and every beginning of three letters or more that only one month has."""
    from babel import Locale  # Slow to load, and most dates are figures.

    found: dict[str, set[int]] = {}
    for language in (*LANGUAGES, "de_AT"):
        for context in ("format", "stand-alone"):
            for number, name in Locale.parse(language).months[context]["wide"].items():
                for form in _latin_forms(fold(name)) if language == "la" else [fold(name)]:
                    for length in range(3, len(form) + 1):
                        found.setdefault(form[:length], set()).add(number)
    unique = {start: min(numbers) for start, numbers in found.items() if len(numbers) == 1}
    return unique | {"maerz": 3, "mrz": 3, "setiembre": 9}


def _latin_forms(name: str) -> list[str]:
    """CLDR lacks the ablative, as in "mense Martio", and the spellings with j."""
    ablatives = [name[:-2] + "o"] if name.endswith("us") else [name[:-2] + "i", name[:-2] + "e"]
    forms = [name, *ablatives] if name.endswith("s") else [name]
    return [*forms, *("j" + form[1:] for form in forms if form[0] == "i")]
