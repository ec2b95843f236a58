"""Our own LPIF and LPF, coming back."""

import pytest

from curation.records.models import Changeset
from places.models import Name, Place
from tests.places.helpers import applied, edit, ends, new_name, stored
from tests.places.linked.helpers import (
    BASE_URL,
    accepted,
    altered,
    features,
    point,
    said,
    span,
    then_emptied,
)


@pytest.fixture(params=["lpif", "lpf"])
def dialect(request):
    return request.param


@pytest.fixture
def athenae(athens, dialect):
    athens()
    return features(dialect)[0]


def names(feature):
    return feature.get("names") or feature["namings"]


def name(feature, toponym):
    return next(entry for entry in names(feature) if entry["toponym"] == toponym)


def test_export_changes_nothing(athenae, load_features):
    report = accepted(load_features(athenae))
    assert (report.changeset, report.warnings) == (None, [])


@pytest.mark.parametrize("drafts", [False, True])
def test_export_gives_itself_in_an_empty_database(athens, dialect, load_features, drafts):
    with then_emptied():
        athens()
        edit(description="Edited.")
        before, public = features(dialect, drafts=drafts), features(dialect)
    accepted(load_features(*before))
    assert features(dialect, drafts=drafts) == before
    assert features(dialect) == public
    restored = stored("1/athenai", "name").document
    assert [restored[field] for field in ("attested", "romanized", "language", "periods")] == [
        *("Ἀθῆναι", "Athenai, Athēnai", "grc", ["classical"])
    ]


def test_part_of_an_export_keeps_links_to_the_places_left_out(athens, dialect, load_features):
    with then_emptied():
        athens()
        before = features(dialect)[0]
    accepted(load_features(before))
    assert stored().document["parents"][0]["uri"] == f"{BASE_URL}/places/2"
    assert accepted(load_features(before)).changeset is None


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("Ἀθῆναι", "Ἀθήνη", {"attested": "Ἀθήνη"}),
        ("Athēnai", "Athēnē", {"romanized": "Athenai, Athēnē"}),
    ],
)
def test_correcting_a_toponym_changes_only_that(athenae, load_features, old, new, changed):
    before = stored("1/athenai", "name").document
    name(athenae, old)["toponym"] = new
    assert altered(accepted(load_features(athenae))) == [("name", "1/athenai")]
    assert stored("1/athenai", "name").document == before | changed
    assert accepted(load_features(athenae)).changeset is None


def test_editing_a_place_keeps_what_the_export_left_out(athenae, load_features):
    before = stored().document
    athenae["properties"]["title"] = "Athens"
    assert altered(accepted(load_features(athenae))) == [("place", "1")]
    assert stored().document == before | {"title": "Athens"}


def test_stale_export_reverts_nothing_and_removes_nothing_newer(athenae, load_features):
    edit(description="Newer.")
    edit("2", title="Attike")
    edit("3", status="published")
    edit("1/setines", "name", romanized="Satines")
    edit("1/unsure", "name", status="published", periods=["modern"])
    applied(new_name("1/later"))
    assert accepted(load_features(athenae)).changeset is None
    before = stored().document
    athenae["properties"]["title"] = "Athens"
    assert altered(accepted(load_features(athenae))) == [("place", "1")]
    assert stored().document == before | {"title": "Athens"}


def test_both_correcting_one_toponym_is_a_conflict(athenae, load_features):
    edit("1/athenai", "name", attested="Ἀθάνα")
    name(athenae, "Ἀθῆναι")["toponym"] = "Ἀθήνη"
    [conflict] = load_features(athenae).conflicts
    assert (conflict.base, conflict.current, conflict.proposed) == ("Ἀθῆναι", "Ἀθάνα", "Ἀθήνη")


def test_deleted_name_is_withdrawn_and_added_one_is_made_once(athenae, load_features):
    names(athenae).remove(name(athenae, "Setines"))
    names(athenae).append(name(athenae, "Athenai") | {"toponym": "Athen", "lang": "de"})
    report = accepted(load_features(athenae))
    assert altered(report) == [("name", "1/athen"), ("name", "1/setines")]
    assert stored("1/setines", "name").document["status"] == "withdrawn"
    assert accepted(load_features(athenae)).changeset is None


def test_deleted_name_stays_if_someone_edited_it_since(athenae, load_features):
    edit("1/setines", "name", description="Frankish.")
    names(athenae).remove(name(athenae, "Setines"))
    report = accepted(load_features(athenae))
    assert report.changeset is None
    assert "edited since" in said(report.warnings)


def test_moving_a_point_changes_one_location_and_spares_heights(athenae, load_features):
    athenae["geometry"]["geometries"][0] |= {"coordinates": [23.7, 38], "geo_wkt": ""}
    athenae["geometry"]["geometries"][1]["when"] = span("-0460", "-0404")
    report = accepted(load_features(athenae))
    assert altered(report) == [("location", "1/agora"), ("location", "1/walls")]
    assert stored("1/agora", "location").document["geometry"] == point(23.7, 38)
    assert stored("1/walls", "location").document["geometry"]["coordinates"][0][2] == 5


def test_moving_a_rough_point_makes_a_location(athenae, dialect, load_features):
    attica = features(dialect)[1] | {"geometry": point()}
    assert altered(accepted(load_features(attica))) == [("location", "2/location")]


def test_removing_connections_spares_the_one_to_a_draft(athenae, dialect, load_features):
    if dialect == "lpif":
        del athenae["related"][1:]
    else:
        del athenae["relations"][1:]
    accepted(load_features(athenae))
    assert ends() == ["3"]


def test_types_and_descriptions_are_edited_item_by_item(athenae, dialect, load_features):
    types, key = ("placetypes", "@id") if dialect == "lpif" else ("types", "identifier")
    athenae[types].append({key: "aat:300008397"})
    athenae["descriptions"][0]["value"] = "A polis."
    before = stored().document
    accepted(load_features(athenae))
    assert stored().document == before | {
        "types": ["settlement", "polis"],
        "description": "A polis.",
    }


def test_link_to_a_person_is_not_stored_as_a_link(athenae, dialect, load_features):
    uri = f"{BASE_URL}/people/plato"
    if dialect == "lpif":
        athenae["related"].append({"see_also": uri})
    else:
        athenae["links"].append({"type": "seeAlso", "identifier": uri})
    assert accepted(load_features(athenae)).changeset is None


def test_feature_without_a_version_updates_and_removes_nothing(athenae, load_features):
    before = stored().document
    given = {"@id": athenae["@id"], "type": "Feature", "properties": {"title": "Athens"}}
    report = accepted(load_features(given))
    assert altered(report) == [("place", "1")]
    assert stored().document == before | {"title": "Athens"}
    assert "which version" in said(report.warnings)


def test_version_from_the_future_is_an_error(athenae, load_features):
    athenae["record"]["version"] = 9
    assert [note.column for note in load_features(athenae).errors] == ["record.version"]


def test_preview_stores_nothing(athenae, load_features):
    name(athenae, "Setines")["toponym"] = "Satines"
    assert altered(load_features(athenae, dry_run=True)) == [("name", "1/setines")]
    assert Changeset.objects.count() == 1


def test_export_of_another_site_makes_new_places_and_says_why(athenae, load_features, settings):
    settings.CURATION_BASE_URL = "https://moved.example.org"
    assert "CURATION_BASE_URL" in said(accepted(load_features(athenae)).warnings)
    assert (Place.objects.count(), Name.objects.filter(place="1").count()) == (4, 3)


def test_another_sites_drafts_stay_drafts_and_keep_their_credit(athens, load_features, settings):
    with then_emptied():
        athens()
        theirs = features(drafts=True)
    settings.CURATION_BASE_URL = "https://moved.example.org"
    accepted(load_features(*theirs))
    athenae, _ = features()
    assert "Unsure" not in str(athenae)
    assert athenae["record"]["creators"] == ["Invented credit"]
