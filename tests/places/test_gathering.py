"""Turning shared references into citations."""

from curation.records.writing.apply import apply
from places.gathering import gathered
from tests.places.helpers import EDIT, applied, new_name, new_place, stored
from tests.works.helpers import new_work
from works.fields import cite
from works.models import Work

SITE = "https://example.org/walls"


def references(*given):
    return {
        "references": [
            dict(zip(("label", "link", "type"), (*r, "", ""), strict=False)) for r in given
        ]
    }


def test_those_that_share_a_link_or_a_label_cite_one_work_and_lose_nothing(db):
    applied(
        new_work(),
        new_place(
            "1", **references(["Mock 1981, 72", "", "seeFurther"], ["Alone"], ["The Walls", SITE])
        ),
        new_name(
            **references(["mock 1981, 5", "https://example.org/5", "plate"], ["Fable 2000 p. 3"])
        ),
        new_place(
            "2", **references(["Town walls", "http://www.example.org/walls/", "citesAsEvidence"])
        ),
        new_place("3", status="draft", **references(["Alone"])),
    )
    assert apply(gathered(["1", "2", "3"]), EDIT).counts["created"] == 2
    assert stored().document["cites"] == [
        cite("mock-1981", "72", "further reading"),
        cite("the-walls"),
    ]
    assert stored("1/roma", "name").document["cites"] == [
        cite("mock-1981", "5 (plate)", link="https://example.org/5"),
        cite("atlas", "p. 3"),
    ]
    assert stored("2").document["cites"] == [cite("the-walls", "Town walls", "evidence")]
    assert Work.objects.get(pk="the-walls").url == SITE
    assert stored().document["references"] == references(["Alone"])["references"]
    assert list(gathered(["1", "2", "3"])) == []


def test_the_action_shows_a_preview_first(admin_client):
    applied(*(new_place(key, **references(["Mock 1981"])) for key in "12"))
    chosen = {"action": "gather_references", "_selected_action": ["1", "2"]}
    page = admin_client.post("/admin/places/place/", chosen, follow=True)
    assert (
        "Make them citations" in page.text
        and "Mock 1981" in page.text
        and not Work.objects.exists()
    )
