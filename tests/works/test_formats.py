"""CSL-JSON, BibTeX and RIS."""

from copy import deepcopy

import jsonschema
import orjson
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curation.ground.text import tex_escaped
from curation.services.exchange.formats import ReadOptions
from curation.services.matching import duplicates
from tests.guarantees.test_fuzzing import then_forgotten
from tests.places.helpers import applied, edit, problems, stored
from tests.works.helpers import BIBTEX, CSL, RIS, exported, items, load, loaded, new_work
from works.formats.tex import plain
from works.identifiers import catalogue_id
from works.models import Work
from works.short_references import work_and_locator

pytestmark = pytest.mark.django_db


def works_of(folder, content):
    with then_forgotten():
        loaded(folder, content)
        return items()


def test_bibtex_and_ris_give_the_same_works_as_their_twin_in_csl_json(tmp_path):
    twin = works_of(tmp_path, CSL)
    assert [item["id"] for item in twin] == ["dvorak-2004", "garcia-2011", "muller-1998"]
    assert twin[2] == CSL[0] | {"id": "muller-1998", "issued": {"date-parts": [[1998]]}}
    assert works_of(tmp_path, BIBTEX) == twin
    assert works_of(tmp_path, RIS) == twin[1:]


def test_one_library_in_every_format_makes_each_work_once(tmp_path):
    reports = [loaded(tmp_path, content) for content in (BIBTEX, CSL, RIS)]
    assert [report.counts["created"] for report in reports] == [3, 0, 0]
    assert [note.message.split()[3] for note in reports[1].warnings] == [
        "ISBN",
        "DOI",
        "description",
    ]
    assert [loaded(tmp_path, content).changeset for content in (BIBTEX, CSL, RIS)] == [None] * 3


def test_what_is_ones_own_stays_private(tmp_path, client):
    loaded(tmp_path, BIBTEX), loaded(tmp_path, RIS)
    public = client.get("/api/works/").text + client.get("/works/muller-1998").text
    assert "someone" not in public and "librarian" not in public
    assert "@book{muller_romischen_1998," in (bibtex := exported("bibtex")) and "someone" in bibtex


def test_loading_a_library_again_updates_it_and_keeps_editors_work(tmp_path):
    loaded(tmp_path, CSL)
    edit("muller-1998", "work", note="Checked")
    later = deepcopy(CSL)
    later[0] |= {"title": "Something else entirely", "edition": ""}
    assert loaded(tmp_path, later).counts["merged"] == 1
    work = stored("muller-1998", "work").document
    assert (work["title"], work["edition"], work["note"]) == (
        "Something else entirely",
        "",
        "Checked",
    )


def test_a_corrected_year_changes_zoteros_key_but_not_the_work(tmp_path):
    loaded(tmp_path, BIBTEX)
    assert loaded(tmp_path, BIBTEX.replace("2004", "2005")).counts["updated"] == 1
    assert stored("dvorak-2004", "work").document["issued"] == "2005-03"


def test_an_id_that_another_library_used_for_another_work_replaces_nothing(tmp_path):
    for item in CSL:
        loaded(tmp_path, [item | {"id": "item-1"}])
    assert Work.objects.count() == 3


def test_a_work_listed_twice_is_one_but_a_chapter_is_not_its_book(tmp_path):
    twin = CSL[1] | {"id": "twin", "DOI": "https://doi.org/10.5555/MOCK_1", "note": "More"}
    chapter = CSL[2] | {"ISBN": CSL[0]["ISBN"], "DOI": CSL[1]["DOI"]}
    short_isbn = {"id": "x", "type": "book", "title": "Die römischen Lager", "ISBN": "0306406152"}
    assert loaded(tmp_path, [*CSL[:2], twin, chapter, short_isbn]).counts["created"] == 3
    assert stored("dvorak-2004", "work").document["note"] == "More"


def test_like_works_wait_in_the_queue_of_duplicates():
    applied(
        new_work("a", title="The Harbours of Invented Latium: A Survey"),
        new_work("b", title="Harbors of invented Latium", author="Fable, A."),
        new_work("c", title="Introduction", author="Mock, Bo"),
        new_work("d", title="Introduction", author="Untrue, Cy", issued="1950"),
        new_work("e", title="Fictitious Roads"),
    )
    duplicates.scan()
    assert [(pair.first, pair.second) for pair in duplicates.open_pairs()] == [("a", "b")]


@pytest.mark.parametrize("name", ["csl-json", "bibtex"])
def test_our_export_merges_when_it_comes_back(tmp_path, name):
    loaded(tmp_path, [*CSL, {"type": "map", "title": "{Odd} \\ ~^ -- a", "scale": "1:5", "x": [1]}])
    applied(new_work("draft", status="draft", issued="1893/1978"))
    text = exported(name, drafts=True)
    assert loaded(tmp_path, text).changeset is None
    edit("garcia-2011", "work", volume="2")
    assert loaded(tmp_path, text.replace("Puertos", "Los puertos")).counts["merged"] == 1
    work = stored("garcia-2011", "work").document
    assert (work["title"], work["volume"]) == ("Los puertos", "2")


def test_our_bibtex_gives_another_site_the_same_works(tmp_path, settings):
    with then_forgotten():
        loaded(tmp_path, CSL)
        applied(new_work("draft", status="draft"))
        text, before = exported("bibtex", drafts=True), items()
    settings.CURATION_BASE_URL = "https://other.example"
    assert loaded(tmp_path, text).counts["created"] == 4 and items() == before


def test_the_export_passes_the_schema_of_csl(tmp_path, real_data):
    schema = orjson.loads((real_data / "schemas/whg/csl-citation.json").read_bytes())
    # This copy lacks some variables of CSL, such as `issue`, and the names of bodies.
    del schema["definitions"]["name-variable"]["required"]
    del schema["definitions"]["csl-data-item"]["additionalProperties"]
    schema = {"$ref": "#/definitions/csl-data-item", "definitions": schema["definitions"]}
    loaded(tmp_path, BIBTEX), loaded(tmp_path, [{"type": "map", "title": "A", "unheard": 1}])
    for item in orjson.loads(exported("csl-json")):
        jsonschema.validate(item, schema)


def test_faults_name_their_line(tmp_path, settings):
    broken = BIBTEX.replace("title = {Puertos},", "title = {Puertos,") + "@misc{last,\n}"
    line = BIBTEX[: BIBTEX.index("@incollection")].count("\n") + 1
    assert problems(load(tmp_path, broken)) == [(line, None)]
    assert problems(load(tmp_path, RIS.removesuffix("ER  - \n"))) == [(18, None)]
    assert problems(load(tmp_path, [CSL[0], "two"])) == [(2, None)]
    settings.CURATION_MAX_BIBLIOGRAPHY_BYTES = 2000
    doubling = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(40))
    for text in (BIBTEX * 2, doubling):
        assert "CURATION_MAX_BIBLIOGRAPHY_BYTES" in load(tmp_path, text).errors[0].message


def test_ris_copied_from_a_web_page_gives_the_same_works(tmp_path):
    with then_forgotten():
        loaded(tmp_path, RIS)
        expected = items()
    loaded(tmp_path, RIS.replace("  - ", "\xa0 –\xa0"))
    assert items() == expected
    assert problems(load(tmp_path, RIS.replace("TI  - ", "", 1))) == [(1, None)]


def test_a_year_may_be_written_with_a_point(tmp_path):
    loaded(tmp_path, [{"type": "book", "title": "A", "issued": {"date-parts": [[2000.0, 3.0]]}}])
    assert items()[0]["issued"] == {"date-parts": [[2000, 3]]}


def test_ones_own_table_of_works(tmp_path):
    text = 'Autore;Titolo;Anno;Scaffale\n"Fable, Ann; Mock, Bo";Un atlante;2000;B 12\n'
    assert "--as work" in load(tmp_path, text).errors[0].message
    loaded(tmp_path, text, options=ReadOptions(kind="work"))
    [item] = items()
    assert (item["title"], len(item["author"]), "B 12" in str(item)) == ("Un atlante", 2, False)
    zotero = "Key,Item Type,Title,ISBN,Place\nAAAA1111,bookSection,Puertos,0306406152,Roma\n"
    loaded(tmp_path, zotero, "zotero.csv")
    assert stored("puertos", "work").document["type"] == "chapter"


@given(st.text('aé {}\\%&#_$~^<>|"', max_size=12))
def test_whatever_we_escape_reads_back(text):
    assert plain(tex_escaped(text)) == " ".join(text.split())


@pytest.mark.parametrize(
    ("reference", "locator"),
    [
        ("BAtlas 11 G1 Asciburgium", "11 G1 Asciburgium"),
        ("Hansen and Nielsen 2004, 1149", "1149"),
        ("Ball 1942 136", "136"),
        ("BTCGI X, 279-83", "X, 279-83"),
        ("RE Atlantis 1", "Atlantis 1"),
        ("TAVO Index (Vol. 1, p. 428)", "(Vol. 1, p. 428)"),
        ("New Pauly, Dalheim", "Dalheim"),
        ("Meiggs p. 41", "p. 41"),
        ("Py 1984", ""),
        ("Smith, J. Roman Roads", ""),
        ("Ann Fable, An Invented Atlas, 2012.", ""),
    ],
)
def test_a_short_reference_is_a_work_and_a_locator(reference, locator):
    work, found = work_and_locator(reference)
    assert (found, work) == (locator, reference.removesuffix(locator).rstrip(", "))


def test_zoteros_spellings_of_an_address_are_one():
    paths = (
        "pleiades/items",
        "2533/items",
        "2533/pleiades/items/itemKey",
        "1/x/collections/Y/items",
    )
    found = {catalogue_id(f"https://www.zotero.org/groups/{path}/9UD9W75C") for path in paths}
    assert found == {"Zotero 9UD9W75C"}
