import pytest

from curation.ground.countries import country_code, country_codes
from places.forms import CountriesField
from tests.places.helpers import applied, found, new_place, run_import, stored, write_csv

NAMES = {
    "TR": "Turkey, Türkiye, Turchia, Turquie, Türkei, Turquía, tur",
    "RU": "Russia, Russie, Russian Federation",
    "GB": "UK, U.K., Great Britain, Regno Unito, England, gb",
    "PS": "Palestine, Palästina, Palestinian Territories",
    "XK": "Kosovo, XK",
    "NL": "The Netherlands, Paesi Bassi",
    "BA": "Bosnia & Herzegovina, Bosnia and Herzegovina",
    "GR": "Graecia, Griechenland",
}


@pytest.mark.parametrize("code", NAMES)
def test_everyday_names_give_the_code(code):
    assert {country_code(name) for name in NAMES[code].split(",")} == {code}


def test_a_list_may_hold_a_name_with_a_comma():
    lists = ("Korea, Republic of", "IT CH", "Italia; Svizzera, IT", "")
    assert list(map(country_codes, lists)) == [["KR"], ["IT", "CH"], ["IT", "CH"], []]


def test_a_misspelling_gets_a_suggestion():
    with pytest.raises(ValueError, match='Did you mean "Greece"'):
        country_codes("Italy, Greeze")


def test_names_work_in_the_form_the_api_and_files(db, client, tmp_path):
    assert CountriesField(help_text="").clean("Turkey, UK") == ["TR", "GB"]
    applied(new_place(countries=["TR"]))
    assert found(client, ccode="Turquie") == ["1"]
    row = {"id": "a", "title": "A", "title_source": "s", "ccodes": "United Kingdom;Kosovo"}
    [entry, *_] = run_import(write_csv(tmp_path / "places.csv", [row])).records
    assert stored(entry.key).document["countries"] == ["GB", "XK"]
