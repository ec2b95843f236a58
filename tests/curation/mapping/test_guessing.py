"""Which field each column is taken for."""

import pytest

from places.models import Place
from tests.curation.mapping.files import features, fields, load, loaded, position, saved

pytestmark = pytest.mark.django_db
AT = "latitude longitude"
LINK = "https://pleiades.stoa.org/places/1"


@pytest.mark.parametrize(
    ("headings", "row", "expected"),
    [
        ("Place,Longitude,Latitude", "A,1.5,2.5", "title longitude latitude"),
        ("[Site Name],[LAT],[LONG]", "A,1.5,2.5", f"title {AT}"),
        ("placeName,decimalLatitude,decimalLongitude", "A,1.5,2.5", f"title {AT}"),
        ("SMR_NAME,SMR_LAT,SMR_LON,DESCRIPTIO", "A,1.5,2.5,Text", f"title {AT} description"),
        ("dc:title,geo:lat,geo:long", "A,1.5,2.5", f"title {AT}"),
        ("Name,Name,Lat (WGS84),Lon (WGS84)", "A,B,1.5,2.5", f"title names {AT}"),
        ("Ort,Breite,Länge,Land,Datierung", "A,1.5,2.5,Gabun,13. Jh.", f"title {AT} country dates"),
        ("Lieu,Coordonnées,Début,Fin", "A,1.5 2.5,1200,1300", "title position start end"),
        ("Latin name,Nombre,Coordenadas", "Aa,B,1.5 2.5", "names title position"),
        ("Name,Modern name,Where,See", f"A,B,POINT(1 2),{LINK}", "title names position matches"),
        ("Name,Y,X,GeoNames ID,Wikidata", "A,1.5,2.5,12,Q5", f"title {AT} matches matches"),
        ("Cognome,Nome,Sesso,Nato", "Finti,Ada,F,1800", "surname given_name gender birth"),
        ("Nom,Prénom,Naissance", "Feint,Ada,1800", "surname given_name birth"),
        ("Name,Born,Died,Beruf", "A,Mockton,1850,smith", "title - death role"),
        (
            "Nom du site,coord. déc. longitude,coord. déc. latitude",
            "A,1.5,2.5",
            "title longitude latitude",
        ),
        ("prov,pueblo,lat,lng", "P,Aa,1.5,2.5\nP,Bb,1.6,2.5\nP,Cc,1.7,2.5", f"- title {AT}"),
        ("ID,Title,Sex,Born", "1,Aa,F,1800", "id title gender birth"),
        # A wrong guess is worse than none.
        ("No,Name,Lat,Lon,Date", "1,A,1.5,2.5,2019-05-01", f"- title {AT} -"),
        ("Name,Lat,Lon,Country,Type", "A,1.5,2.5,Atlantis,12", f"title {AT} - -"),
        ("Name,Lat,Lon,Date (BC),Owner's name", "A,1.5,2.5,300,B", f"title {AT} - -"),
        ("Name,Place,Lat,Lon", "A,B,1.5,2.5", f"title - {AT}"),
        ("Title,Name,Sex,Father's name", "Sir,A,M,B", "- title gender -"),
        ("Name,Sex,Birthplace URI", f"A,M,{LINK}", "title gender -"),
    ],
)
def test_headings_and_values(tmp_path, headings, row, expected):
    report = loaded(saved(tmp_path, f"{headings}\n{row}\n"), dry_run=True)
    assert " ".join(name or "-" for name in fields(report)) == expected
    assert all(column.why for column in report.columns)


@pytest.mark.parametrize(
    ("text", "flag", "answer"),
    [
        ("Name,Notes\nA,B\n", "--as", {"kind": "person"}),
        ("Foo,Bar,Lat,Lon\nAa,Bb,1.5,2.5\n", "--map", {"mapping": {"Bar": "title"}}),
        ("Aa,Shire,52.1,-1.9\nBb,Shire,52.3,-1.7\n", "--no-header", {"header_row": 0}),
        ("Name,Easting,Northing\nA,412200,142200\n", "--crs", {"crs": "EPSG:27700"}),
        ("Name,Lat,Lon\nA,40.5N,3.5O\n", "o:west", {"mapping": {"Lon": "longitude o:west"}}),
        (
            "Name,Lat,N/S,Lon\nA,33.9,S,7.5\n",
            "N/S",
            {"mapping": {"Lat": "latitude", "Lon": "longitude"}},
        ),
        (
            "Name,Lat,Lat min,Lon\nA,33,54,7\n",
            "Lat min",
            {"mapping": {"Lat": "latitude", "Lon": "longitude"}},
        ),
        ("Name,Born\nA,12/03/1850\n", "--date-order", {"date_order": "dmy"}),
    ],
)
def test_what_cannot_be_told_is_asked_once(tmp_path, text, flag, answer):
    [error] = load(path := saved(tmp_path, text)).errors
    assert flag in error.message
    assert loaded(path, **answer).counts["created"]
    assert loaded(path).changeset is None


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Name;Lon/Lat\nA;12.5, 41.9\n", {}, [12.5, 41.9]),
        ("Name;Position\nA;12.5, 41.9\n", {}, [41.9, 12.5]),
        ("Name;Position\nA;12.5, 41.9\nB;139.7, 35.7\n", {}, [12.5, 41.9]),
        ("Name;Lat;Lon\nA;40,5 N;3,5 O\nB;41 N;2 E\n", {}, [-3.5, 40.5]),
        ("Name;Lat;Lon\nA;40,5 N;3,5 O\nB;41 N;2 W\n", {}, [3.5, 40.5]),
        ("A;35.5;139.5\nB;35.7;139.7\n", {"header_row": 0}, [139.5, 35.5]),
        ("A list\n\nMade in May\nName;Lat;Lon\nA;1.5;2.5\n", {}, [2.5, 1.5]),
        ("Name;WKT\nA;POINT(412200 142200)\n", {"crs": "27700"}, [-1.8268, 51.1789]),
        ("Name;X;Y\nA;412200;142200\n", {"crs": "EPSG:27700"}, [-1.8268, 51.1789]),
    ],
)
def test_the_column_settles_how_a_position_is_read(tmp_path, text, options, expected):
    loaded(saved(tmp_path, text), **options)
    assert position(features()["A"]) == pytest.approx(expected, abs=1e-4)


def test_a_bare_number_under_century_is_no_year(tmp_path):
    loaded(saved(tmp_path, "Name,Lat,Lon,Century\nA,1.5,2.5,13\nB,1.5,2.6,XII-XIV\n"))
    starts = [found["when"]["timespans"][0]["start"] for found in features().values()]
    assert [start["earliest"] for start in starts] == ["1201", "1101"]


def test_a_word_finds_the_current_term_before_a_retired_one(tmp_path):
    loaded(saved(tmp_path, "Name,Lat,Lon,Type\nA,1.5,2.5,#fort#villa\n"))
    assert Place.objects.get().types == ["fort-2", "villa"]


def test_what_a_spreadsheet_does_to_numbers_is_not_misread(tmp_path):
    rows = 'A,5.2E+01,1.5E+00,"100,001"\nB,1.5,(1.5),\nTotal,53.5,3,\n'
    report = loaded(saved(tmp_path, f"Name,Latitude,Longitude,Pleiades\n{rows}"))
    assert [warning[1:3] for warning in report.warnings] == [(3, "Longitude"), (4, None)]
    a, b = features().values()
    assert (position(a), a.get("links"), b["geometry"]) == ([1.5, 52], None, None)
