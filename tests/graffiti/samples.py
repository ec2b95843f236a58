"""Invented graffiti for the tests."""

from contextlib import contextmanager

from django.db import transaction

from curation.records.documents.shapes import shape_of
from graffiti.models import Graffito

REFERENCE = {"citation": "Esempio 1900, 12", "type": "book", "tag": "source", "note": "plate 3"}
AUTHOR = {"lastName": "Esempio", "firstName": "Anna", "roleId": "ed"}
COMMENT = {
    "text": "A prayer.\nCut in haste.",
    "tag": "reading",
    "categories": ["religion", "prayer"],
    "references": [REFERENCE],
    "external_ids": [
        {
            "value": "11F",
            "scope": "iconclass",
            "tag": "subject",
            "assertion": {"tag": "likely", "rank": 2, "note": "worn", "references": [REFERENCE]},
        }
    ],
    "links": [
        {
            "target": {"gid": "11F", "label": "Maria", "itemId": "1", "name": "eid", "value": "m"},
            "scope": "iconclass",
            "assertion": {"rank": 1, "references": [REFERENCE]},
        }
    ],
    "keywords": [
        {"value": "Maria", "language": "lat", "indexId": "names", "tag": "saint", "note": "once"}
    ],
}

PUBLISHABLE = {
    "localization": {
        "sestiere": "s.cs",
        "object_type": "church",
        "function": "religious",
        "indoor": False,
    },
    "support": {"type": "jamb", "material": "stone"},
    "frame": {"width": 12, "width_unit": "cm", "height": 9, "height_unit": "cm"},
    "states": [{"type": "s1", "date": "2021-03-04", "reporter": "Surveyor 1"}],
    "text_note": {"text": "AVE MARIA GRATIA PLENA"},
}

EVERY_FIELD = {
    "status": "published",
    "description": "An invented prayer",
    "group_id": "portal",
    "flags": 6,
    "sheet_cells": {"SEGA": "n\\d", "AUTORE": "Surveyor 1"},
    "localization": {
        "area": "Esempio_01",
        "sestiere": "s.cs",
        "location": "Chiesa di Sant’Esempio",
        "further_pieces": [{"type": "l", "value": "Calle dell’Esempio"}],
        "place_language": "ita",
        "place_tag": "modern",
        "object_type": "church",
        "function": "religious",
        "indoor": True,
        "note": "Oratorio",
    },
    "support": {"type": "jamb", "material": "stone", "note": "Istrian stone"},
    "frame": {
        **{"width": 12.5, "width_unit": "cm", "width_tag": "greatest"},
        **{"height": 90, "height_unit": "mm", "height_tag": "least"},
        **{"depth": 0.2, "depth_unit": "cm", "depth_tag": "mean"},
        **{"size_tag": "field", "size_note": "by tape", "figure": "croce", "frame": "cartiglio"},
    },
    "states": [
        {"type": "s1", "date": "2021-03-04", "reporter": "Surveyor 1", "note": "ben leggibile"},
        {"type": "mutilated", "date": "2022-01-01", "reporter": "Surveyor 2", "note": "chipped"},
        {"type": "s0", "date": "2023-06-07", "reporter": "Surveyor 2", "note": "plastered over"},
    ],
    "text_note": {"text": "(1) AVE MARIA (2) 1683", "tag": "on site"},
    "date_note": {"text": "The year is cut by another hand.", "tag": "post"},
    "writing": {
        **{"system": "latn", "languages": ["vec", "lat"], "script": "gothic", "casing": "upper"},
        **{"script_features": ["ligature"], "letter_features": ["sigla", "monogram"]},
        "further_scripts": ["merchant"],
        "counts": [{"id": "row", "value": 2, "tag": "visible", "note": "perhaps three"}],
        **{"has_ruling": True, "ruling": "dry point", "has_rubrics": True, "rubrics": "traces"},
        **{"has_prose": True, "has_poetry": True, "metres": ["s8"]},
    },
    "technique": {"techniques": ["engraving"], "tools": ["compass", "nail"], "note": "deep"},
    "figurative": {"types": ["sym.cross", "stars"], "description": "A cross among stars"},
    "historical_date": {
        "date": "c. 3 mar 1650/1651 AD ? {Venetian style} -- XVIII AD",
        "references": [REFERENCE],
    },
    "functions": {"categories": ["votive", "signature"]},
    "themes": {"categories": ["prayer"]},
    "topics": {"categories": ["acronym"]},
    "features": {"categories": ["text", "digits"]},
    "text": {"lines": "AVE MARIA GRATIA PLENA\n1683", "citation": "left jamb"},
    "comment_fragments": [{"location": "1.3-1.4", "words": "GRATIA PLENA", **COMMENT}],
    "chronology_fragments": [
        {
            **{"location": "2.1", "words": "1683", "date": "1683 AD"},
            **{"label": "the year", "tag": "carved", "event_id": "vow"},
        }
    ],
    "ligature_fragments": [
        {
            **{"location": "1.2@1x2", "words": "MA", "types": ["joint", "inversion"]},
            **{"eid": "ma", "group_id": "first", "note": "shared stroke"},
        }
    ],
    "comment": COMMENT,
    "note": {"text": "To be photographed again.", "tag": "survey"},
    "metadata": [{"name": "light", "value": "raking", "type": "string"}],
    "index_keywords": [
        {"value": "Maria", "language": "lat", "index_id": "names", "tag": "saint", "note": "once"}
    ],
    "bibliography": [
        {
            **{"title": "Graffiti inventati", "type_id": "article-j", "language": "ita"},
            **{"key": "Esempio 1900", "tag": "edition", "authors": [AUTHOR, {"lastName": "Prova"}]},
            **{"contributors": [AUTHOR], "container": "Rivista inventata", "edition": 2},
            **{"number": "12", "publisher": "Esempio", "place_pub": "Venezia", "year_pub": 1900},
            **{"first_page": 10, "last_page": 20, "location": "https://example.org/12"},
            **{"access_date": "2023-04-01", "note": "invented"},
            "keywords": [{"value": "graffiti", "language": "ita"}],
        }
    ],
    "references": [REFERENCE],
    "external_ids": [
        {
            **{"value": "https://example.org/g/1", "scope": "example", "tag": "same"},
            **{"assertion_tag": "sure", "assertion_rank": 1, "assertion_note": "by photograph"},
            "assertion_references": [REFERENCE],
        }
    ],
}


def document(*values, **more):
    shape = shape_of(Graffito)
    result = shape.blank
    for given in (*values, more):
        result = shape.updated(result, given)
    return result


@contextmanager
def then_forgotten():
    """Whatever is stored inside is gone afterwards, which leaves an empty database."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def survey_row(key, **cells):
    """A row in the 2025 layout that says all that publishing needs. `_` stands for a space."""
    return {
        "ID": key,
        "AUTORE": "Rilevatore 1",
        "CITTA'": "Venezia",
        "CENTRI/LOCALITA'": "Castello",
        "DENOMINAZIONE STRUTTURA": "Chiesa di Sant’Esempio",
        "FUNZIONE ATTUALE": "religiosa",
        "TIPOLOGIA ATTUALE STRUTTURA": "chiesa",
        "INTERNO/ESTERNO": "esterno",
        "SUPPORTO": "Stipite",
        "MATERIA": "materiale litico",
        "STATO DI CONSERVAZIONE": "mutilo",
        "MISURE": "7x2,5",
        "ALFABETO": "Latino",
        "LINGUA": "LAT",
        "SCRITTURA": "maiuscola",
        "TIPOLOGIA GRAFICA CARATTERI LATINI": "capitale",
        "DATA PRIMA RICOGNIZIONE": "04/03/2021",
        "EDIZIONE": "AVE / MARIA",
    } | {header.replace("_", " "): cell for header, cell in cells.items()}
