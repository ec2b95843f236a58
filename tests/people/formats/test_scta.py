import re
import zipfile

import orjson
import pytest
import rdflib
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from curation.services.demo import load_demo
from curation.services.exchange.formats import ReadOptions
from people.linked.context import SCTA_CONTEXT, SCTA_PREFIXES
from people.models import Person
from tests.people.helpers import (
    AQUINAS,
    SCTA,
    edit,
    exported,
    graph,
    name,
    names,
    new_person,
    person,
    statements,
    text,
    write_json,
)
from tests.places.helpers import applied, new_place, problems, run_import

pytestmark = pytest.mark.django_db


def export(**options):
    return orjson.loads(exported("scta", **options))


def entry_of(document, key="Aquinas"):
    return next(entry for entry in document["@graph"] if entry["sctap:shortId"] == key)


def test_the_stub_of_the_guidelines_keeps_its_id_and_every_statement(import_json, client):
    assert import_json(AQUINAS).counts["created"] == 1
    assert graph(client)["@id"] == f"{SCTA}Aquinas"
    assert statements(AQUINAS) <= statements(graph(client))


@pytest.mark.parametrize(
    "document",
    [
        [AQUINAS],
        {"@context": SCTA_CONTEXT, "@graph": [AQUINAS]},
        [{"@graph": [AQUINAS]}],
        {
            "@id": f"{SCTA}Aquinas",
            "http://purl.org/dc/elements/1.1/title": [{"@value": "Thomas Aquinas"}],
            "http://scta.info/property/shortId": "Aquinas",
        },
        {
            "@context": {"label": "dc:title", "p": "http://scta.info/property/"},
            "@id": "sctar:Aquinas",
            "label": "Thomas Aquinas",
            "p:shortId": "Aquinas",
        },
    ],
)
def test_any_wrapping_or_spelling_is_the_same_person(import_json, document):
    import_json(document)
    assert (person()["title"], person()["uri"]) == ("Thomas Aquinas", f"{SCTA}Aquinas")


def test_names_are_read_in_every_spelling(import_json):
    given = {
        "schema:name": [
            text("Thomas Aquinas") | {"sctap:nameVaration": "St. Thomas"},
            text("Thomas von Aquin", "de") | {"sctap:nameVariation": ["Hl. Thomas"]},
            text("Aquinas"),
        ],
        "schema:alternativeName": "Dumb Ox",
        "https://schema.org/alternateName": text("Doctor angelicus", "la"),
    }
    import_json(AQUINAS | given)
    assert sorted(names()) == [
        ("Aquinas", "en", "alternate"),
        ("Doctor angelicus", "la", "alternate"),
        ("Dumb Ox", "", "alternate"),
        ("Hl. Thomas", "de", "variation"),
        ("St. Thomas", "en", "variation"),
        ("Thomas Aquinas", "en", "name"),
        ("Thomas von Aquin", "de", "name"),
    ]


def test_titles_serve_as_names_and_the_english_one_heads_the_record(import_json, client):
    titles = [text("Thomas de Aquino", "la"), text("Thomas Aquinas")]
    import_json({**AQUINAS, "dc:title": titles, "schema:name": None})
    assert person()["title"] == "Thomas Aquinas"
    assert graph(client)["schema:name"] == graph(client)["dc:title"] == titles[::-1]


def test_a_variation_stands_beside_its_name_and_processors_still_read_the_name(client):
    rows = [name("St. Thomas", "en", "variation"), name("San Tommaso", "it", "variation")]
    applied(new_person(title_language="en", names=[*rows, name("Ox", "en", source="A feed")]))
    written = graph(client)
    assert written["schema:name"] == [
        text("Aquinas") | {"sctap:nameVaration": ["St. Thomas", text("San Tommaso", "it")]}
    ]
    assert any(line.endswith('schema.org/name> "Aquinas"@en .') for line in statements(written))
    written["@context"][0] = SCTA_PREFIXES
    read = rdflib.Graph().parse(data=orjson.dumps(written), format="json-ld")
    assert {rdflib.Literal("Aquinas", "en"), rdflib.Literal("Ox", "en")} <= set(read.objects())


def test_what_we_do_not_model_is_written_back(import_json, client):
    given = AQUINAS | {
        "@context": [SCTA_CONTEXT, {"ex": "http://example.org/"}],
        "@type": ["sctar:person", "foaf:Person"],
        "ex:feast": {"@value": "--01-28", "@type": "xsd:gMonthDay"},
        "ex:wrote": {"@id": "ex:summa", "ex:parts": 3},
        "dc:description": [text("Theologe", "de"), text("Theologian")],
        "sctap:personType": [f"{SCTA}scholastic", f"{SCTA}saint"],
        "sctap:hasAffiliation": ["http://example.org/Dominican"],
        "owl:sameAs": ["not a link", "http://example.org/thomas"],
        "schema:birthDate": "in the reign of Frederick",
    }
    report = import_json(given)
    assert statements(given) <= statements(graph(client))
    assert (person()["description"], person()["person_types"]) == (
        "Theologian",
        ["scholastic", "saint"],
    )
    assert {n.column for n in report.warnings} == {
        "owl:sameAs",
        "schema:birthDate",
        "sctap:personType",
    }
    assert import_json(export()).counts["unchanged"] == 1


@pytest.mark.parametrize(
    "event",
    [
        {"dc:type": "birth", "event:time": "1225", "dc:source": "Tocco"},
        {"dc:type": "floruit", "event:time": "1256", "event:place": "Paris"},
        {"dc:type": "teaching", "event:place": ["Paris", "Naples"]},
        {"dc:type": "teaching", "curation:certainty": "likely"},
        {"dc:type": "study", "event:place": {"skos:closeMatch": [f"{SCTA}a", f"{SCTA}b"]}},
    ],
)
def test_an_event_that_says_more_than_our_fields_hold_loses_nothing(import_json, event):
    import_json(AQUINAS | {"event:agent_in": [event]})
    written = orjson.dumps(entry_of(export())["event:agent_in"]).decode()
    words = re.findall(r'"([^"]+)"', orjson.dumps(event).decode())
    assert [word for word in words if word not in written] == []
    assert import_json(export()).changeset is None


def test_reversed_properties_are_not_passed_over_in_silence(import_json):
    report = import_json(AQUINAS | {"@reverse": {"dc:creator": {"@id": "sctar:Summa"}}})
    assert [note.column for note in report.warnings] == ["@reverse"]


@pytest.mark.parametrize("key", ["dc:description", "schema:description"])
def test_an_edited_description_takes_the_place_of_the_graphs_own(import_json, client, key):
    given = AQUINAS | {key: [text("A Franciscan"), text("Theologe", "de")]}
    import_json(given)
    edit(description="A Dominican")
    assert import_json(given).changeset is None
    published = str(graph(client))
    assert [word in published for word in ("Franciscan", "Dominican", "Theologe")] == [0, 1, 1]


def test_a_removed_term_is_no_longer_published_under_the_graphs_uri_for_it(import_json, client):
    import_json(AQUINAS | {"sctap:hasAffiliation": [f"{SCTA}OFM", f"{SCTA}OP"]})
    edit(clerical_statuses=["dominican"])
    assert graph(client)["sctap:hasAffiliation"] == [f"{SCTA}Dominican", f"{SCTA}OP"]


def test_a_whole_number_may_have_a_point(import_json):
    import_json(AQUINAS | {"sctap:numberID": 7.0})
    assert person()["number_id"] == 7


def test_a_short_id_that_is_taken_is_kept_as_a_statement(import_json, client):
    applied(new_person("Aquinas"))
    import_json(AQUINAS)
    assert statements(AQUINAS) <= statements(graph(client, "Aquinas-1"))
    assert import_json(export()).counts["unchanged"] == 2
    assert import_json(AQUINAS).counts["unchanged"] == 1


def test_a_graph_may_know_a_person_whose_graph_comes_later(import_json):
    albert = {"@id": "sctar:Albert", "dc:title": "Albert", "sctap:shortId": "Albert"}
    import_json([AQUINAS | {"foaf:knows": ["sctar:Albert", {"@id": "sctar:Nobody"}]}, albert])
    assert [(row["person"], row["uri"]) for row in person()["relationships"]] == [
        ("Albert", ""),
        (None, f"{SCTA}Nobody"),
    ]


def test_a_newer_graph_changes_only_what_its_source_changed(import_json):
    import_json(AQUINAS | {"foaf:nick": "Ox"})
    edit(birth="1225", title="Aquinas")
    import_json(AQUINAS | {"sctap:clericalStatus": "dominican"})
    now = person()
    assert (now["birth"], now["title"], now["statements"]) == ("1225", "Aquinas", {})
    assert now["clerical_statuses"] == ["dominican"]


def test_our_export_changes_nothing_and_fills_an_empty_database(import_json, forget_people):
    load_demo()
    import_json(AQUINAS)
    edit(status="draft", active="under Louis IX", matches=["wd:Q9438"], title_uri="wp:Aquinas")
    before = export(drafts=True)
    assert statements(before)
    assert import_json(before).counts["unchanged"] == 13
    forget_people()
    assert import_json(before).counts["created"] == 13
    assert export(drafts=True) == before


def test_an_edited_export_merges_and_spares_what_it_left_out(import_json):
    ties = [{"role": "teacher", "person": "Albert"}, {"role": "kin", "label": "Landulf"}]
    events = [{"role": "visit", "place": "1", "date": "1250"}]
    applied(new_place("1", status="draft"), new_person("Albert", status="draft"))
    applied(new_person(relationships=ties, events=events, birth_place="1"))
    document = export()
    edit("Albert", status="published")
    edit(description="Meanwhile")
    entry = entry_of(document)
    del entry["curation:relationship"], entry["foaf:knows"]
    entry["event:agent_in"][0]["dc:source"] = "A letter"
    assert import_json(document).counts["merged"] == 1
    now = person()
    assert [row["person"] for row in now["relationships"]] == ["Albert"]
    assert [(row["place"], row["source"]) for row in now["events"]] == [("1", "A letter")]
    assert (now["birth_place"], now["description"]) == ("1", "Meanwhile")


def test_a_wrong_graph_is_named_by_its_number(import_json):
    report = import_json([AQUINAS, 7, {"dc:title": "No id"}, {"@id": "sctar:Untitled"}])
    assert problems(report) == [(2, None), (3, "@id"), (4, "dc:title")]


def test_a_graph_of_something_else_is_passed_over(import_json):
    report = import_json([AQUINAS, {"@id": "sctar:summa", "@type": "sctar:work", "dc:title": "S"}])
    assert (report.counts["created"], report.skipped) == (1, 1)


_KEYS = st.sampled_from(
    [
        *("@id", "@type", "@value", "@language", "@list", "@context", "dc:title", "dc:type"),
        *("schema:name", "schema:birthDate", "sctap:nameVaration", "sctap:numberID", "owl:sameAs"),
        *("sctap:personType", "foaf:gender", "foaf:knows", "foaf:nick", "event:agent_in", "tl:at"),
        *(
            "event:time",
            "event:place",
            "curation:relationship",
            "curation:person",
            "dc:description",
        ),
        *("curation:record", "curation:titleSource", "sctap:shortId", "source", "next"),
    ]
)
_VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1.5, "", "en", "birth", "1200", "a b", "sctar:X", "@x", "_:b"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(_KEYS, inner, max_size=3),
    max_leaves=6,
)


@settings(suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(members=st.dictionaries(_KEYS, _VALUES, max_size=4))
def test_any_graph_is_refused_or_published_as_valid_json_ld(new_path, forget_people, members):
    forget_people()
    path = write_json(new_path("json"), AQUINAS | members)
    report = run_import(path, options=ReadOptions(format="scta"))
    assert report.errors or report.skipped or statements(export())


def test_the_real_graphs_lose_no_statement(real_data):
    path = real_data / "people/scta-graphs.zip"
    context = orjson.loads((real_data / "schemas/contexts/scta-context.json").read_bytes())
    report = run_import(path)
    assert (report.counts["created"], report.warnings, Person.objects.count()) == (478, [], 478)
    with zipfile.ZipFile(path) as archive:
        files = [found for found in archive.namelist() if found.endswith(".jsonld")]
        originals = [_trimmed(orjson.loads(archive.read(found))) for found in files]
    assert len(originals) == 478
    assert statements(originals, context) - statements(export(), context) == set()


def _trimmed(value):
    if isinstance(value, dict):
        return {key: _trimmed(member) for key, member in value.items()}
    return list(map(_trimmed, value)) if isinstance(value, list) else value.strip()
