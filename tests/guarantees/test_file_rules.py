"""The rules that hold for every format, tried on each: detection, headers, applying, sources."""

import csv
import json

import pytest

from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.records.writing.report import grouped
from curation.services.exchange.formats import ReadOptions
from places.models import Place
from tests.curation.desk.acting import documents, snapshots, undo
from tests.curation.exchange.reading.samples import workbook, zipped
from tests.guarantees.sampling import SAMPLES, TABLES, planned
from tests.places.helpers import edit, problems, run_import, stored, write_csv

pytestmark = pytest.mark.django_db

WITH_SOURCES = ["lp-tsv.tsv", "lpeople.tsv"]
UNVERSIONED = [*WITH_SOURCES, "lpif.json", "lpf.json", "scta.json", "vela.csv", "cadmus.json"]
NEW = {"id": "-1", "creators": "Me", "title": "A", "description": "B", "initialProvenance": "C"}


def rows_of(name):
    with SAMPLES[name].open(newline="") as file:
        return list(csv.reader(file, delimiter="\t" if name.endswith(".tsv") else ","))


@pytest.fixture
def save(tmp_path):
    def save(content, name="upload"):
        path = tmp_path / name
        if isinstance(content, list):
            with path.open("w", newline="") as file:
                csv.writer(file).writerows(content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def counts(report):
    assert not report.refused, (report.errors, report.conflicts)
    return {name: count for name, count in report.counts.items() if count}


def refusal(path, **options):
    report = run_import(path, options=ReadOptions(**options))
    assert report.refused
    return " ".join(note.message for note in report.errors)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_format_is_detected_whatever_the_file_is_called(name, place, save):
    expected = planned(SAMPLES[name], format=name.partition(".")[0])
    assert expected
    assert planned(save(SAMPLES[name].read_bytes(), "misnamed.xlsx")) == expected


@pytest.mark.parametrize("name", TABLES)
def test_headers_match_in_any_case_accents_spacing_and_order_under_a_title(name, place, save):
    headers, *body = rows_of(name)
    respelled = [f" {h.swapcase().replace('_', ' ').replace('E', 'É')} " for h in headers]
    rows = [["Survey of 2024"], [], *(row[::-1] for row in [respelled, *body]), []]
    assert planned(save(rows)) == planned(SAMPLES[name])


@pytest.mark.parametrize("name", TABLES)
def test_trailing_cells_may_be_missing_but_a_cell_past_the_headers_is_an_error(name, place, save):
    rows = rows_of(name)
    short = [[*rows[0], "why rejected"], *rows[1:]]
    assert planned(save(short)) == planned(SAMPLES[name])
    rows[1] += ["stray"] * 10
    assert (2, None) in problems(run_import(save(rows)))


def test_an_unknown_column_is_warned_of_with_the_nearest_name(tmp_path):
    report = run_import(write_csv(tmp_path / "a.csv", [NEW | {"featureTyps": "fort"}]))
    [warning] = report.warnings
    assert warning.column == "featureTyps"
    assert 'Did you mean "featureTypes"' in warning.message


def test_a_file_of_no_format_is_told_what_was_found_and_what_came_nearest(save):
    table = save("ident,currentVersion,path,title\n1,1,/places/1,A\n")
    assert "places, people or works" in refusal(table)
    message = refusal(table, format="pleiades-dump")
    assert "ident, currentVersion" in message
    assert "nearest is pleiades-dump" in message
    message = refusal(save('[{"colour": "red"}]'))
    assert "colour" in message
    assert "cadmus" in message


def test_a_table_for_places_or_people_needs_a_filled_column_or_the_option(save):
    table = "id,title,title_source,gender,fclasses\n1,Florence,A book,{},\n"
    assert "--format lp-tsv" in refusal(save(table.format("")))
    assert planned(save(table.format("")), format="lpeople")[0][0] == "person"
    assert planned(save(table.format("female")))[0][0] == "person"


def test_every_sheet_that_fits_is_read_and_the_others_are_named(save):
    def sheet(row):
        pairs = zip("ABCDE", row.items(), strict=True)
        return {f"{c}{n}": text for c, pair in pairs for n, text in enumerate(pair, 1)}

    book = workbook(North=sheet(NEW), Notes={"A1": "Read me"}, South=sheet(NEW | {"title": "Z"}))
    report = run_import(save(book, "book.xlsx"))
    assert counts(report) == {"created": 2}
    assert [note.file for note in report.warnings] == ["book.xlsx [Notes]"]


def test_files_of_several_formats_in_one_archive_are_one_changeset(save):
    names = ["lp-tsv.tsv", "scta.json", "vela.csv"]
    report = run_import(save(zipped({name: SAMPLES[name].read_bytes() for name in names})))
    assert {"place", "person", "graffito"} <= {entry.type for entry in report.records}
    assert Changeset.objects.count() == 1


def test_a_term_matches_by_key_label_or_alias_in_any_case(tmp_path):
    term = Term.objects.get(vocabulary="place-types", key="fort")
    term.label, term.aliases = "Stronghold", ["castrum"]
    term.save()
    rows = [
        NEW | {"title": text, "featureTypes": text} for text in ("FORT", "stronghold", "Castrum")
    ]
    run_import(write_csv(tmp_path / "a.csv", rows))
    assert list(Place.objects.values_list("types", flat=True)) == [["fort"]] * 3


def test_dates_and_decimal_commas_are_understood_but_a_day_is_never_guessed(save):
    table = "id;title;title_source;start;end;lon;lat\n1;A;B;-320;{};12,5;41,25\n"
    plain = "id,title,title_source,start,end,lon,lat\n1,A,B,-0320,1135-03-30,12.5,41.25\n"
    assert planned(save(table.format("30/03/1135"))) == planned(save(plain))
    assert problems(run_import(save(table.format("01/02/1135")))) == [(2, "end")]


def test_map_renames_a_column_and_default_fills_only_what_is_empty(run_curation, save):
    table = "id,Place name,description,creators\n-1,Roma,A city,\n-1,Ostia,A port,Ann\n"
    defaults = ["--default", "creators=Survey", "--default", "initialProvenance=A=B"]
    result = run_curation("import", save(table), "--map", "place NAME=title", *defaults)
    assert result.returncode == 0, result.stdout
    assert list(Place.objects.order_by("pk").values_list("title", "creators", "provenance")) == [
        ("Roma", ["Survey"], "A=B"),
        ("Ostia", ["Ann"], "A=B"),
    ]


def test_a_mapped_column_replaces_ours_and_errors_use_the_files_header(tmp_path):
    path = write_csv(tmp_path / "a.csv", [NEW | {"Name": "Roma", "Kind": "nonsense"}])
    assert planned(path, mapping={"Name": "title"})[0][1] == "Roma"
    report = run_import(path, options=ReadOptions(mapping={"Kind": "featureTypes"}))
    assert problems(report) == [(2, "Kind")]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"mapping": {"titel": "title"}}, '"titel" is not a header of the file (--map)'),
        ({"mapping": {"description": "detials"}}, 'Did you mean "details"'),
        ({"defaults": {"tgas": "a"}}, '"tgas" is not a column of overlay (--default)'),
    ],
)
def test_a_slip_in_map_or_default_is_refused(options, expected, tmp_path):
    assert expected in refusal(write_csv(tmp_path / "a.csv", [NEW]), **options)


def test_every_error_is_reported_and_repeats_are_grouped_for_people(tmp_path):
    rows = [NEW, *[NEW | {"featureTypes": "nonsense"}] * 741]
    report = run_import(path := write_csv(tmp_path / "a.csv", rows))
    assert (len(report.errors), Place.objects.count()) == (741, 0)
    [group] = grouped(report.errors)
    assert "and 740 more rows" in str(group)
    assert counts(run_import(path, skip_invalid=True)) == {"created": 1, "skipped": 741}


@pytest.mark.parametrize(
    ("name", "known", "is_archive"),
    [
        ("overlay.csv", "church,late", False),
        ("lpeople.tsv", "female", False),
        ("pleiades-dump.csv", "mountain", True),
        ("lp-tsv.tsv", "village\t", True),
        ("lpf.json", '300006909",\n     "label": "fort', True),
        ("lpif.json", '300006909",\n     "label": "fort', True),
        ("scta.json", "scholastic", True),
        ("vela.csv", "Stipite", True),
        ("cadmus.json", 'church"', True),
    ],
)
def test_an_unknown_term_is_refused_from_authors_and_kept_from_archives(
    name, known, is_archive, save
):
    unheard_of = known.replace("300006909", "1").replace("fort", "zfort")
    text = SAMPLES[name].read_text().replace(known, unheard_of if "fort" in known else f"zz{known}")
    assert run_import(save(text)).refused != is_archive
    assert Term.objects.filter(reviewed=False).exists() == is_archive


@pytest.mark.parametrize("name", UNVERSIONED)
def test_a_file_run_again_under_any_name_keeps_an_editors_work(name, save):
    first = next(iter(run_import(SAMPLES[name]).records))
    edit(first.key, first.type, description="An editor's")
    before = snapshots()
    assert counts(run_import(save(SAMPLES[name].read_bytes(), "renamed"))).keys() == {"unchanged"}
    assert snapshots() == before


@pytest.mark.parametrize("name", UNVERSIONED)
def test_a_corrected_file_updates_and_undo_takes_the_sources_memory_back(name, save):
    run_import(SAMPLES[name])
    original = documents()
    text = SAMPLES[name].read_text().replace("nvented fort", "maginary fort")
    corrected = save(text.replace("nvented abbess", "maginary abbess").replace("perché", "poiché"))
    report = run_import(corrected)
    assert (report.counts["created"], report.counts["updated"]) == (0, 1)
    after = documents()
    undo(report.changeset)
    assert documents() == original
    assert run_import(corrected).counts["updated"] == 1
    assert documents() == after


@pytest.mark.parametrize("name", [*UNVERSIONED, "pleiades-dump.csv"])
def test_importing_again_restores_what_an_undo_withdrew(name):
    report = run_import(SAMPLES[name])
    original = documents()
    undo(report.changeset)
    assert {document["status"] for document in documents().values()} == {"withdrawn"}
    assert counts(run_import(SAMPLES[name]))["updated"] == len(original)
    assert documents() == original


@pytest.mark.parametrize("name", WITH_SOURCES)
def test_another_projects_ids_need_a_source_and_then_never_collide(name, save):
    made = run_import(SAMPLES[name]).counts["created"]
    headers, *body = rows_of(name)
    theirs = save([headers, *([row[0], f"Other {row[0]}", *row[2:]] for row in body)])
    assert "--source" in refusal(theirs)
    before = snapshots()
    assert counts(run_import(theirs, options=ReadOptions(source="theirs"))) == {"created": made}
    assert before.items() <= snapshots().items()


@pytest.mark.parametrize("name", ["lpif.json", "lpf.json", "scta.json"])
@pytest.mark.parametrize("is_bare", [False, True])
def test_a_full_uri_is_one_record_from_any_source_and_a_bare_id_is_not(name, is_bare, save):
    text = SAMPLES[name].read_text()
    for folder in ("places", "people") if is_bare else ():
        text = text.replace(f"https://example.org/{folder}/", "")
    run_import(save(text), options=ReadOptions(source="one"))
    second = counts(run_import(save(text), options=ReadOptions(source="two")))
    assert second.keys() == {"created" if is_bare else "unchanged"}


def test_the_command_reports_a_refused_repeat_and_again_overrides_it(run_curation, tmp_path):
    path = write_csv(tmp_path / "a.csv", [NEW])
    number = run_import(path).changeset
    result = run_curation("import", path, "--json")
    assert result.returncode == 1
    assert f"changeset {number}" in json.loads(result.stdout)["errors"][0]["message"]
    result = run_curation("import", path, "--json", "--again")
    assert stored(json.loads(result.stdout)["records"][0]["id"]).version == 1
    assert Place.objects.count() == 2


@pytest.mark.parametrize(
    ("name", "plain", "respelled"),
    [
        ("vela.csv", ",1683,", ",1683.0,"),
        ("vela.csv", ",1683,", ",1.683E+03,"),
        ("lpeople.tsv", "\t1\t", "\t1E+00\t"),
        ("pleiades-dump.csv", "102,12,", "102,1.2E+01,"),
        ("pleiades-dump.csv", ",-3.5,", ",－３．５,"),
    ],
)
def test_a_number_means_the_same_however_a_spreadsheet_spells_it(name, plain, respelled, save):
    def meanings(path):  # A graffito also keeps each cell as it was written.
        return [d for *_, found in planned(path) for d in found if d.path[0] != "sheet_cells"]

    text = SAMPLES[name].read_text()
    assert plain in text
    assert meanings(save(text.replace(plain, respelled))) == meanings(SAMPLES[name])


def test_a_whole_number_that_may_have_been_rounded_is_refused(save):
    text = SAMPLES["pleiades-dump.csv"].read_text().replace("102,12,", "102,1.2E+05,")
    assert (3, "currentVersion") in problems(run_import(save(text)))
