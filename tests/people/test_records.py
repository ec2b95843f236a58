import pytest

from curation.records.documents.changes import Change, provisional
from curation.records.documents.record_types import record_type
from curation.records.documents.references import mentions
from curation.records.writing.apply import apply
from curation.services.demo import load_demo
from people.linked.visible import place_keys
from people.models import Person
from people.names import by_language
from tests.people.helpers import edit, name, names, new_person, person
from tests.places.helpers import EDIT, applied, new_place

pytestmark = pytest.mark.django_db


def listed_on(kind, key):
    by_role, _ = mentions(record_type(kind), key, ["published"])
    return {role: [mention.key for mention in found] for role, found in by_role.items()}


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"birth": "1204", "death": "1135"}, ("death",)),
        ({"birth": "1204-02-31"}, ("birth",)),
        ({"active": "1204-13"}, ("active",)),
        ({"gender": "emale"}, ("gender",)),
        ({"matches": ["no link"]}, ("matches",)),
        ({"names": [name("A", "english!")]}, ("names", "0", "language")),
        ({"names": [name("A", "en"), name("A", "EN", "variation")]}, ("names", "1", "value")),
        ({"names": [name("A", "en", "name"), name("B", "en", "name")]}, ("names", "1", "role")),
        ({"relationships": [{"role": "kin"}]}, ("relationships", "0", "person")),
        ({"relationships": [{"role": "kin", "person": "A"}]}, ("relationships", "0", "person")),
    ],
)
def test_a_broken_rule_is_refused_at_its_field(values, path):
    assert [note.path for note in apply([new_person("A", **values)], EDIT).errors] == [path]


def test_a_death_that_may_follow_the_birth_is_accepted():
    applied(new_person(birth="1200/1210", death="1205"))
    assert person()["death"] == "1205"


@pytest.mark.parametrize("key", ["a/b", "a b", "dump", "new-names"])
def test_a_short_id_must_do_as_an_address(key):
    assert [note.path for note in apply([new_person(key)], EDIT).errors] == [("id",)]


def test_short_ids_are_made_from_titles_in_any_script():
    titles = ["Ibn Rushd", "Ibn Rushd", "Dump", "משה"]
    report = applied(
        *(Change("person", provisional(i), {"title": t}) for i, t in enumerate(titles))
    )
    assert [e.key for e in report.records] == ["ibn-rushd", "ibn-rushd-1", "person-dump", "msh"]


def test_two_people_cannot_have_one_outside_id():
    applied(new_person("A", uri="http://example.org/a"))
    report = apply([new_person("B", uri="http://example.org/a")], EDIT)
    assert [note.path for note in report.errors] == [("uri",)]


def test_a_merge_keeps_the_first_name_of_a_language():
    applied(new_person())
    rows = [name("A", "la", "name"), name("B", "la", "name"), name("A", "la")]
    applied(Change("person", "Aquinas", {"names": rows}, literal=True))
    assert names() == [("A", "la", "name"), ("B", "la", "alternate")]


def test_a_place_lists_who_was_born_active_or_died_there():
    applied(
        new_place("1"),
        new_person("A", birth_place="1"),
        new_person("B", death_place="1", events=[{"role": "teaching", "place": "1"}]),
        new_person("C", events=[{"role": "burial", "place": "1"}]),
    )
    assert listed_on("place", "1") == {
        "Born here": ["A"],
        "Died here": ["B"],
        "Active here": ["B"],
        "Buried here": ["C"],
    }


def test_a_relationship_shows_from_the_other_side_as_its_inverse():
    applied(new_person("Albert"), new_person())
    edit(relationships=[{"role": "teacher", "person": "Albert"}])
    assert listed_on("person", "Albert") == {"Student": ["Aquinas"]}


def test_names_are_grouped_by_language_with_the_title_serving_in_its_own():
    rows = [name("רמב״ם", "he"), name("Moses", "en", "variation"), name("موسى", "ar", "name")]
    applied(new_person("Maimonides", title_language="en", names=rows))
    assert [
        (group.label, *([row["value"] for row in rows] for rows in group[1:]))
        for group in by_language(person("Maimonides"))
    ] == [
        ("English (en)", ["Maimonides"], [], ["Moses"]),
        ("Arabic (ar)", ["موسى"], [], []),
        ("Hebrew (he)", [], ["רמב״ם"], []),
    ]


def test_the_demo_has_a_dozen_people_each_at_a_demo_place():
    assert load_demo().errors == []
    keys = Person.objects.values_list("pk", flat=True)
    assert [bool(place_keys(person(key))) for key in keys] == [True] * 12
