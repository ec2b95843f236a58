"""What the one search finds, and in which order, as /api/search/ tells it."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.services.matching import index
from curation.services.search import near_spellings
from tests.curation.public.reading import new_graffito, titles
from tests.places.helpers import applied, edit, fetch, found, new_name, new_place
from tests.works.helpers import new_work

pytestmark = pytest.mark.django_db


def hits(client, text, *members, **query):
    results = fetch(client, "/api/search/", q=text, **query)["results"]
    return [tuple(hit[m] for m in members) if members else hit["id"] for hit in results]


def test_titles_come_before_names_prefixes_words_texts_and_near_spellings(client):
    applied(
        new_place("1", title="Karsa"),
        new_place("2", title="Hill", description="A fort above Tarsa, now in ruins."),
        new_graffito("3", text={"lines": "AVE TARSA"}),
        new_place("4", title="Metarsa"),
        new_place("5", title="Port of Tarsa"),
        new_place("6", title="Lake"),
        new_name("6/a", romanized="Tarsaia"),
        new_place("7", title="Tarsatica"),
        new_place("8", title="Zela"),
        new_name("8/a", romanized="Tarsa"),
        new_place("9", title="Társa"),
    )
    assert hits(client, "tarsa", "id", "how", "matched") == [
        ("9", "title", "Társa"),
        ("8", "name", "Tarsa"),
        ("7", "prefix", "Tarsatica"),
        ("6", "prefix", "Tarsaia"),
        ("5", "words", "Port of Tarsa"),
        ("4", "words", "Metarsa"),
        ("3", "text", "AVE TARSA"),
        ("2", "text", "A fort above Tarsa, now in ruins."),
        ("1", "spelling", "Karsa"),
    ]
    assert titles(client, q="tarsa") == [title for (title,) in hits(client, "tarsa", "title")]
    # The filter of the older routes knows names alone, and keeps the order of ids.
    assert found(client, q="tarsa") == ["4", "5", "6", "7", "8", "9"]


def test_of_namesakes_the_title_as_typed_comes_first_and_then_the_better_known(client):
    applied(
        *(
            new_place(key, title=title)
            for key, title in zip("123", ["Roma", "Roma", "*Roma"], strict=True)
        ),
        new_name("2/a", romanized="Urbs"),
    )
    assert hits(client, "Roma") == ["2", "1", "3"]
    assert hits(client, "*Roma") == ["3", "2", "1"]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Fostat", ("1", "spelling", "Fustat")),
        ("Xustat", ("1", "spelling", "Fustat")),
        ("Fsutat", ("1", "spelling", "Fustat")),
        ("Fusat", ("1", "spelling", "Fustat")),
        ("Fustabt", ("1", "spelling", "Fustat")),
        ("Korinthos", ("2", "spelling", "Corinthus")),
        ("Efira", ("2", "spelling", "Ephyra")),
        ("الفسطاط", ("1", "script", "Fustat")),
        ("פוסטאט", ("1", "script", "Fustat")),
        ("Κόρινθος", ("2", "script", "Corinthus")),
        ("Коринф", ("2", "script", "Corinthus")),
        ("atiqa misr", ("1", "words", "Misr al-Atiqa")),
        ("2", ("2", "id", "Corinthus")),
        ("http://127.0.0.1:8000/people/anna", ("anna", "id", "Anna of Fustat")),
        ("fustat garrison", ("1", "text", "A garrison town beside the Nile.")),
        ("flax", ("anna", "text", "She traded in flax.")),
        ("fecit", ("G 1", "text", "MARCVS FECIT")),
    ],
)
def test_a_hit_says_how_and_by_which_name_it_was_found(records, client, text, first):
    assert hits(client, text, "id", "how", "matched")[0] == first


def test_one_misspelt_word_finds_a_long_name_after_a_short_one(client):
    applied(
        new_place("1", title="Priory Church of William of Ockham the Logician"),
        new_place("2", title="Ockham"),
    )
    assert hits(client, "Ockam") == ["2", "1"]
    assert hits(client, "Уильям") == ["1"]


def test_the_page_and_its_map_look_for_near_spellings_once(records, client):
    assert titles(client, q="Efira") == ["Corinthus"]
    with CaptureQueriesContext(connection) as captured:
        fetch(client, "/map/dots", q="Efira", view="0,0,40,40", zoom=2)
    assert not any("matching_" in query["sql"] for query in captured)


def test_a_work_is_found_by_its_abstract(client):
    applied(new_work("atlas", abstract="Maps of the salt roads."))
    assert hits(client, "salt roads", "type", "id") == [("work", "atlas")]


def test_a_name_like_none_finds_nothing(records, client):
    assert hits(client, "Londinium") == []


def test_a_suggestion_looks_past_names_only_when_none_begins_so(client):
    applied(new_place("1", title="Tarsa"), new_place("2", title="Tarse"))
    assert hits(client, "Tarsa") == ["1", "2"]
    assert hits(client, "Tarsa", suggest="true") == ["1"]
    assert hits(client, "Tarso", suggest="true") == ["1", "2"]


def test_pages_hold_every_hit_once_across_the_ways_of_finding(client):
    applied(
        *(new_place(f"1{n}", title="Tars") for n in range(3)),
        *(new_place(f"2{n}", title="Old Tars") for n in range(3)),
        *(new_place(f"3{n}", description="Near Tars") for n in range(3)),
        *(new_place(f"4{n}", title="Tarz") for n in range(3)),
    )
    seen, address = [], "/api/search/?q=tars&page_size=2"
    while address:
        answer = client.get(address).json()
        seen, address = seen + [hit["id"] for hit in answer["results"]], answer["next"]
    assert seen == [f"{way}{n}" for way in range(1, 5) for n in range(3)]


def test_type_narrows_the_search(records, client):
    assert hits(client, "fustat", type="person") == ["anna"]


def test_near_spellings_are_few_however_many_there_are(client):
    applied(*(new_place(str(n), title="Tarsa") for n in range(1, 31)))
    assert len(hits(client, "Tarso", page_size=100)) == near_spellings.MOST_OF_A_KIND


@pytest.mark.parametrize(
    ("query", "named"),
    [
        ({}, "q"),
        ({"q": "x" * 201}, "q"),
        ({"q": "a\x00"}, "q"),
        ({"q": "a", "type": "ship"}, "type"),
        ({"q": "a", "page": "0"}, "page"),
        ({"q": "a", "page": "9" * 5000}, "page"),
        ({"q": "a", "page_size": "many"}, "page_size"),
        ({"q": "a", "suggest": "perhaps"}, "suggest"),
    ],
)
def test_a_wrong_parameter_is_named(client, query, named):
    response = client.get("/api/search/", query)
    assert (response.status_code, list(response.json())) == (400, [named])


@settings(max_examples=30, suppress_health_check=list(HealthCheck))
@given(st.text(st.characters(min_codepoint=1, codec="utf-8"), min_size=1, max_size=20))
@example("%_\\ '\" {} %s |&!:* (")
@example("a" * 200)
@example("ﷺ" * 200)
@example("𠀀" * 200)
@example("http://127.0.0.1:8000/places/%00")
@example("http://[")
def test_any_text_is_only_text(records, client, text):
    for route in ("/api/search/", "/suggestions", "/"):
        assert client.get(route, {"q": text}).status_code == 200 or not text.strip()


@pytest.mark.parametrize("text", ["%", "_", "|", "zz%q"])
def test_the_signs_of_a_pattern_match_nothing(records, client, text):
    assert hits(client, text) == []


@pytest.mark.parametrize("text", ["Heliopolis", "Heliopolus", "Ἡλιούπολις", "3", "postern"])
def test_no_draft_is_found_in_any_way(records, client, text):
    assert hits(client, text) == titles(client, q=text) == []
    assert fetch(client, "/suggestions", q=text)["options"] == []
    assert fetch(client, "/api/reconcile/suggest/entity/", prefix=text)["result"] == []


def test_an_index_that_lags_gives_away_nothing_that_has_left_the_public(
    records, client, monkeypatch
):
    assert (hits(client, "Эфира"), hits(client, "פוסטאט")[0]) == (["2"], "1")
    monkeypatch.setattr(index, "catch_up_if_quick", lambda: None)
    edit("2/a", "name", status="draft")
    edit("1", status="withdrawn")
    assert hits(client, "Эфира") == []
    assert "1" not in hits(client, "פוסטאט")


def test_a_search_leaves_a_long_backlog_to_the_worker(records, client, monkeypatch):
    monkeypatch.setattr(index, "_WORTH_A_JOB", 2)
    assert hits(client, "Κόρινθος") == []
    assert hits(client, "Corinthos") == ["2"]
    assert ProcrastinateJob.objects.filter(task_name="matching.update_index").count() == 1


def test_a_suggestion_is_one_query(records, client, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert len(fetch(client, "/suggestions", q="Fusta")["options"]) == 2


@pytest.mark.parametrize("route", ["/api/search/", "/", "/admin/search/", "/admin/places/place/"])
def test_queries_do_not_grow_with_the_hits(admin_client, route):
    def queries_with(keys):
        applied(*(new_place(str(key), title=f"Tars{'ao'[key % 2]}") for key in keys))
        index.catch_up()
        with CaptureQueriesContext(connection) as captured:
            assert "Tarso" in admin_client.get(route, {"q": "tarsa"}).text
        return len(captured)

    queries_with([1, 2])  # Warms what is read only once.
    assert queries_with([3, 4]) == queries_with(range(5, 17))
