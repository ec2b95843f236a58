"""Countries by their ISO 3166-1 codes, and by the names that people type."""

import re
from contextlib import suppress
from functools import cache

from django.utils.translation import get_language

from curation.ground.dates.words import LANGUAGES
from curation.ground.text import fold, quoted, suggestion
from curation.ground.wording import Message, say

# Everyday names that CLDR has only as variants, which Babel leaves out, or that it lacks.
_OTHER_NAMES = {
    "AE": "UAE",
    "BA": "Bosnia",
    "CD": "DR Congo, DRC, Democratic Republic of the Congo",
    "CI": "Ivory Coast",
    "CZ": "Repubblica Ceca, République tchèque, Tschechische Republik, República Checa",
    "GB": "UK, Britain, Great Britain, England, Scotland, Wales, Northern Ireland, Gran Bretagna, "
    "Inghilterra, Grande-Bretagne, Angleterre, Großbritannien, Gran Bretaña, Inglaterra",
    "HK": "Hong Kong",
    "MM": "Burma",
    "NL": "Holland, Olanda, Hollande, Holanda",
    "PS": "Palestine, Palestina, Palästina, West Bank, Gaza Strip",
    "SZ": "Swaziland",
    "TL": "East Timor",
    "TR": "Turkey",
    "US": "United States of America, EE. UU.",
    "VA": "Vatican, Holy See, Vaticano, Vatikan",
    "XK": "XKX",
}


@cache
def country_names() -> dict[str, str]:
    import pycountry  # Slow to import, and most commands never need it.

    names = {c.alpha_2: getattr(c, "common_name", c.name) for c in pycountry.countries}
    # XK is not in the standard, but GeoNames and the gazetteers built on it use it.
    return {code: _Name(name) for code, name in (names | {"XK": "Kosovo"}).items()}


class _Name(Message):
    def translated(self) -> str:
        from babel import Locale

        language = (get_language() or "en").partition("-")[0]
        code = next(code for code, name in country_names().items() if name == self)
        return self[:] if language == "en" else Locale(language).territories.get(code, self[:])


def country_code(text: str) -> str:
    """Of a code, or a name in one of our languages. Raises ValueError."""
    if (code := text.strip().upper()) in country_names():
        return code
    if found := _codes_by_name().get(_key(text)):
        return found
    hint = suggestion(text, country_names().values())
    raise ValueError(
        say(
            "{text} is not a country. Give its name, or a code like GB.{hint}",
            text=quoted(text.strip()),
            hint=hint,
        )
    )


def country_codes(text: str) -> list[str]:
    """ "Italy, CH" or "IT CH". A name may hold a comma: "Korea, Republic of"."""
    with suppress(ValueError):
        return [country_code(text)]
    pieces = list(filter(str.strip, re.split("[,;|]", text)))
    if len(pieces) == 1 and all(len(word) == 2 for word in text.split()):
        pieces = text.split()
    if len(pieces) == 1:
        return [country_code(pieces[0])]
    return list(dict.fromkeys(code for piece in pieces for code in country_codes(piece)))


def _key(name: str) -> str:
    return fold(name.replace("&", "and")).removeprefix("the ").replace(" ", "")


@cache
def _codes_by_name() -> dict[str, str]:
    import pycountry
    from babel import Locale

    named = [
        (getattr(country, field, ""), country.alpha_2)
        for country in pycountry.countries
        for field in ("alpha_3", "name", "common_name", "official_name")
    ]
    named += [(name, code) for code, names in _OTHER_NAMES.items() for name in names.split(",")]
    for language in LANGUAGES:
        territories = Locale.parse(language).territories
        named += [(territories.get(code, ""), code) for code in country_names()]
    codes: dict[str, set[str]] = {}
    for name, code in named:
        codes.setdefault(_key(name), set()).add(code)
    return {name: min(found) for name, found in codes.items() if name and len(found) == 1}
