import pytest

from people.aggregation.wikidata import wikidata_entities
from tests.people.aggregation.helpers import WIKIDATA, claim, moment, run, wikidata_feed
from tests.people.helpers import found, names, new_person, person
from tests.places.helpers import applied, new_place


def year(number):
    return moment(f"+{number}-00-00", 9)


YEAR, CIRCA = year(1200), {"id": "Q5727902"}


@pytest.mark.parametrize(
    ("claims", "birth"),
    [
        ([claim(moment("+1952-03-11", 11))], "1952-03-11"),
        ([claim(moment("+1952-03-11", 10))], "1952-03"),
        ([claim(moment("+1952-01-01", 9))], "1952"),
        ([claim(moment("-0384-00-00", 9))], "-0384"),
        ([claim(moment("-0100-07-12", 11))], "-0100-07-12"),
        ([claim(moment("+1955-00-00", 8))], "1950/1959"),
        ([claim(moment("-0320-00-00", 8))], "-0329/-0320"),
        ([claim(moment("+0300-00-00", 7))], "0201/0300"),
        ([claim(moment("+0301-00-00", 7))], "0301/0400"),
        ([claim(moment("-0250-00-00", 7))], "-0300/-0201"),
        ([claim(moment("-2000-00-00", 6))], "-2000/-1001"),
        ([claim(moment("-50000-00-00", 5))], ""),
        ([claim(moment("+1204-02-31", 11))], ""),
        ([claim(YEAR, "deprecated")], ""),
        ([claim(YEAR), claim(moment("+1210-00-00", 9), "preferred")], "1210"),
        ([claim(YEAR), claim(moment("+1200-05-00", 10))], "1200-05"),
        ([claim(YEAR), claim(moment("+1193-00-00", 9))], "1193/1200"),
        ([claim(moment("+1300-00-00", 7), P1326=moment("+1230-00-00", 9))], "1201/1230"),
        ([claim(None, P1319=YEAR, P1326=moment("+1205-00-00", 9))], "1200/1205"),
        ([claim(YEAR, P1480=CIRCA)], "c. 1200"),
        ([claim(YEAR, P1480={"id": "Q18122778"})], "1200?"),
        ([claim(moment("+1300-00-00", 7), P1480=CIRCA)], "about 1201 to 1300"),
        ([claim(year(1220), P1319=year(1214), P1326=year(1225))], "1220 (between 1214 and 1225)"),
        ([claim(year(1220), P1480=CIRCA, P1319=year(1214))], "c. 1220 (between 1214 and 1220)"),
        ([claim(year(1220), P1319=year(1230))], "1220"),
        ([claim(None, P1326=year(1205))], "/1205"),
        ([claim(YEAR, P1480=CIRCA), claim(year(1193))], "about 1193 to 1200"),
        ([{"rank": "normal", "mainsnak": {"snaktype": "somevalue"}}], ""),
    ],
)
def test_a_wikidata_date_keeps_its_rank_precision_and_sign(claims, birth):
    [entity] = wikidata_entities(wikidata_feed(P569=claims))
    assert entity.facts["birth"] == birth


@pytest.mark.parametrize(
    ("claims", "active"),
    [
        ({"P1317": [claim(YEAR, P1480=CIRCA)]}, "c. 1200"),
        ({"P2031": [claim(YEAR)], "P2032": [claim(year(1230))]}, "1200/1230"),
        ({"P1317": [claim(year(1210))], "P2031": [claim(YEAR)]}, "1200/1210"),
        ({"P2031": [claim(YEAR)]}, "1200/"),
    ],
)
def test_a_floruit_and_a_work_period_are_the_time_of_activity(claims, active):
    [entity] = wikidata_entities(wikidata_feed(**claims))
    assert entity.facts["active"] == active


def test_a_birth_before_the_common_era_is_found_there(take, client):
    athens = {"type": "exact_match", "uri": f"{WIKIDATA}Q1524"}
    applied(new_place("1", links=[athens]), new_person("Plato", matches=["wd:Q1"]))
    facts = {"P569": [claim(moment("-0427-00-00", 9))], "P19": [claim({"id": "Q1524"})]}
    take(wikidata_feed("Q1", {"en": "Plato"}, **facts))
    assert (person("Plato")["birth"], person("Plato")["birth_place"]) == ("-0427", "1")
    assert (found(client, alive=-427), found(client, alive=427)) == (["Plato"], [])


def test_only_the_languages_of_the_setting_are_taken_and_mul_stands_for_all(take, settings):
    settings.CURATION_AGGREGATION_LANGUAGES = ["he", "de"]
    applied(new_person(same_as=[f"{WIKIDATA}Q1"]))
    take(wikidata_feed("Q1", {"de": "B", "fr": "C", "he": "D", "mul": "B"}))
    assert names() == [("B", "mul", "alternate"), ("D", "he", "alternate")]


def test_an_item_that_was_merged_is_found_by_its_old_id(take):
    applied(new_person(same_as=[f"{WIKIDATA}Q1"]))
    feed = wikidata_feed("Q2", {"en": "B"})
    feed["entities"]["Q2"]["redirects"] = {"from": "Q1", "to": "Q2"}
    assert take(feed).counts["updated"] == 1


def test_a_dbpedia_resource_gives_its_own_names_and_not_its_neighbours(take):
    resource, dbo = "http://dbpedia.org/resource/William_(bishop)", "http://dbpedia.org/ontology/"

    def values(*texts, **members):
        return [{"type": "literal", "value": text, **members} for text in texts]

    applied(new_person("William", title_language="en", same_as=[resource]))
    subject = {
        "http://www.w3.org/2000/01/rdf-schema#label": values("William (bishop)", lang="en")
        + values("Wilhelm", lang="de"),
        "http://www.w3.org/2000/01/rdf-schema#comment": values("A bishop.", lang="en"),
        f"{dbo}birthYear": values(1180),
        f"{dbo}deathDate": values("1249-3-30"),
        "http://www.w3.org/2002/07/owl#sameAs": values(
            f"{WIKIDATA}Q1", "http://viaf.org/viaf/1", "http://viaf.org/viaf/2", "http://a.example/"
        ),
    }
    take(
        {"http://dbpedia.org/resource/Paris": {f"{dbo}leader": values(resource)}, resource: subject}
    )
    now = person("William")
    assert names("William") == [("Wilhelm", "de", "alternate")]
    assert (now["birth"], now["death"], now["description"]) == ("1180", "1249-03-30", "A bishop.")
    assert now["matches"] == [f"{WIKIDATA}Q1"]


def test_the_real_entities_aggregate_onto_the_people_linked_to_them(db, real_data):
    data = "https://www.wikidata.org/wiki/Special:EntityData/Q8413.json"
    applied(
        new_person("C", title="Constantine the Great", title_language="en", same_as=[data]),
        new_person("D", title="Douglas Adams", title_language="en", matches=["wd:Q42"]),
    )
    feeds = [real_data / "people" / name for name in ("Q8413.json", "Q42.json")]
    assert run(*feeds).counts["updated"] == 2
    assert (person("C")["birth"], person("C")["death"]) == ("c. 27 February 272", "0337-05-22")
    assert (person("D")["birth"], person("D")["gender"]) == ("1952-03-11", "male")
    assert ("Constantinus I", "la", "alternate") in names("C")
    assert ("Douglas Noël Adams", "mul", "alternate") in names("D")
    assert "Douglas Adams" not in [value for value, _, _ in names("D")]
    assert run(*feeds).changeset is None


def test_a_merged_item_adds_its_current_id_and_is_no_conflict(take):
    applied(new_person(same_as=[f"{WIKIDATA}Q1"]))
    feed = {"entities": {"Q1": wikidata_feed("Q2", {"en": "Aquinas"})["entities"]["Q2"]}}
    assert take(feed).warnings == []
    assert person()["matches"] == [f"{WIKIDATA}Q2"]
    again = take(feed)
    assert (again.warnings, again.changeset) == ([], None)
