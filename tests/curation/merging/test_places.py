import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.models import Changeset
from curation.services.merging.merger import Outdated, merge_records
from curation.services.merging.pairs import CannotMerge, pair_of
from curation.services.publishing.publishers import publisher
from places.models import Name
from tests.curation.desk.acting import apply_as, documents, undo
from tests.curation.merging.helpers import (
    document,
    dumped_name,
    dumped_place,
    merged,
    new_person,
    try_merge,
)
from tests.places.helpers import (
    applied,
    edit,
    exported,
    feature,
    new_location,
    new_name,
    new_place,
    run_import,
    stored,
)

pytestmark = pytest.mark.django_db

WIKIDATA = {"type": "exact_match", "uri": "http://www.wikidata.org/entity/Q220"}


def ends(key, name="connections"):
    return [row["place"] for row in document(key)[name]]


def names(place="1"):
    rows = Name.objects.filter(place=place).order_by("position", "pk")
    return list(rows.values_list("pk", "status"))


def test_by_default_the_survivor_keeps_its_values_fills_its_gaps_and_joins_its_lists():
    applied(
        new_place("1", title="Roma", tags=["a", "b"]),
        new_place("2", title="Rome", tags=["b", "c"], description="A city.", links=[WIKIDATA]),
    )
    changeset = merged()
    result = document()
    assert (result["title"], result["description"]) == ("Roma", "A city.")
    assert result["tags"] == ["a", "b", "c"]
    assert [row["uri"] for row in result["links"]] == [WIKIDATA["uri"]]
    assert (document("2")["status"], document("2")["merged_into"]) == ("withdrawn", "1")
    assert Changeset.objects.get(pk=changeset).comment == "Merged Rome (2) into Roma (1)"


def test_each_differing_field_can_come_from_either_record():
    applied(new_place("1", tags=["a"]), new_place("2", tags=["b"], description="Wrong."))
    merged(answers={"title": "duplicate", "tags": "duplicate", "description": "survivor"})
    assert [document()[name] for name in ("title", "tags", "description")] == ["Place 2", ["b"], ""]


def test_a_position_is_never_half_of_each():
    applied(
        new_place("1", rough_longitude=1, rough_latitude=2),
        new_place("2", rough_longitude=3, rough_latitude=4),
    )
    merged(answers={"rough_longitude": "duplicate", "rough_latitude": "survivor"})
    assert (document()["rough_longitude"], document()["rough_latitude"]) == (3, 4)


def test_names_and_locations_move_and_two_with_one_id_both_survive(client):
    applied(new_place("1"), new_place("2"), new_name("1/roma"), new_location("2/forum"))
    applied(new_name("2/roma", romanized="Rhome"), new_name("2/roma-1", romanized="Rum"))
    merged()
    assert [key for key, _ in names()] == ["1/roma", "1/roma-2", "1/roma-1"]
    assert document("2/roma", "name")["merged_into"] == "1/roma-2"
    assert all(text in str(feature(client)) for text in ("Roma", "Rhome", "Rum", "12.5"))


def test_every_reference_leads_to_the_survivor(site):
    to_two = [{"place": "2"}]
    applied(new_place("1"), new_place("2"), new_place("3", connections=to_two, parents=to_two))
    applied(new_place("4", connections=to_two, status="withdrawn"))
    applied(new_person("Cato", birth_place="2", events=[{"role": "active", "place": "2"}]))
    site.add("G-1", place="2")
    merged()
    assert ends("3") == ends("3", "parents") == ends("4") == ["1"]
    cato = document("Cato", "person")
    assert (cato["birth_place"], cato["events"][0]["place"]) == ("1", "1")
    assert site.document("G-1")["place"] == "1"


def test_nothing_points_to_itself_or_says_a_thing_twice():
    own_link = {"type": "close_match", "uri": publisher("place").uri("2")}
    respelled = WIKIDATA | {"uri": "https://www.wikidata.org/wiki/Q220"}
    applied(
        new_place("1", connections=[{"place": "2"}, {"place": "3"}], links=[own_link, WIKIDATA]),
        new_place("2", connections=[{"place": "3"}], parents=[{"place": "1"}], links=[respelled]),
        new_place("3", connections=[{"place": "1"}, {"place": "2"}]),
    )
    merged()
    assert (ends("1"), ends("1", "parents"), ends("3")) == (["3"], [], ["1"])
    assert [row["uri"] for row in document()["links"]] == [WIKIDATA["uri"]]


def test_a_row_that_says_more_takes_in_the_other_and_rows_that_disagree_both_stay():
    applied(
        new_place("3"),
        new_place("4"),
        new_place("1", parents=[{"place": "3"}, {"place": "4", "certainty": "certain"}]),
        new_place("2", parents=[{"place": p, "certainty": "uncertain"} for p in "34"]),
    )
    merged()
    assert [(row["place"], row["certainty"]) for row in document()["parents"]] == [
        ("3", "uncertain"),
        ("4", "certain"),
        ("4", "uncertain"),
    ]


@pytest.mark.parametrize(
    ("low", "high", "way_out"), [("2", "1", "survivor"), ("1", "2", "duplicate")]
)
def test_circular_parents_are_refused_until_the_editor_chooses_one_side(low, high, way_out):
    applied(
        new_place(high),
        new_place("3", parents=[{"place": high}]),
        new_place(low, parents=[{"place": "3"}]),
    )
    before = documents()
    assert "part of itself" in try_merge().errors[0].message
    assert documents() == before
    merged(answers={"parents": way_out})
    assert (ends("1", "parents"), ends("3", "parents")) == ([], ["1"])


def test_nothing_of_a_draft_is_published_unless_it_is_chosen(client):
    secret = {"description": "secret", "tags": ["secret"], "extras": {"note": "secret"}}
    applied(new_place("1"), new_place("2", status="draft", links=[WIKIDATA], **secret))
    applied(new_name("2/hidden", title="secret", romanized="secret"), new_location("2/spot"))
    merged(answers={"links": "duplicate"})
    assert "secret" not in str(feature(client)) and "Q220" in str(feature(client))
    assert names() == [("1/hidden", "draft")]
    assert document("1/spot", "location")["status"] == "draft"
    assert client.get("/api/places/2/").status_code == 404


def test_a_draft_name_of_a_published_place_stays_a_draft():
    applied(new_place("1"), new_place("2"), new_name("2/roma", status="draft"))
    merged()
    assert names() == [("1/roma", "draft")]


def test_the_published_record_survives_and_else_the_older():
    applied(new_place("3", status="draft"))
    applied(new_place("2"))
    applied(new_place("1"))
    place = record_type("place")
    assert pair_of(place, ["3", "1"]).survivor.key == "1"
    assert pair_of(place, ["1", "2"]).survivor.key == "2"
    with pytest.raises(CannotMerge, match="into a draft"):
        pair_of(place, ["3", "1"], keep="3")


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda: edit("1", title="Edited"),
        lambda: edit("2", description="Edited"),
        lambda: edit("2/roma", "name", romanized="Edited"),
        lambda: applied(new_name("2/added")),
    ],
)
def test_an_edit_after_the_preview_stops_the_merge(meanwhile):
    applied(new_place("1"), new_place("2"), new_name("2/roma"))
    place, keys = record_type("place"), ["1", "2"]
    state = pair_of(place, keys, "1").state
    meanwhile()
    before = documents()
    with pytest.raises(Outdated):
        merge_records(place, keys, keep="1", state=state, answers={}, editor=None)
    assert documents() == before


def test_only_an_editor_may_merge(contributor, importer, editor):
    applied(new_place("1"), new_place("2"))
    assert [try_merge(editor=user).status for user in (contributor, importer, editor)] == [
        "refused",
        "refused",
        "applied",
    ]


def test_old_addresses_and_ids_follow_a_chain_of_merges(client, import_rows):
    applied(*map(new_place, "123"), new_name("3/roma"))
    merged("3", "2")
    merged("2", "1")
    response = client.get("/places/3")
    assert response.status_code == 301 and response["Location"].endswith("/places/1")
    import_rows({"id": "3", "version": "1", "creators": "ed", "description": "By the old id."})
    assert document()["description"] == "By the old id."
    assert names() == [("1/roma", "published")]


@pytest.fixture
def load_dump(import_rows):
    def load(version="1", second=None, romanized="Rhome"):
        stamp = {"modified": f"201{version}-01-0"}
        places = import_rows(
            dumped_place("1", "Roma", version, modified=stamp["modified"] + "1", connectsWith="2"),
            dumped_place("2", "Rome", version, modified=stamp["modified"] + "2", **second or {}),
            dumped_place("3", "Ostia", connectsWith="1,2"),
        )
        named = import_rows(dumped_name("1", "roma", "Roma"), dumped_name("2", "roma", romanized))
        assert not places.refused and not named.refused, (places.conflicts, named.conflicts)
        return places.changeset, named.changeset

    load()
    return load


def test_the_same_source_files_change_nothing_after_a_merge(load_dump):
    merged(answers={"title": "duplicate"})
    assert load_dump() == (None, None)
    assert [row["uri"][-2:] for row in document()["links"]] == ["/1", "/2"]


def test_a_newer_file_of_the_duplicates_source_updates_the_survivor(load_dump):
    merged()
    load_dump("2", {"description": "News."}, romanized="Rhoma")
    assert (document()["title"], document()["description"]) == ("Roma", "News.")
    assert [document(key, "name")["romanized"] for key, _ in names()] == ["Roma", "Rhoma"]
    assert (ends("1"), ends("3"), document("2")["status"]) == ([], ["1"], "withdrawn")


def test_a_withdrawn_name_is_not_brought_back_by_its_source_after_merge_or_undo(load_dump):
    edit("2/roma", "name", status="withdrawn")
    changeset = merged()
    assert load_dump() == (None, None)
    undo(changeset)
    assert load_dump() == (None, None)


def test_after_an_undo_each_source_has_its_own_record_again(load_dump):
    undo(merged())
    load_dump("2", {"description": "News."})
    assert (document("1")["description"], document("2")["description"]) == ("", "News.")


def test_merging_again_after_an_undo_gives_the_same_ids():
    applied(new_place("1"), new_place("2"), new_name("1/roma"), new_name("2/roma"))
    changeset = merged()
    first = documents()
    undo(changeset)
    merged()
    assert documents() == first


def test_undo_keeps_a_later_edit_to_the_survivor():
    applied(new_place("1", tags=["a"]), new_place("2", tags=["b"]))
    changeset = merged()
    edit(tags=["a", "b", "later"])
    assert not undo(changeset).refused
    assert (document()["tags"], stored("2").document["status"]) == (["a", "later"], "published")


KEYS = st.sampled_from("1234")


@settings(max_examples=15, suppress_health_check=list(HealthCheck))
@given(
    connections=st.sets(st.tuples(KEYS, KEYS).filter(lambda ends: ends[0] != ends[1])),
    owned=st.sets(st.tuples(st.sampled_from("12"), st.sampled_from(["a", "a-1", "b"]))),
)
def test_any_merge_keeps_every_name_and_neighbour_and_can_be_undone(connections, owned):
    with transaction.atomic():
        rows = {key: [{"place": b} for a, b in sorted(connections) if a == key] for key in "1234"}
        applied(*(new_place(key, connections=rows[key]) for key in rows))
        applied(*(new_name(f"{place}/{name}") for place, name in owned))
        before = documents()
        changeset = merged()
        assert len(names()) == len(owned)
        expected = {(a.replace("2", "1"), b.replace("2", "1")) for a, b in connections}
        found = [(key, end) for key in "134" for end in ends(key)]
        assert sorted(found) == sorted(expected - {("1", "1")})
        assert not undo(changeset).refused
        assert {k: d for k, d in documents().items() if d["status"] != "withdrawn"} == before
        transaction.set_rollback(True)


def test_undo_gives_the_survivor_its_rough_position_back(client):
    applied(new_place("1", rough_longitude=12, rough_latitude=42), new_place("2"))
    applied(new_location("2/forum"))
    before = feature(client)["geometry"]
    changeset = merged()
    assert feature(client)["geometry"] != before
    undo(changeset)
    assert feature(client)["geometry"] == before


def test_a_linked_places_table_updates_only_its_own_names_on_the_survivor(import_rows):
    def load(variants):
        row = {"title_source": "Invented", "fclasses": "P", "start": "100"}
        report = import_rows(
            row | {"id": "a", "title": "Roma", "variants": "Urbs"},
            row | {"id": "b", "title": "Rome", "variants": variants},
        )
        assert not report.refused, (report.errors, report.conflicts)
        return [entry.key for entry in report.records if entry.type == "place"]

    kept, gone = load("Rhome")
    merged(gone, kept)
    load("Rum")
    titles = Name.objects.filter(place=kept, status="published").values_list("title", flat=True)
    assert {"Urbs", "Rum"} <= set(titles) and "Rhome" not in titles


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv", "overlay-places", "overlay-names"])
def test_an_export_from_before_the_merge_reverts_nothing(tmp_path, name):
    applied(new_place("1", tags=["a"]), new_place("2", tags=["b"], connections=[{"place": "1"}]))
    applied(new_name("1/roma"), new_name("2/roma", romanized="Rhome"), new_location("2/forum"))
    (file := tmp_path / "export").write_bytes(exported(name))
    merged()
    report = run_import(file)
    assert (report.errors, report.conflicts, report.changeset) == ([], [], None)


def test_a_merge_is_not_brought_back_over_a_name_that_it_would_leave_behind(load_dump):
    parted = undo(merged()).changeset
    name = {"place": "2", "title": "Urbs", "romanized": "Urbs"}
    apply_as(None, Change("name", "2/urbs", name, expect=Expect.NEW))
    report = undo(parted)
    assert report.refused and "gained a name since" in report.errors[0].message
    merged()
    assert document("1/urbs", "name")["status"] == "published"


def test_a_merge_is_not_brought_back_after_the_opposite_one(load_dump):
    parted = undo(merged()).changeset
    merged("1", "2")
    assert "merged away since" in undo(parted).errors[0].message
    assert document("2")["status"] == "published"
