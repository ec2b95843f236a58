import orjson
import pytest
from django.http import QueryDict
from django.template.loader import render_to_string

from curation.faces.editing.conflict_form import MOST_SHOWN, ConflictForm
from curation.records.documents.changes import Change, Origin, Where
from curation.records.writing.apply import apply
from curation.records.writing.conflict_answers import Answer, answered
from curation.records.writing.report import Conflict
from curation.records.writing.submission import Submission
from tests.places.helpers import EDIT, applied, edit, stored

pytestmark = pytest.mark.django_db


def conflict(key="1", field="title", current="B", proposed="C", kind="place"):
    return Conflict(None, None, field, None, current, proposed, kind, key, (field,))


def filled_in(conflicts, for_all="", first="", typed=""):
    """What a browser would send from the page that showed these conflicts."""
    form, data = ConflictForm(conflicts), QueryDict(mutable=True)
    name = form.questions[0].choice.name
    data.update({form.for_all.name: for_all, name: first, f"{name}-other": typed})
    return data


def values(conflicts, data):
    return [answer.value for answer in ConflictForm(conflicts, data).answers()]


def test_a_single_choice_goes_before_the_one_for_all_which_covers_the_unlisted():
    conflicts = [conflict(str(key)) for key in range(MOST_SHOWN + 5)]
    given = values(conflicts, filled_in(conflicts, "proposed", first="current"))
    assert given == ["B"] + ["C"] * (MOST_SHOWN + 4)


def test_choices_lapse_when_a_value_is_no_longer_the_one_shown():
    data = filled_in([conflict("1"), conflict("2")], "proposed", first="proposed")
    assert values([conflict("1", current="Changed again"), conflict("2")], data) == []
    assert values([conflict("1"), conflict("2"), conflict("never shown")], data) == ["C"]


@pytest.mark.parametrize(
    ("found", "typed", "value"),
    [
        (conflict(), " Typed ", "Typed"),
        (conflict(field="description"), "", ""),
        (conflict(field="rough_latitude", current=1.0, proposed=2.0), "3.5", 3.5),
        (conflict(field="rough_latitude", current=1.0, proposed=2.0), "", None),
        (conflict("1/a", "language", "la", "grc", "name"), "it", "it"),
        (
            conflict("1/a", "geometry", None, None, "location"),
            "POINT (1 2)",
            {"type": "Point", "coordinates": [1, 2]},
        ),
    ],
)
def test_a_typed_value_is_read_as_its_field_reads_it(found, typed, value):
    assert values([found], filled_in([found], first="other", typed=typed)) == [value]


def test_a_bad_typed_value_is_an_error_only_when_it_is_chosen():
    found = [conflict(field="rough_latitude", current=1.0, proposed=2.0)]
    form = ConflictForm(found, filled_in(found, first="other", typed="north"))
    assert "Enter a number" in render_to_string("desk/conflicts.html", {"form": form})
    assert values(found, filled_in(found, first="current", typed="north")) == [1.0]


def test_values_are_escaped():
    form = ConflictForm([conflict(current="<b>x</b>", proposed="<i>")])
    page = render_to_string("desk/conflicts.html", {"form": form})
    assert "<b>" not in page and "<i>" not in page and "&lt;" in page


def test_a_stored_answer_finds_a_change_that_names_its_record_by_a_sources_id():
    origin = Origin("theirs", "a")

    def from_source(title):
        return Change("place", origin.key, {"title": title}, origin=origin, where=Where("a.csv", 2))

    [entry] = applied(from_source("A")).records
    edit(entry.key, title="B")
    submission = Submission([from_source("C")])
    [found] = apply(submission, EDIT).conflicts
    kept = orjson.loads(orjson.dumps(list(Answer.to(found, "D"))))
    apply(answered(submission, [Answer(*kept)]), EDIT)
    assert stored(entry.key).document["title"] == "D"


def test_a_nested_value_is_typed_as_on_its_records_own_page():
    found = [conflict(field="references", current=[], proposed=[])]
    data, name = filled_in(found, first="other"), ConflictForm(found).questions[0].other.name
    line = {"listed": "1", "link": "https://example.org/a", "label": "Pliny", "type": ""}
    data.update({f"{name}-{member}": text for member, text in line.items()})
    [typed] = values(found, data)
    assert [(item["link"], item["label"]) for item in typed] == [("https://example.org/a", "Pliny")]
