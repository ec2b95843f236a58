"""The fields of a person in one's own table."""

import re
from collections.abc import Sequence
from typing import Any

from curation.ground.dates import Life, parse_life
from curation.ground.dates.reading_words import DateWords
from curation.ground.text import fold
from curation.ground.wording import say
from curation.services.mapping import common_fields as common
from curation.services.mapping.date_fields import date_field
from curation.services.mapping.fields import Column, Context, Field
from curation.services.mapping.guessing import assign
from people.dates import date_in, parse_life_date
from people.models import GENDERS, PERSON_TYPES

_GENDERS = {
    word: key
    for key, words in {
        "male": "m h men masculine maschio maschile uomo homme masculin mannlich maennlich mann "
        "hombre masculino varon vir",
        "female": "f w women feminine femmina femminile donna femme feminin weiblich frau mujer "
        "femenino femina mulier",
    }.items()
    for word in words.split()
}
_SHELF_MARK = re.compile(r"[BD] ?\d+")
_OF_A_LIFE = re.compile(r"\b(b|d|fl|born|died)\b\.? ?(c|\d)|[*†]", re.IGNORECASE)
_LIFE = re.compile(r"\D{0,8}(\d{3,4})\D{0,3}[-–]\D{0,8}(\d{3,4})\D{0,3}")


def _gender(text: str, column: Column, context: Context) -> str:
    word = fold(text)
    found = common.matched_term(GENDERS, text, context) or (
        word == "m" and column.settings.get("m")
    )
    found = found or context.reading.thesaurus.find(GENDERS, text) or _GENDERS.get(word)
    if not found:
        raise ValueError(context.reading.thesaurus.explain_unknown(GENDERS, text))
    return found


def _meaning_of_m(column: Column) -> dict[str, str]:
    """Beside H for hombre, M is mujer."""
    letters = set(map(fold, column.values))
    return {"m": "female"} if "h" in letters and "f" not in letters else {}


def _life(text: str) -> Life | None:
    return life if any(life := parse_life(text)) else None


def _life_in_words(life: Life) -> str:
    events = zip(("born", "died", "active"), life, strict=True)
    return DateWords(", ".join(f"{verb} {date.reading}" for verb, date in events if date))


def _holds_lives(column: Column) -> str:
    is_marked = any(_OF_A_LIFE.match(c) and not _SHELF_MARK.fullmatch(c) for c in column.values)
    fits = common.most(column, lambda cell: _OF_A_LIFE.match(cell) or _LIFE.fullmatch(cell), 0.6)
    return say("Its values are life dates.") * (is_marked and fits)


def _event(name: str, label: str, headings: str) -> Field:
    return date_field(
        name,
        label,
        headings,
        parse_life_date,
        show=lambda text: date_in(text).reading,
        tells_kind=name != "active",
        tells_namesakes=True,
    )


def _place(name: str, label: str, headings: str, **more: Any) -> Field:
    def has_dates(column: Column) -> bool:
        return common.most(column, lambda cell: any(map(str.isdecimal, cell)), 0.5)

    return Field(name, label, headings, doubts=has_dates, **more)


def _titles_or_honours(column: Column) -> bool:
    """Under "Title" a list of people may have Sir, Mrs and Dr."""
    is_honour = re.compile(
        r"(mr|mrs|ms|miss|dr|sir|rev|lord|lady|prof|capt|col|dame|don|fra)\b", re.I
    )
    return common.most(column, lambda cell: is_honour.fullmatch(cell.rstrip(".")), 0.5)


TITLE = common.title_field(
    "full name, person name, display name, nome completo, nome e cognome, nom complet,"
    "vollstandiger name, nombre completo",
    f"{common.NAME_HEADINGS}, person, persona, personne, author, autore, auteur, autor",
    _titles_or_honours,
)
GIVEN = Field(
    "given_name",
    say("Given name"),
    "given name, given names, first name, first names, forename, forenames, christian name, given,"
    "first, prenom, prenoms, vorname, vornamen, nome di battesimo, nombre de pila",
    is_text=True,
)
SURNAME = Field(
    "surname",
    say("Surname"),
    "surname, last name, family name, last, cognome, nom de famille, nachname, familienname,"
    "apellido, apellidos",
    is_text=True,
)
FIELDS = (
    TITLE,
    GIVEN,
    SURNAME,
    # "Abbott, Lemuel" is one name.
    common.names_field(
        "pseudonym, pseudonyms, nickname, maiden name, birth name, soprannome, pseudonimo",
        lambda column: any(cell.count(",") > 2 for cell in column.samples),
    ),
    common.ID,
    Field(
        "gender",
        say("Gender"),
        "gender, sex, sex or gender, sesso, genere, sexe, geschlecht, sexo, genero, sexus, "
        "genre, m f",
        _gender,
        settle=_meaning_of_m,
        settings=("m",),
        vocabulary=GENDERS,
        tells_kind=True,
    ),
    _event(
        "birth",
        say("Born: the date"),
        "birth, born, birth date, date of birth, birth year, year of birth, date born, year "
        "born, dob, yob, nascita, data di nascita, anno di nascita, nato, naissance, date de "
        "naissance, annee de naissance, geburt, geboren, geburtsdatum, geburtsjahr, nacimiento, "
        "fecha de nacimiento, ano de nacimiento, natus, date birth, year birth",
    ),
    _event(
        "death",
        say("Died: the date"),
        "death, died, death date, date of death, death year, year of death, date died, year "
        "died, dod, yod, morte, data di morte, anno di morte, morto, deces, mort, date de deces, "
        "date de mort, annee de deces, tod, gestorben, sterbedatum, sterbejahr, todesdatum, "
        "todesjahr, muerte, fallecimiento, fecha de muerte, fecha de fallecimiento, defuncion, "
        "obiit, date death, year death",
    ),
    date_field(
        "life",
        say("Life dates, in one column"),
        "life dates, life, lifespan, lifetime, lived, birth death, born died, years of life, vita,"
        "date di vita, dates de vie, lebensdaten, lebenszeit, vida",
        _life,
        show=_life_in_words,
        vague_headings="dates, years, daten, fechas",
        recognises=_holds_lives,
        tells_kind=True,
        tells_namesakes=True,
    ),
    _event(
        "active",
        say("Active: the dates"),
        "active, floruit, fl, flourished, active date, active dates, years active, activity, "
        f"attivo, attivita, actif, activite, wirkungszeit, activo, {common.CENTURY_HEADINGS}",
    ),
    _place(
        "birth_place",
        say("Born: the place"),
        "birth place, place of birth, born at, born in, birth city, pob, luogo di nascita, nato a,"
        "lieu de naissance, geburtsort, lugar de nacimiento, locus natalis",
        tells_kind=True,
    ),
    _place(
        "death_place",
        say("Died: the place"),
        "death place, place of death, died at, died in, death city, pod, luogo di morte, morto a,"
        "lieu de deces, lieu de mort, sterbeort, todesort, lugar de muerte, lugar de fallecimiento",
        tells_kind=True,
    ),
    _place(
        "residence",
        say("Lived: the place"),
        "residence, place of residence, lived in, lived at, abode, residenza, domicile, wohnort,"
        "residencia, domicilio",
        many_columns=True,
    ),
    common.term_field(
        "role",
        say("Role or occupation"),
        "role, roles, occupation, occupations, profession, trade, ruolo, professione, occupazione,"
        "mestiere, metier, beruf, rolle, ocupacion, profesion, oficio",
        PERSON_TYPES,
    ),
    common.DESCRIPTION,
    common.MATCHES,
    common.PAGE,
    common.SOURCE,
    common.TAGS,
)


def adjust_names(columns: Sequence[Column]) -> None:
    """Beside "Cognome", "Nome" is a given name; beside "Prénom", "Nom" is a surname."""
    by_field = {column.choice: column for column in columns}
    title, halves = by_field.get("title"), [by_field.get(own.name) for own in (GIVEN, SURNAME)]
    if title and not title.is_confirmed and halves.count(None) == 1:
        half = halves[0] or halves[1]
        assert half
        is_whole = any(a in b for a, b in zip(half.values[:5], title.values[:5], strict=False))
        if not is_whole:
            assign(
                title,
                SURNAME if halves[0] else GIVEN,
                say("Another column has the rest of the name."),
            )
