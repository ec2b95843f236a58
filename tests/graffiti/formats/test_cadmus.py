import pytest

from curation.records.documents.changes import Change, Expect
from curation.records.documents.shapes import shape_of
from curation.records.vocabularies.models import Term
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from curation.services.quality.checks import checks_of
from graffiti.linked.members import OWN_LISTS
from graffiti.models import Graffito
from graffiti.slots import SLOTS
from tests.graffiti.samples import EVERY_FIELD, PUBLISHABLE, document, then_forgotten
from tests.places.helpers import applied, exported, new_place, run_import

KEY = "PROVA_01-0001"
AUDIT = {"timeCreated": "2023-04-01T10:00:00Z", "creatorId": "zeus"}


def part_of(item, type_id, role_id=None):
    wanted = (f"it.vedph.{type_id}", role_id)
    return next(part for part in item["parts"] if (part["typeId"], part["roleId"]) == wanted)


def test_the_sample_fills_every_field_of_every_part():
    shape = shape_of(Graffito)
    assert len(SLOTS) == 25
    assert {slot.name for slot in SLOTS} == shape.children.keys() - set(OWN_LISTS)
    for name, child in shape.children.items():
        for _, item in shape.items_of(name, document(EVERY_FIELD)[name]):
            assert [field for field in child.fields if not item[field]] == []


def test_every_field_goes_through_cadmus_into_an_empty_database(site):
    with then_forgotten():
        site.add(KEY, EVERY_FIELD)
        items = site.exported_items()
        assert site.load_items(*items).actions["unchanged"] == 1
    report = site.load_items(*items)
    assert (report.errors, report.warnings) == ([], [])
    assert site.document(KEY) == document(EVERY_FIELD)
    assert site.exported_items() == items


def test_an_item_has_cadmus_own_shape(site):
    site.add(KEY, EVERY_FIELD)
    [item] = site.exported_items()
    assert (item["title"], item["sortKey"], item["flags"]) == (KEY, "prova010001", 6)
    assert part_of(item, "graffiti.localization")["place"]["pieces"][:2] == [
        {"type": "a", "value": "Esempio_01"},
        {"type": "s", "value": "s.cs"},
    ]
    size = part_of(item, "graffiti.frame")["size"]
    assert size["h"] == {"value": 90, "unit": "mm", "tag": "least"}
    assert part_of(item, "historical-date")["date"]["b"] == {"value": 18, "isCentury": True}
    assert part_of(item, "token-text", "base-text")["lines"][1] == {"y": 2, "text": "1683"}
    assert part_of(item, "external-ids")["ids"][0]["assertion"]["rank"] == 1
    assert part_of(item, "bibliography")["entries"][0]["placePub"] == "Venezia"


def test_what_cadmus_holds_and_we_do_not_model_is_written_back(site):
    support = {
        **{"id": "2", "itemId": "1", "typeId": "it.vedph.graffiti.support", "roleId": None},
        **{"type": "lintel", "material": "-", "hasDamnatio": True, **AUDIT},
    }
    states = {"typeId": "it.vedph.graffiti.states", "states": [{"type": "s1", "weather": "rain"}]}
    foreign = {"typeId": "it.vedph.geo.asserted-locations", "locations": [{"lat": 45.4}]}
    report = site.load_items(
        {"id": "1", "title": KEY, **AUDIT, "parts": [support, states, foreign]}
    )
    [item] = site.exported_items()
    assert (AUDIT | {"id": "1", "flags": 1}).items() <= item.items()
    assert (item["parts"][0], item["parts"][2]) == (support, foreign)
    assert item["parts"][1]["states"] == states["states"]
    assert Term.objects.get(reviewed=False).key == "lintel"
    assert any("is a draft until it has" in note.message for note in report.warnings)


def test_a_part_taken_out_of_an_exported_item_is_removed(site):
    site.add(KEY, EVERY_FIELD)
    [item] = site.exported_items()
    item["parts"].remove(part_of(item, "note"))
    site.load_items(item)
    assert site.document(KEY) == document(EVERY_FIELD, note=None)


def test_fragments_follow_a_text_that_is_edited_in_the_file(site):
    site.add(KEY, EVERY_FIELD)
    [item] = site.exported_items()
    part_of(item, "token-text", "base-text")["lines"][0]["text"] = "O AVE ANNA GRATIA PLENA"
    with then_forgotten():
        site.load_items(item)
        edited, items = site.document(KEY), site.exported_items()
    assert edited["comment_fragments"][0]["location"] == "1.4-1.5"
    assert (
        edited["ligature_fragments"][0]["location"],
        edited["ligature_fragments"][0]["words"],
    ) == ("", "MA")
    site.load_items(items[0] | {"title": "COPY"})
    assert site.document("COPY")["ligature_fragments"] == edited["ligature_fragments"]


def test_a_link_to_a_missing_place_waits_for_that_place(site):
    site.add(KEY, PUBLISHABLE)
    item = site.exported_items()[0] | {"placeId": "7"}
    [warning] = site.load_items(item).warnings
    assert (warning.column, site.document(KEY)["place"]) == ("placeId", None)
    apply([Change("place", "7", {"title": "Venice"}, expect=Expect.NEW)], Intent(channel="form"))
    site.load_items(*site.exported_items())
    assert (site.document(KEY)["place"], site.document(KEY)["extras"]) == ("7", {})


def test_a_graffito_from_another_site_finds_its_own_place_in_the_same_import(site, settings):
    with then_forgotten():
        applied(new_place("1000000001", title="Venice"))
        site.add(KEY, place="1000000001")
        files = [site.file(site.export("cadmus", "json")), site.file(exported("lpif"))]
    settings.CURATION_BASE_URL = "https://other.example.org"
    applied(new_place("1000000001", title="Padua"))
    with then_forgotten():
        assert [note.column for note in site.load(files[0]).warnings] == ["placeId"]
        assert site.document(KEY)["place"] is None
    assert run_import(*files).errors == []
    assert Graffito.objects.get().place.title == "Venice"


def test_a_graffito_is_linked_to_a_place_that_arrives_under_its_id(site):
    with then_forgotten():
        applied(new_place("7"))
        site.add(KEY, place="7")
        files = [site.file(site.export("cadmus", "json")), site.file(exported("lpif"))]
    run_import(*files)
    assert site.document(KEY)["place"] == "7"


@pytest.mark.parametrize(
    ("type_id", "members", "message"),
    [
        ("graffiti.support", {"type": ["wall"]}, "is not text"),
        ("graffiti.support", {"note": "x" * 5001}, "5000 characters"),
        ("graffiti.frame", {"size": {"w": {"value": "12"}}}, "is not a number"),
        ("graffiti.frame", {"size": {"w": {"value": -1}}}, "from 0 to"),
        ("graffiti.states", {"states": [{"date": "yesterday"}]}, "is not a day"),
        ("historical-date", {"date": {"a": {"value": 9}, "b": {"value": 1}}}, "runs forwards"),
        ("token-text", {"lines": "AVE"}, "is not a list"),
        ("comment", {"externalIds": [{"assertion": 3}]}, "is not an object"),
        ("comment", {"references": [{"citation": "x" * 101}]}, "100 characters"),
        ("bibliography", {"entries": [{"yearPub": 9000}]}, "in the future"),
        (
            "token-text-layer",
            {"roleId": "fr.it.vedph.comment", "fragments": [{"location": "1.1"}]},
            "no word 1",
        ),
    ],
)
def test_a_faulty_part_is_an_error_that_names_the_item(site, type_id, members, message):
    report = site.load_items(
        {"title": KEY, "parts": [{"typeId": f"it.vedph.{type_id}", **members}]}
    )
    assert report.errors[0].row == 1
    assert message in report.errors[0].message


def test_a_whole_number_may_be_written_with_a_point(site):
    date = {"typeId": "it.vedph.historical-date", "date": {"a": {"value": 1683.0}}}
    site.load_items({"title": KEY, "flags": 1.0, "parts": [date]})
    assert site.document(KEY)["historical_date"]["date"] == "1683 AD"


def complete_item(site, **members):
    with then_forgotten():
        site.add(KEY, PUBLISHABLE)
        [item] = site.exported_items()
    del item["version"]
    return item | members


@pytest.mark.parametrize(
    ("flags", "status", "warning"),
    [
        (2 | 16 | 512, "published", None),
        (2 | 8, "draft", "Flag 8 means restricted access."),
        (2 | 1024, "draft", "The meaning of flag 1024 is not known."),
    ],
)
def test_a_restricted_or_unknown_flag_withholds_an_item(site, flags, status, warning):
    report = site.load_items(complete_item(site, flags=flags))
    assert (site.document(KEY)["status"], site.document(KEY)["flags"]) == (status, flags)
    assert [warning in note.message for note in report.warnings] == [True] * bool(warning)


def test_a_flag_that_a_source_adds_later_withdraws_the_item_from_view(site):
    item = complete_item(site, flags=2)
    site.load_items(item)
    site.load_items(item | {"flags": 2 | 8})
    assert site.document(KEY)["status"] == "draft"


def test_one_that_was_published_with_the_flag_is_listed_and_left_to_the_editors(site):
    site.add(KEY, PUBLISHABLE, status="published", flags=8)
    site.add("OTHER", PUBLISHABLE, status="published", flags=2)
    failing = checks_of("graffito")["restricted"].failing(Graffito.objects.all())
    assert [found.pk for found in failing] == [KEY]
    assert site.load_items(*site.exported_items()).changeset is None


def test_the_model_of_2024_is_read_and_written_back(site, client):
    writing = {"system": "latn", "languages": ["lat"], "casing": "upper"}
    parts = {
        ("graffiti.writing", None): writing
        | {"scripts": ["gothic", "merchant"], "glottologCodes": ["x"]},
        ("categories", "topic"): {"categories": ["funerary", "initials"]},
        ("categories", "feature"): {"categories": ["text"]},
        ("comment", None): {"text": "A note", "links": [{"target": {"gid": "g", "label": "l"}}]},
    }
    item = complete_item(site, flags=2)
    item["parts"] += [{"typeId": f"it.vedph.{t}", "roleId": r, **m} for (t, r), m in parts.items()]
    assert site.load_items(item).warnings == []
    [public] = client.get("/api/graffiti/?category=initials").json()["results"]
    assert part_of(public, "comment")["links"] == parts["comment", None]["links"]
    [back] = site.exported_items()
    assert all(members.items() <= part_of(back, *part).items() for part, members in parts.items())
    assert "script" not in part_of(back, "graffiti.writing")
    assert site.load_items(back).changeset is site.load_items(public).changeset is None
