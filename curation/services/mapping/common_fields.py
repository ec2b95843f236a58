"""The fields that places and people both have, and parts to build others from."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from curation.ground.links import PREFIXES, canonical_link, expanded_link
from curation.ground.text import fold, is_language_tag, quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.services.files import parse_id
from curation.services.mapping.fields import Column, Context, Field
from curation.services.mapping.headings import language_in, words_of

LONGEST_NAME = 1000
NAME_HEADINGS = "name, title, nome, nom, nombre, nomen, titolo, titre, titel, titulo, label, names"
DATE_HEADINGS = (
    "dates, date, data, datum, daten, fecha, fechas, years, year, anno, annee, jahr, ano"
)
CENTURY_HEADINGS = "century, centuries, secolo, secoli, siecle, jahrhundert, siglo, saeculum"

# By the word in a heading: the short form of its links, and the shape of its ids.
AUTHORITIES = {
    "wikidata": ("wd", r"Q\d+"),
    "pleiades": ("pl", r"\d+"),
    "geonames": ("gn", r"\d+"),
    "viaf": ("viaf", r"\d+"),
    "tgn": ("tgn", r"\d+"),
    "gnd": ("gnd", r"[\dX-]+"),
}
_ALSO_CALLED = {"qid": "wikidata", "geoname": "geonames", "getty": "tgn"}
_AUTHORITY_HOST = re.compile(
    r"wikidata\.org/|pleiades\.stoa\.org/places|sws\.geonames\.org/|viaf\.org/|vocab\.getty\.edu/"
    r"(tgn|ulan)|d-nb\.info/gnd|id\.loc\.gov/|dbpedia\.org/"
)
_ABOUT_ITSELF = {
    "id",
    "ids",
    "uri",
    "url",
    "link",
    "no",
    "number",
    "item",
    "ref",
    "identifier",
    "q",
}
# The links of a parent or a birthplace are not those of the row.
_OF_ANOTHER = re.compile(
    r"parent|birth|death|born|died|nascita|morte|geburt|sterbe|naissance|deces|nacim|father|mother"
    r"|spouse|teacher|country|region|provinc|type|occupation|residen|part of|period|gender"
)
_MOST_TERMS = 150


class Tagged(NamedTuple):
    text: str
    language: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.language})" if self.language else self.text


def most(column: Column, test: Callable[[str], object], share: float = 0.8) -> bool:
    return bool(column.values) and (
        sum(1 for cell in column.values if test(cell)) >= share * len(column.values)
    )


def is_wordy(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not _link(cell)


def lacks_names(column: Column) -> bool:
    return bool(column.values) and not most(column, is_wordy, 0.5)


def separator_of(column: Column, *, commas: bool = True) -> dict[str, str]:
    if most(column, lambda cell: cell[0] == "#"):
        return {"split": "#"}
    for name, sign in (("|", "|"), (";", ";"), ("line", "\n")):
        if any(sign in cell for cell in column.samples):
            return {"split": name}
    return {"split": "," if commas and any("," in cell for cell in column.samples) else ";"}


def title_field(
    headings: str, vague_headings: str, doubts: Callable[[Column], bool] | None = None
) -> Field:
    return Field(
        "title",
        say("Title: the main name"),
        headings,
        _name,
        vague_headings=vague_headings,
        doubts=lambda column: lacks_names(column) or bool(doubts and doubts(column)),
        settle=_language,
        settings=("language",),
        is_text=True,
    )


def names_field(headings: str, splits_at_commas: Callable[[Column], bool]) -> Field:
    return Field(
        "names",
        say("Other names"),
        f"{headings}, other names, other name, alternative names, alternative name, alternate "
        "names, alternate name, alt names, alt name, alt label, alt labels, variants, variant, "
        "variant names, variant name, name variants, name variant, aliases, alias, aka, also "
        "known as, synonyms, original name, altri nomi, altro nome, varianti, nomi alternativi, "
        "autres noms, autre nom, variantes, andere namen, weitere namen, namensvarianten, "
        "varianten, alternativnamen, otros nombres, alia nomina",
        _name,
        doubts=lacks_names,
        settle=lambda c: separator_of(c, commas=splits_at_commas(c)) | _language(c),
        settings=("language", "split"),
        many_columns=True,
    )


def term_field(name: str, label: str, headings: str, vocabulary: str) -> Field:
    """A value that the vocabulary lacks becomes an unreviewed term, unless it was matched."""

    def read(text: str, column: Column, context: Context) -> str:
        if key := matched_term(vocabulary, text, context):
            return key
        key, terms = (
            context.reading.term(vocabulary, str(text)),
            context.reading.thesaurus.terms(vocabulary),
        )
        if key in terms and terms[key].deprecated:
            # Pleiades retired the key "fort", and gave that label to "fort-2".
            heirs = (
                t.key for t in terms.values() if not t.deprecated and fold(t.label) == fold(text)
            )
            return next(heirs, key)
        return key

    return Field(
        name,
        label,
        headings,
        read,
        doubts=_is_no_list_of_terms,
        settle=separator_of,
        settings=("split",),
        vocabulary=vocabulary,
        many_columns=True,
    )


def matched_term(vocabulary: str, text: str, context: Context) -> str:
    key = context.terms.get(vocabulary, {}).get(text, "")
    return key and (context.reading.thesaurus.find(vocabulary, key) or "")


def _is_no_list_of_terms(column: Column) -> bool:
    items = {item for cell in column.values for item in re.split(" ?[;|,] ?", cell)}
    is_short = most(column, lambda cell: is_wordy(cell) and 1 < len(cell) < 100)
    return bool(items) and (len(items) > _MOST_TERMS or not is_short)


def _name(text: str, column: Column, context: Context) -> Tagged:
    if len(text) > LONGEST_NAME:
        raise ValueError(
            say(
                "A name can have {longest_name:,} characters at most. Shorten it.",
                longest_name=LONGEST_NAME,
            )
        )
    name, _, tag = text.rpartition("@")
    if name.strip() and is_language_tag(tag):
        return Tagged(name.strip(), tag)
    return Tagged(str(text), column.settings.get("language", ""))


def _language(column: Column) -> dict[str, str]:
    return {"language": tag} if (tag := language_in(column.heading)) else {}


def _is_no_id(column: Column) -> bool:
    """Mere row numbers change when a sheet is sorted."""
    cells = column.samples
    is_counter = cells == [str(number + 1) for number in range(len(cells))]
    is_surely_id = "id" in words_of(column.heading) or column.heading.lower().endswith("id")
    return len(set(cells)) < 0.9 * len(cells) or not cells or (is_counter and not is_surely_id)


def _link(text: str) -> str:
    link = f"https://{text}" if text.startswith("www.") else expanded_link(text)
    return link if link.startswith(("http://", "https://")) and is_uri(link) else ""


def _read_link(text: str, column: Column, context: Context) -> str:
    if link := _link(str(text)):
        return link
    if named := column.settings.get("authority"):
        prefix, shape = AUTHORITIES[named]
        if re.fullmatch(shape, bare := parse_id(text)):
            return PREFIXES[prefix] + bare
        raise ValueError(
            say(
                "{text} is neither a link nor an id of {named}.",
                text=quoted(text),
                named=named.capitalize(),
            )
        )
    raise ValueError(
        say("{text} is not a link. Write it in full, from https://.", text=quoted(text))
    )


@lru_cache(maxsize=1024)
def _authority_named(heading: str) -> str:
    words = [word for word in words_of(heading) if word not in _ABOUT_ITSELF]
    key = re.sub("(id|ur[il])$", "", "".join(words)) if words != ["qid"] else "qid"
    key = _ALSO_CALLED.get(key, key.removeprefix("getty"))
    return key if key in AUTHORITIES else ""


def _holds_matches(column: Column) -> str:
    if _OF_ANOTHER.search(fold(column.heading)) or len(set(column.values)) < len(column.values) / 2:
        return ""
    if most(column, lambda cell: _AUTHORITY_HOST.match(canonical_link(cell.split()[0]))):
        return say("Its values are links to an authority.")
    if named := _authority_named(column.heading):
        return say("Its heading names {named}.", named=named.capitalize())
    return ""


def _link_settings(column: Column) -> dict[str, str]:
    named = _authority_named(column.heading)
    # A comma may be part of a link, or of a number.
    commas = any(re.search(", |,http|,Q", cell) for cell in column.samples)
    return separator_of(column, commas=commas) | ({"authority": named} if named else {})


ID = Field(
    "id",
    say("Your own id"),
    "id, identifier, siteid, placeid, personid, uid, uuid, ref, reference number, ref no, code, "
    "key, catalogue number, cat no, inventory number, number, no, nr, identificativo, codice, "
    "numero, identifiant, kennung, nummer, identificador, codigo",
    lambda text, column, context: _own_id(text),
    doubts=_is_no_id,
)
DESCRIPTION = Field(
    "description",
    say("Description"),
    "description, desc, descr, descrip, short description, summary, abstract, biography, bio,"
    "descrizione, biografia, beschreibung, biographie, descripcion, descriptio",
    is_text=True,
)
MATCHES = Field(
    "matches",
    say("Match in Wikidata, Pleiades, VIAF…"),
    "matches, same as, close match, exact match, authority, authorities",
    _read_link,
    recognises=_holds_matches,
    settle=_link_settings,
    settings=("authority", "split"),
    many_columns=True,
)
PAGE = Field(
    "page",
    say("Web page"),
    "url, link, links, web page, website, web, homepage, uri, wikipedia, wikipedia url, "
    "wikipedia link, sito web, collegamento, lien, site web, webseite, enlace, pagina web",
    _read_link,
    settle=lambda column: {"split": _link_settings(column)["split"]},
    settings=("split",),
    many_columns=True,
)
SOURCE = Field(
    "source",
    say("Source"),
    "source, sources, title source, data source, citation, bibliography, references, reference,"
    "fonte, fonti, bibliografia, bibliographie, quelle, quellen, literatur, fuente, fuentes, fons",
    is_text=True,
)
TAGS = Field(
    "tags",
    say("Tags"),
    "tags, tag, keywords, keyword, parole chiave, mots cles, schlagworte, schlagworter,"
    "stichworter, palabras clave, etiquetas",
    settle=separator_of,
    settings=("split",),
    many_columns=True,
)


def _own_id(text: str) -> str:
    if len(text) > 200:
        raise ValueError(say("An id can have 200 characters at most. Shorten it."))
    return parse_id(text)
