"""From a sheet's drafts to published graffiti on the map, with no record opened."""

import pytest

from curation.records.documents.changes import Change, Expect
from curation.records.models import Changeset
from curation.services.jobs.models import Job
from curation.services.publishing.models import Listing
from graffiti.models import Graffito
from places.models import Place
from tests.curation.desk.acting import undo
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import act
from tests.graffiti.samples import PUBLISHABLE, survey_row, then_forgotten
from tests.places.helpers import applied, edit, new_location, new_name, new_place, stored

COMPLETE, BUILDINGS = (f"/admin/graffiti/graffito/{page}/" for page in ("complete", "buildings"))
REPORTER = f"{COMPLETE}?lacking=states:reporter:reporter"
BUILDING, LAST = "DENOMINAZIONE STRUTTURA", "DATA ULTIMA RICOGNIZIONE"


def published():
    return set(Graffito.objects.filter(status="published").values_list("pk", flat=True))


def confirmed(client, address, data):
    response = client.post(address, data)
    assert response.status_code == 302, response.text
    job = act(client, Job.objects.latest("pk"), "confirm")
    assert job.verdict == "applied", job.summary
    return job


def position(key):
    return Listing.objects.values_list("longitude", "latitude").get(kind="graffito", key=key)


def test_publish_takes_the_complete_rows_and_says_what_the_others_lack(site):
    rows = survey_row("G-1"), survey_row("G-2", AUTORE="")
    site.load_rows(*rows)
    assert published() == set()
    report = site.load_rows(*rows, publish=True)
    assert (published(), site.stored("G-1").version, site.stored("G-2").version) == ({"G-1"}, 2, 1)
    [warning] = report.warnings
    assert (warning.row, "State 1 (reporter)" in warning.message) == (3, True)
    assert site.load_rows(*rows).counts["unchanged"] == 2


def test_publish_leaves_the_withdrawn_the_restricted_and_an_importers_rows(site):
    site.add("G-1", PUBLISHABLE, flags=8)
    site.add("G-2", PUBLISHABLE, status="withdrawn")
    site.load_rows(*({"ID": key, "COMMENTO": "Visto"} for key in ("G-1", "G-2")), publish=True)
    report = site.load_rows(survey_row("G-3"), publish=True, author=user_with("Importer"))
    assert (published(), report.counts["created"]) == (set(), 1)
    assert "Nothing is published" in report.warnings[0].message


def test_the_completion_page_fills_the_ticked_ones_then_all_and_only_what_is_empty(
    site, admin_client
):
    lacking = (survey_row(f"G-{n}", AUTORE="", **{LAST: "01/02/2023"}) for n in (1, 2, 3))
    site.load_rows(*lacking, survey_row("G-4", MISURE=""))
    first, last = site.document("G-3")["states"]
    site.save("G-3", {"states": [first | {"reporter": "Kept"}, last]})
    page = admin_client.get(COMPLETE).text
    assert "3 lack a reporter" in page
    assert "1 lacks a size" in page

    assert "Tick some" in admin_client.post(REPORTER, {"value-reporter": "A"}).text
    confirmed(admin_client, REPORTER, {"value-reporter": "A", "key": ["G-1", "G-4"]})
    before = Changeset.objects.count()
    confirmed(admin_client, REPORTER, {"value-reporter": "B", "all": "", "publish": "on"})
    assert Changeset.objects.count() == before + 1
    reporters = [[s["reporter"] for s in site.document(f"G-{n}")["states"]] for n in (1, 2, 3, 4)]
    assert reporters == [["A", "A"], ["B", "B"], ["Kept", "B"], ["Rilevatore 1"]]
    assert published() == {"G-2", "G-3"}
    confirmed(admin_client, COMPLETE, {"action": "publish"})
    assert published() == {"G-1", "G-2", "G-3"}


def test_a_bare_draft_can_be_completed_from_its_groups_alone(site, admin_client):
    site.add("G-1")
    values = {
        **{"sestiere": "s.cs", "object_type": "church", "function": "religious", "indoor": "false"},
        **{"material": "stone", "width": "3", "width_unit": "cm", "description": "A ship"},
        **{"date": "2021-03-04", "reporter": "A"},
    }
    for group in admin_client.get(COMPLETE).context["groups"]:
        values["type"] = "s1" if group.lack.part == "states" else "jamb"
        data = {f"value-{name}": value for name, value in values.items()}
        confirmed(admin_client, f"{COMPLETE}?lacking={group.lack.name}", data | {"all": ""})
    confirmed(admin_client, COMPLETE, {"action": "publish"})
    assert published() == {"G-1"}


def test_cells_that_the_first_release_kept_unread_come_back_and_can_be_read(site, admin_client):
    cells = {
        "AUTORE RILIEVO": "Rilevatore 1",
        "OSSERVAZIONI SULLO STATO DI CONSERVAZIONE": "mutilo",
        "DATA PRIMO RILIEVO": "04\\03\\2021",
        "ALFABETO": "n\\d",
    }
    site.add("G-1", sheet_cells=cells, states=[{"date": "2021-03-04", "note": "mutilo"}])
    row = site.exported_rows()["G-1"]
    assert row.items() >= cells.items()
    assert site.load_rows(row).counts["unchanged"] == 1
    assert "Read their cells again" in admin_client.get(COMPLETE).text
    confirmed(admin_client, COMPLETE, {"action": "reread"})
    assert "Read their cells again" not in admin_client.get(COMPLETE).text
    document = site.document("G-1")
    [state] = document["states"]
    assert (state["type"], state["reporter"]) == ("mutilated", "Rilevatore 1")
    assert document["writing"]["system"] == "zyyy"
    assert site.exported_rows()["G-1"] == row | {"version": "2"}


def test_each_building_finds_its_place_or_becomes_one_and_its_graffiti_are_on_the_map(
    site, admin_client, client
):
    applied(new_place("1"), new_name("1/v", romanized="Venezia"), new_location(at=(12.3, 45.4)))
    applied(new_place("2", title="Palazzo Esempio"), new_location("2/a", at=(12.31, 45.41)))
    site.load_rows(
        survey_row("G-1"),
        survey_row("G-2", **{BUILDING: "CHIESA DI SANT'ESEMPIO "}),
        survey_row("G-3", **{BUILDING: "palazzo esempio"}),
        survey_row("G-4", **{"CENTRI/LOCALITA'": "Dorsoduro"}),
        publish=True,
    )
    page = admin_client.get(BUILDINGS)
    form = page.context["form"]
    data = {field.name: field.value() or "" for field in form}
    data[form.lines[0].geometry.name] = "45.43 N, 12.35 E"
    job = confirmed(admin_client, BUILDINGS, data)
    places = [site.document(f"G-{n}")["place"] for n in (1, 2, 3, 4)]
    assert (places[0] == places[1] != places[3], places[2]) == (True, "2")
    assert stored(places[0]).document["parents"][0]["place"] == "1"
    assert [position(f"G-{n}") for n in (1, 3, 4)] == [(12.35, 45.43), (12.31, 45.41), (12.3, 45.4)]
    assert "G-2" in client.get(f"/places/{places[0]}").text

    edit("2/a", "location", geometry={"type": "Point", "coordinates": [12.32, 45.42]})
    assert position("G-3") == (12.32, 45.42)
    edit("2", status="draft")
    assert position("G-3") == (None, None)

    site.load_rows(survey_row("G-5"))
    chosen = {"action": "link_buildings", "_selected_action": ["G-5"]}
    [line] = admin_client.post("/admin/graffiti/graffito/", chosen).context["form"].lines
    assert line.place.value() == places[0]
    undo(job.summary["changeset"])
    assert not Graffito.objects.exclude(place=None).exists()
    assert Place.objects.filter(status="withdrawn").count() == 2


@pytest.fixture
def people(site):
    applied(
        Change("person", "zuane", {"title": "Zuane"}, expect=Expect.NEW),
        Change("person", "hidden", {"title": "Unveiled", "status": "draft"}, expect=Expect.NEW),
    )
    return [{"person": "zuane", "role": "writer"}, {"person": "hidden", "role": "named"}]


def test_a_graffito_and_its_people_list_each_other_without_the_drafts(site, people, client):
    site.add("G-1", PUBLISHABLE, status="published", people=people)
    site.add("G-2", people=people)
    person = client.get("/people/zuane").text
    assert ("Graffiti written" in person, "G-1" in person, "G-2" in person) == (True, True, False)
    page, item = client.get("/graffiti/G-1").text, client.get("/api/graffiti/G-1/")
    assert "/people/zuane" in page
    assert "hidden" not in item.text
    assert "Unveiled" not in page
    assert len(client.get("/api/graffiti/?person=zuane").json()["results"]) == 1
    assert site.load_items(item.json()).counts["unchanged"] == 1


def test_cadmus_json_carries_the_people_and_keeps_a_link_to_one_who_is_not_here(site, people):
    with then_forgotten():
        site.add("G-1", people=people)
        before, [item] = site.document("G-1"), site.exported_items()
    item["people"].append({"personId": "nobody", "role": "named"})
    report = site.load_items(item)
    assert site.document("G-1")["people"] == before["people"]
    assert "nobody" in report.warnings[0].message
    assert site.exported_items()[0]["people"] == item["people"]
