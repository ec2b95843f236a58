"""Invented works, and a library of them in each format."""

import orjson

from curation.records.documents.changes import Change, Expect
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, writable_formats
from tests.places.helpers import run_import
from works.models import Work

BIBTEX = r"""% Invented, in the manner of Zotero's export
@string{jif = "Journal of Invented Finds"}

@book{muller_romischen_1998,
	address = {K{\"o}ln},
	edition = {2},
	series = {Erfundene {Studien}},
	title = {Die r{\"o}mischen {Lager}: {Stra{\ss}en} \& {Br{\"u}cken}},
	isbn = {978-0-306-40615-7},
	shorttitle = {Die r{\"o}mischen {Lager}},
	language = {de},
	number = {12},
	publisher = {Fabel},
	author = {M{\"u}ller, J{\"o}rg and van der Berg, Ren{\'e}e},
	year = {1998},
	file = {PDF:/home/someone/Zotero/storage/a_b.pdf:application/pdf},
}

@article{dvorak_mock_2004,
	title = {A {Mock} {Altar} to \textit{{Fortuna}}, 100\% {False}},
	volume = {7},
	url = {https://example.org/a_b?x=1%20y},
	doi = {10.5555/mock_1},
	number = {3},
	urldate = {2024-05-01},
	journal = jif # { Online},
	author = {Dvo{\v r}{\'a}k, Jr., Anton{\'\i}n and {Society for Fictions, Ltd}},
	month = mar,
	year = {2004},
	pages = {41--67},
}

@incollection{garcia_puertos_2011,
	title = {Puertos},
	booktitle = {Espa{\~n}a fingida},
	author = {Garc{\'i}a, Fran{\c c}ois},
	editor = {Humboldt, Alexia von},
	year = {2011},
	pages = {5--9},
}
"""

ZOTERO = "http://zotero.org/users/1/items"
CSL = [
    {
        "id": f"{ZOTERO}/AAAA1111",
        "type": "book",
        "title": "Die römischen Lager: Straßen & Brücken",
        "title-short": "Die römischen Lager",
        "collection-title": "Erfundene Studien",
        "collection-number": "12",
        "edition": "2",
        "ISBN": "978-0-306-40615-7",
        "language": "de",
        "publisher": "Fabel",
        "publisher-place": "Köln",
        "author": [
            {"family": "Müller", "given": "Jörg"},
            {"family": "Berg", "given": "Renée", "non-dropping-particle": "van der"},
        ],
        "issued": {"date-parts": [["1998"]]},
    },
    {
        "id": f"{ZOTERO}/BBBB2222",
        "type": "article-journal",
        "title": "A Mock Altar to <i>Fortuna</i>, 100% False",
        "container-title": "Journal of Invented Finds Online",
        "volume": 7,
        "issue": "3",
        "page": "41–67",
        "DOI": "10.5555/mock_1",
        "URL": "https://example.org/a_b?x=1%20y",
        "author": [
            {"family": "Dvořák", "given": "Antonín", "suffix": "Jr."},
            {"literal": "Society for Fictions, Ltd"},
        ],
        "accessed": {"date-parts": [["2024", 5, 1]]},
        "issued": {"date-parts": [["2004", 3]]},
    },
    {
        "id": f"{ZOTERO}/CCCC3333",
        "type": "chapter",
        "title": "Puertos",
        "container-title": "España fingida",
        "page": "5-9",
        "author": [{"family": "García", "given": "François"}],
        "editor": [{"family": "Humboldt", "given": "Alexia", "dropping-particle": "von"}],
        "issued": {"date-parts": [[2011]]},
    },
]

RIS = """TY  - BOOK
TI  - Die römischen Lager: Straßen & Brücken
AU  - Müller, Jörg
AU  - van der Berg, Renée
T2  - Erfundene Studien
DA  - 1998///
PY  - 1998
ET  - 2
M1  - 12
LA  - de
CY  - Köln
PB  - Fabel
SN  - 978-0-306-40615-7
ST  - Die römischen Lager
N1  - <p>Ask the librarian.</p>
ER  - 

TY  - CHAP
TI  - Puertos
AU  - García, François
T2  - España fingida
A2  - Humboldt, Alexia von
PY  - 2011
SP  - 5
EP  - 9
ER  - 
"""  # noqa: W291


def new_work(key="atlas", **values):
    given = {"type": "book", "title": "An Invented Atlas", "author": "Fable, Ann", "issued": "2000"}
    return Change("work", key, given | values, expect=Expect.NEW)


def load(folder, content, name="library", **options):
    data = content.encode() if isinstance(content, str) else orjson.dumps(content)
    (path := folder / name).write_bytes(data)
    return run_import(path, **options)


def loaded(*arguments, **options):
    report = load(*arguments, **options)
    assert (report.errors, report.conflicts) == ([], [])
    return report


def exported(name, **options):
    export = Export(Work.objects.all(), **options)
    return b"".join(export_chunks(writable_formats()[name], export)).decode()


def items():
    """The published works, without what is only ours."""
    found = orjson.loads(exported("csl-json"))
    return [{name: value for name, value in item.items() if name != "custom"} for item in found]
