import pytest

from curation.faces.search import clusters
from curation.records.vocabularies.models import Term
from places.when import parse_timespans
from tests.curation.public.reading import links, new_graffito, new_person, source, titles, words
from tests.places.helpers import applied, edit, fetch, new_location, new_name, new_place

pytestmark = pytest.mark.django_db

WORLD = "-180,-90,180,90"


@pytest.fixture
def records():
    link = {"type": "exact_match", "uri": "https://pleiades.stoa.org/places/579885"}
    applied(
        new_place("1", title="Athens", types=["settlement", "port"], links=[link]),
        new_name("1/a", attested="Ἀθῆναι", language="grc", romanized="", periods=["archaic"]),
        new_location("1/a", (23.7263, 37.9715)),
        new_place("2", title="Tehrān", when={"timespans": parse_timespans("from 1500")}),
        new_place("3", title="Suva", types=["settlement"], parents=[{"place": "2"}]),
        new_location("3/a", (179.9, -18.1)),
        new_person("timon", title="Timon of Athens", birth="-0450", gender="male"),
        new_graffito("G 1", text={"lines": "FROM ATHENS"}),
    )


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({}, ["Athens", "G 1", "Suva", "Tehrān", "Timon of Athens"]),
        ({"q": "athens"}, ["Athens", "Timon of Athens", "G 1"]),
        ({"q": "athens", "kind": "person"}, ["Timon of Athens"]),
        ({"q": "Tehran"}, ["Tehrān"]),
        ({"q": "αθηναι"}, ["Athens"]),
        ({"q": "3"}, ["Suva"]),
        ({"q": "pl:579885"}, ["Athens"]),
        ({"q": "http://127.0.0.1:8000/graffiti/G%201"}, ["G 1"]),
        ({"q": "%"}, []),
        ({"from": "700 BCE", "to": "-400"}, ["Athens", "Timon of Athens"]),
        ({"from": "AD 1,600"}, ["Tehrān"]),
        ({"to": "500 b.c."}, ["Athens"]),
        ({"type": "settlement"}, ["Athens", "Suva"]),
        ({"type": ["settlement", "port"]}, ["Athens"]),
        ({"gender": "male"}, ["Timon of Athens"]),
        ({"material": "stone"}, ["G 1"]),
        ({"parent": "2"}, ["Suva"]),
        ({"bbox": "170,-20,-170,20"}, ["Suva"]),
    ],
)
def test_search_finds_all_kinds_together(records, client, query, expected):
    assert titles(client, **query) == expected


@pytest.mark.parametrize(
    ("query", "advice"),
    [
        ({"from": "soon"}, 'From year: "soon" is not a date'),
        ({"to": "12.5"}, 'To year: "12.5" is not a date'),
        ({"to": "9" * 30}, "is not a date"),
        ({"from": "330", "to": "30"}, "before the first year"),
        ({"bbox": "1,2,3"}, "Area: Give west,south,east,north"),
        ({"kind": "ship"}, "Kind: Select a valid choice"),
        ({"tag": list(map(str, range(21)))}, "20 filters at most"),
    ],
)
def test_mistake_is_explained_beside_the_form(client, query, advice):
    assert advice in words(source(client, "/", 400, **query))


def test_result_shows_the_name_that_matched(records, client):
    assert '<bdi dir="auto" lang="grc">Ἀθῆναι</bdi>' in source(client, "/", q="αθηναι")


def test_facet_leads_to_as_many_records_as_it_counts_and_can_be_removed(records, client):
    narrowed = links(source(client, "/"))["settlement 2"]
    assert titles(client, narrowed) == ["Athens", "Suva"]
    offered = links(source(client, narrowed))
    assert titles(client, offered["People 1"]) == ["Timon of Athens"]
    assert len(titles(client, offered["Remove Type: settlement ×"])) == 3


def test_pages_hold_every_record_once(client):
    applied(*(new_place(str(number), title="Same") for number in range(1, 61)))
    seen, path = [], "/?q=same"
    while path:
        markup = source(client, path.removesuffix("#results"))
        seen += [part.partition('"')[0] for part in markup.split('<h3><a href="/places/')[1:]]
        path = links(markup).get("Next")
    assert sorted(map(int, seen)) == list(range(1, 61))
    assert [len(titles(client, page=page)) for page in ("x", "9" * 30)] == [25, 10]


def test_drafts_leave_no_trace_in_results_counts_facets_or_the_map(client):
    Term.objects.create(vocabulary_id="place-types", key="x1", label="Secret kind", reviewed=False)
    applied(
        new_place("1", title="Open"),
        new_name("1/a", romanized="Secret name", status="draft"),
        new_location("1/a", types=["x1"], periods=["roman"], status="draft"),
        new_place("2", title="Secret place", status="draft", tags=["secret"]),
        new_location("2/a"),
        new_person("secret", status="draft"),
        new_graffito("Secret graffito", status="draft"),
    )
    for query in ({}, {"type": "x1"}, {"parent": "2"}, {"kind": "place"}):
        assert "secret" not in source(client, "/", **query).lower()
    assert {"All 1", "Places 1", "People 0", "Graffiti 0"} <= links(source(client, "/")).keys()
    assert titles(client, q="secret") == titles(client, q="2") == titles(client, to=2000) == []
    assert fetch(client, "/map/dots", view=WORLD, zoom=0)["dots"] == []


def test_remembered_answers_give_way_to_a_withdrawal_at_once(records, client):
    def seen():
        dots = fetch(client, "/map/dots", view=WORLD, zoom=0)["dots"]
        return len(dots), "settlement 2" in links(source(client, "/")), "Suva" in titles(client)

    assert seen() == (2, True, True)
    edit("3", status="withdrawn")
    assert seen() == (1, False, False)


def test_queries_do_not_grow_with_the_results(client, django_assert_num_queries):
    applied(*(new_place(str(n), types=["fort"], periods=["roman"]) for n in range(1, 41)))
    with django_assert_num_queries(8):
        client.get("/")
    # The feed's last entry, the rows of this page, their thumbnails, and two vocabularies.
    with django_assert_num_queries(5):
        client.get("/")


def test_dots_gather_neighbours_until_the_map_is_close_enough(client):
    for key, longitude in (("1", 22.5), ("2", 22.51)):
        applied(new_place(key), new_location(f"{key}/a", (longitude, 40)))
    far, close = (fetch(client, "/map/dots", view="22.4,39.9,22.6,40.1", zoom=z) for z in (3, 11))
    assert [dot[:3] for dot in far["dots"]] == [[22.505, 40, 2]]
    assert sorted(dot[:3] for dot in close["dots"]) == [[22.5, 40, 1], [22.51, 40, 1]]


@pytest.mark.parametrize("point", [(22.5, 0), (180, 90), (-180, -90), (12.4853, 41.8925)])
def test_dot_names_its_records_even_at_the_edge_of_a_cell_or_the_world(client, point):
    applied(new_place(), new_location(at=point))
    for zoom in (0, 7, clusters.MAX_ZOOM):
        answer = fetch(client, "/map/dots", view=",".join(map(str, point * 2)), zoom=zoom)
        [(*_, column, row)] = answer["dots"]
        under = fetch(client, "/map/records", zoom=answer["zoom"], column=column, row=row)
        assert under["records"] == [{"text": "Place 1", "href": "/places/1"}]


def test_view_too_wide_for_its_zoom_gets_coarser_dots(records, client):
    answer = fetch(client, "/map/dots", view=WORLD, zoom=19, q="suva")
    assert (answer["zoom"], len(answer["dots"])) == (2, 1)


def test_map_names_a_bad_parameter(client):
    assert client.get("/map/dots?view=1&zoom=99").json().keys() == {"view", "zoom"}
    assert client.get("/map/records?zoom=1&column=x").json().keys() == {"column", "row"}


def test_the_map_opens_on_the_kind_of_which_most_are_located(client):
    for key, longitude in (("1", 10), ("2", 30)):
        applied(new_place(key), new_location(f"{key}/a", (longitude, 40)))
    applied(new_graffito(place="1"))
    west, _, east, _ = client.get("/").context["map"]["bounds"]
    assert east - west > 10
