"""Citing a work from another record's form."""

import pytest
from playwright.sync_api import expect

from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from tests.browsing import press
from tests.curation.desk.staff import user_with
from tests.places.helpers import applied, new_place, stored
from tests.tutorial import PASTE
from tests.works.helpers import BIBTEX, new_work
from works.fields import cite
from works.models import Work

ENTRY = BIBTEX[BIBTEX.index("@book") : BIBTEX.index("@article")]


@pytest.fixture
def open_form(page, log_in):
    references = [{"link": "", "label": label, "type": ""} for label in ("A | B", "C")]
    applied(new_work(title="An <b>Invented Atlas"), new_place(references=references))

    def open_form(user):
        log_in(page, user)
        page.goto("/admin/places/place/1/change/")
        return page.locator("#panel-place .cites")

    return open_form


def test_one_of_our_works_and_a_pasted_one_are_cited_in_one_changeset(page, open_form, admin_user):
    widget = open_form(admin_user)
    box = widget.get_by_label("Cite a work")
    box.fill("fabl")
    box.press("Enter")
    expect(widget.get_by_label("Where in the work")).to_be_focused()
    page.keyboard.type("map 11 G1")
    box.evaluate(PASTE, "@book{broken, title = {A")
    expect(widget).to_contain_text("missing brace")
    box.evaluate(PASTE, ENTRY)
    expect(widget.locator("li").last).to_contain_text("Müller and Berg 1998, Die römischen Lager")
    widget.get_by_label("Why it is cited").last.select_option("evidence")
    page.locator(".field-references").get_by_role("button", name="Remove").last.click()
    press(page, "Preview")
    expect(page.locator(".preview")).to_contain_text("Straßen & Brücken")
    assert Work.objects.count() == 1
    press(page, "Save")
    place = stored().document
    assert place["cites"] == [cite("atlas", "map 11 G1"), cite("muller-1998", purpose="evidence")]
    assert [reference["label"] for reference in place["references"]] == ["A | B"]
    box.evaluate(PASTE, ENTRY)
    expect(widget.locator("[name=cites-work]").nth(2)).to_have_value("muller-1998")
    page.goto("/works/muller-1998")
    expect(page.get_by_role("link", name="Place 1")).to_be_visible()


def test_a_contributor_proposes_a_work_by_its_title_with_the_name_that_cites_it(page, open_form):
    open_form(user_with("Contributor"))
    page.get_by_role("tab", name="Names").click()
    page.locator("#section-name > [data-add]").click()
    item = page.locator("#section-name .item").last
    item.locator("[name$=-attested]").fill("Roma")
    item.get_by_label("Cite a work").fill("Parish register")
    item.get_by_role("button", name="as a new work").click()
    item.get_by_label("Where in the work").fill("f. 3")
    press(page, "Propose")
    assert Work.objects.count() == 1
    assert not Acceptance(Proposal.objects.get(), user_with("Editor")).apply().refused
    assert stored("1/roma", "name").document["cites"] == [cite("parish-register", "f. 3")]
