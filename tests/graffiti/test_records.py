from curation.records.documents.changes import Resolution
from curation.services.demo import load_demo
from graffiti.completeness import gaps
from graffiti.slots import SLOTS
from tests.graffiti.samples import EVERY_FIELD, PUBLISHABLE, document

KEY = "PROVA_01-0001"
AVE = {"lines": "AVE MARIA GRATIA PLENA"}


def comments(site):
    return [(f["location"], f["words"], f["text"]) for f in site.document(KEY)["comment_fragments"]]


def test_an_empty_item_lists_what_publishing_needs():
    assert gaps(document()) == [
        "Localization (area, sestiere or location, type of structure, present function, indoors)",
        "Support (type, material)",
        "Frame (size)",
        "State 1 (type, date, reporter)",
        "Text note or figurative part",
    ]


def test_a_figure_may_stand_in_for_the_text_note():
    assert gaps(document(EVERY_FIELD)) == gaps(document(PUBLISHABLE)) == []
    assert gaps(document(PUBLISHABLE, text_note=None, figurative={"types": ["ani"]})) == []


def test_an_optional_part_that_is_begun_needs_its_starred_fields(site):
    begun = {"writing": {"system": "latn"}, "comment": {"text": "x", "keywords": [{"value": "a"}]}}
    assert gaps(document(PUBLISHABLE, begun)) == [
        "Writing (languages, script, casing)",
        "Comment (keyword language)",
    ]
    site.add(KEY, PUBLISHABLE, begun)
    [error] = site.save(KEY, {"status": "published"}).errors
    assert "Writing (languages, script, casing)" in error.message


def test_a_fragment_outside_the_text_is_refused(site):
    [error] = site.save(
        KEY, {"status": "draft", "text": AVE, "ligature_fragments": [{"location": "2.1"}]}
    ).errors
    assert error.path == ("ligature_fragments", "0", "location")


def test_a_fragment_written_against_an_older_text_lands_on_its_words(site):
    site.add(KEY, text=AVE, comment_fragments=[{"location": "1.2", "text": "name"}])
    site.save(KEY, {"text": {"lines": "O AVE MARIA GRATIA PLENA"}}, version=1)
    stale = [{"location": "1.2", "text": "her name"}, {"location": "1.3-1.4", "text": "epithet"}]
    assert site.save(KEY, {"comment_fragments": stale}, version=1).actions["merged"] == 1
    assert comments(site) == [("1.3", "MARIA", "her name"), ("1.4-1.5", "GRATIA PLENA", "epithet")]


def test_a_text_edited_without_sight_of_a_new_fragment_still_moves_it(site):
    site.add(KEY, text=AVE)
    site.save(KEY, {"comment_fragments": [{"location": "1.2", "text": "name"}]}, version=1)
    site.save(KEY, {"text": {"lines": "MARIA"}}, version=1)
    assert comments(site) == [("1.1", "MARIA", "name")]


def test_fragments_follow_whichever_text_settles_a_conflict(site):
    site.add(KEY, text=AVE, comment_fragments=[{"location": "1.2", "text": "name"}])
    site.save(KEY, {"text": {"lines": "O AVE MARIA"}}, version=1)
    ours = {"text": {"lines": "ANNA"}}
    [conflict] = site.save(KEY, ours, version=1).conflicts
    site.save(KEY, ours, 1, resolutions={conflict.path: Resolution("O AVE MARIA", "O AVE MARIA")})
    assert comments(site) == [("1.3", "MARIA", "name")]


def test_removing_the_text_flags_its_fragments_and_drops_none(site):
    site.add(KEY, text=AVE, comment_fragments=[{"location": "1.2", "text": "name"}])
    site.save(KEY, {"text": None})
    assert comments(site) == [("", "MARIA", "name")]


def test_one_demo_graffito_uses_every_part_and_says_that_it_is_invented(site):
    assert not load_demo().refused
    first = site.document("DEMO_01-0001")
    assert [slot.name for slot in SLOTS if not first[slot.name]] == []
    assert all(item["description"].startswith("Invented") for item in site.exported_items())
