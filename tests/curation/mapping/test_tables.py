"""What becomes of one's own table, and of its later versions."""

import io
import shlex

import orjson
import pytest
from django.core.management import call_command

from curation.records.documents.changes import Change
from curation.records.models import Changeset
from people.models import Person
from places.models import Place
from tests.curation.desk.acting import undo
from tests.curation.desk.staff import user_with
from tests.curation.exchange.reading.samples import zipped
from tests.curation.mapping.files import PLACES, features, fields, load, loaded, position, saved
from tests.guarantees.sampling import exported
from tests.places.helpers import applied, edit, new_place, run_import, stored

pytestmark = pytest.mark.django_db
PEOPLE = """Ref,Full name,Also known as,Sex,Life dates,Born at,VIAF,Occupation,Notes
A1,"Sham, Agnes","Sham, Nan",F,c.1630–1665,Mockton,123,weaver,owes money
A2,"Vain, Piers",,M,fl. 1787–1808,Newport,,,
"""
NAMESAKES = "Name,Lat,Lon,Description\nNewport,51.58,-2.99,In Wales\nNewport,50.70,-1.29,On Wight\n"


def test_names_positions_and_dates_become_ours(tmp_path):
    report = loaded(saved(tmp_path, PLACES))
    assert fields(report) == ["title", "names", "position", "dates", None]
    assert report.as_json()["columns"][0].keys() == {"file", "header", "field", "why"}
    first, second, third = features().values()
    names = [name["toponym"] for name in first["names"]]
    assert names == ["Borgo Ignoto", "Vicus Ignotus", "Bourg-Inconnu"]
    assert first["when"]["timespans"][0]["start"] == {"earliest": "1201", "latest": "1300"}
    assert position(second) == [-0.75, 44.5] and not third["geometry"]
    assert set(Place.objects.values_list("provenance", flat=True)) == {"sites"}


def test_an_unmapped_column_is_exported_and_never_published(tmp_path, client):
    loaded(saved(tmp_path, PLACES), saved(tmp_path, PEOPLE, "people.csv"))
    export = tmp_path / "export.tsv"
    export.write_bytes(exported("lp-tsv"))
    assert "chiedere al parroco" in export.read_text() and b"owes money" in exported("lpeople")
    assert loaded(export).changeset is None
    export.write_text(export.read_text().replace("al parroco", "al parroco nuovo"))
    assert loaded(export).counts["updated"] == 1
    place = "places/1000000001"
    for page in (
        *(place, f"api/{place}/", f"api/{place}/?format=lpf", f"api/{place}/versions/"),
        *("api/places/dump/", "api/people/dump/", "people/sham", "api/people/sham/"),
    ):
        response = client.get(f"/{page}")
        assert response.status_code == 200, page
        assert b"parroco" not in response.getvalue() and b"owes" not in response.getvalue()
    assert client.get("/api/places/?q=parroco").json()["features"] == []


def test_a_column_can_be_published_and_taken_back(tmp_path):
    places, people = saved(tmp_path, PLACES), saved(tmp_path, PEOPLE, "people.csv")
    for choice in ("public", "private"):
        loaded(places, mapping={"Appunti privati": choice})
        loaded(people, mapping={"Notes": choice})
        assert (b"parroco" in exported("lpf")) == (choice == "public")
        assert (b"owes money" in exported("scta")) == (choice == "public")


def test_people_get_lives_names_matches_and_the_one_sure_place(tmp_path):
    applied(
        *(
            new_place(k, title=t)
            for k, t in zip("123", ("Mockton", "Newport", "Newport"), strict=True)
        )
    )
    loaded(saved(tmp_path, PEOPLE))
    agnes, piers = (stored(key, "person").document for key in ("sham", "vain"))
    assert (agnes["gender"], agnes["birth"], agnes["death"]) == ("female", "c.1630", "1665")
    assert [name["value"] for name in agnes["names"]] == ["Sham, Nan"]
    assert (agnes["matches"], agnes["birth_place"]) == (["https://viaf.org/viaf/123"], "1")
    assert (piers["birth_place"], piers["birth_place_name"]) == (None, "Newport")
    assert "1787" in piers["active"] and agnes["person_types"] == ["weaver"]


def test_a_misfit_is_kept_under_a_guess_and_refused_under_a_choice(tmp_path):
    path = saved(tmp_path, "Name,Born\nA,1800\nB,1801\nC,long ago\n")
    assert [error[1:3] for error in load(path, mapping={"Born": "birth"}).errors] == [(4, "Born")]
    assert [warning[1:3] for warning in loaded(path).warnings] == [(4, "Born")]
    assert Person.objects.get(title="C").extras == {"Born": "long ago"}


@pytest.mark.parametrize("name", ["sites.csv", "sites, January.csv"])
def test_next_months_sheet_updates_and_keeps_editors_work(tmp_path, name):
    loaded(saved(tmp_path, NAMESAKES + "Mockton,52.1,-1.9,Old\n"))
    wales, wight, mockton = Place.objects.order_by("pk").values_list("pk", flat=True)
    edit(wight, details="An editor's")
    later = (
        "Name,Lat,Lon,Description\nNewport,52.77,-2.38,In Shropshire\nMockton,52.2,-1.8,New\n"
        "Newport,50.701,-1.29,On the Isle\nNewport,51.58,-2.99,In Wales\n"
    )
    report = loaded(saved(tmp_path, later, name))
    assert Place.objects.count() == 4
    assert [stored(k).document["description"] for k in (wales, wight, mockton)] == [
        *("In Wales", "On the Isle", "New")
    ]
    assert stored(wight).document["details"] == "An editor's"
    assert position(features()["Mockton"]) == [-1.8, 52.2]
    assert loaded(tmp_path / name).changeset is None
    undo(report.changeset)
    assert stored(mockton).document["description"] == "Old"


def test_an_edit_to_the_same_field_is_a_conflict(tmp_path):
    loaded(saved(tmp_path, NAMESAKES))
    applied(Change("place", "1000000001", {"description": "Ours"}))
    [conflict] = load(saved(tmp_path, NAMESAKES.replace("In Wales", "Theirs"))).conflicts
    assert (conflict.row, conflict.column, conflict.current) == (2, "Description", "Ours")


def test_another_projects_sheet_with_the_same_headings_is_its_own(tmp_path):
    loaded(saved(tmp_path, "Ref,Name,Lat,Lon\na,Aa,1.5,2.5\nb,Bb,1.6,2.6\n"))
    loaded(saved(tmp_path, "Ref,Name,Lat,Lon\na,Cc,3.5,2.5\nb,Dd,3.6,2.6\n", "other.csv"))
    assert list(features()) == ["Aa", "Bb", "Cc", "Dd"]


def test_a_rejected_namesake_comes_back_as_another_place(tmp_path):
    loaded(saved(tmp_path, "Name,Lat,Lon\nNewport,51.58,-2.99\n"))
    mended = "why rejected,Name,Lat,Lon\nRow 3.,Newport,50.70,-1.29\n"
    assert loaded(saved(tmp_path, mended, "sites-rejected.csv")).counts["updated"] == 0


def test_a_repeated_row_is_read_once_and_a_parent_is_found_in_the_sheet(tmp_path):
    text = "Name,Lat,Lon,Part of\nWell,1.5,2.5,Town\nTown,1.5,2.5,Shire\nTown,1.5,2.5,Shire\n"
    assert [w.message for w in loaded(saved(tmp_path, text)).warnings] == ["This repeats row 3."]
    parents = [stored(key).document["parents"][0] for key in ("1000000001", "1000000002")]
    assert [(row["place"], row["label"]) for row in parents] == [
        ("1000000002", "Town"),
        (None, "Shire"),
    ]


def test_a_matched_term_is_remembered(tmp_path):
    text = "Name,Lat,Lon,Type\nA,1.5,2.5,rocca\n"
    loaded(saved(tmp_path, text), terms={"place-types": {"rocca": "fort"}})
    loaded(saved(tmp_path, text + "B,1.6,2.5,rocca\n"))
    assert list(Place.objects.values_list("types", flat=True)) == [["fort"], ["fort"]]


def test_a_contributors_table_is_a_proposal(tmp_path):
    report = run_import(saved(tmp_path, PLACES), author=user_with("Contributor"))
    assert report.status == "proposed" and not Place.objects.exists()


def test_beside_one_of_our_formats_a_stray_table_is_still_passed_over(tmp_path):
    members = {"places.csv": "id,title,lat,lon\n1,A,1,2\n", "team.csv": "Name,Sex\nAda,F\n"}
    (path := tmp_path / "both.zip").write_bytes(zipped(members))
    assert any("Not read" in warning.message for warning in loaded(path).warnings)
    assert list(features()) == ["A"] and not Person.objects.exists()


@pytest.mark.parametrize("text", [PLACES, PEOPLE, "Ref,Place,Lat,Lon\nx,A,1.5,2.5\n"])
def test_the_printed_options_can_be_pasted(tmp_path, text):
    path, out = saved(tmp_path, text), io.StringIO()
    call_command("import", path, stdout=out)
    [line] = (line for line in out.getvalue().splitlines() if "--map" in line)
    call_command("import", path, *shlex.split(line), "--json", stdout=(out := io.StringIO()))
    assert {column["why"] for column in orjson.loads(out.getvalue())["columns"]} == {
        "You chose it."
    }
    assert Changeset.objects.count() == 1


def test_a_likeness_to_one_of_our_formats_is_not_enough(tmp_path):
    loaded(saved(tmp_path, "ID;Toponimo;Lat;Lon;Secolo\n1;Borgo;45,4;12,3;XIII\n"))
    loaded(saved(tmp_path, "id,title,ccodes,x,y\n1,Mock,GB,412200,142200\n", "b.csv"), crs="27700")
    assert [bool(position(found)) for found in features().values()] == [True, True]
    loaded(saved(tmp_path, "id,title,title_source,gender\n1,Ada,Invented,F\n", "c.csv"))
    loaded(saved(tmp_path, "id,name,gender\n1,Bert,M\n", "d.csv"))
    assert dict(Person.objects.values_list("title", "gender")) == {"Ada": "female", "Bert": "male"}


def test_rows_with_the_same_cells_in_other_columns_are_no_repeats(tmp_path):
    text = "Name,Lat,Lon,Coins,Sherds\nPit,1.5,2.5,3,0\nPit,1.5,2.5,0,3\n"
    assert loaded(path := saved(tmp_path, text)).warnings == []
    assert Place.objects.count() == 2 and loaded(path).changeset is None
