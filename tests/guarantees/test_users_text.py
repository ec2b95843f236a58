"""Markup, script links and formulas in every text field stay text wherever they are shown."""

import csv
import io
from email.message import EmailMessage
from urllib.parse import quote

import openpyxl
import pytest
from django.contrib.auth.models import User
from django.db.models import Value
from django.db.models.functions import Concat

from curation.records.documents.changes import Change
from curation.records.vocabularies.models import Term
from curation.records.writing.apply import apply
from curation.records.writing.submission import Amending
from curation.services.accounts.models import Invitation
from curation.services.desk.amending import ProposedRecords
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import ask_for_changes
from curation.services.discussion.commenting import comment, resolve, suggest
from curation.services.discussion.subjects import of_proposal, of_record
from curation.services.exchange.formats import writable_formats
from curation.services.jobs.models import Token
from curation.services.matching import index
from tests.curation.desk.acting import apply_as, propose
from tests.curation.jobs.helpers import act, client_of, sheet, update, upload
from tests.guarantees.depth import THOROUGH
from tests.guarantees.planting import planted
from tests.guarantees.sampling import exported
from tests.places.helpers import applied, new_location, new_name, stored
from tests.urls.expected import ADMINISTRATOR, CONTRIBUTOR, EDITOR, URLS
from tests.urls.site import make_site, make_users

# It leaves either kind of attribute, and the elements whose content is not parsed.
MARKUP = "\"'></textarea></title></script></select><i data-planted>"
SHORT_MARKUP = "\"'><i data-planted>"
QUOTED_LINK = "https://example.org/'data-planted='"
SCRIPT = "javascript:alert(1)"
HOSTILE = (MARKUP, SHORT_MARKUP, QUOTED_LINK)

FIRST = {
    "place": "1",
    "name": "1/roma",
    "location": "1/forum",
    "person": "ann",
    "graffito": "G-1",
    "work": "atlas",
}
SECOND = {
    "place": "12",
    "name": "12/a",
    "location": "12/a",
    "person": "ann2",
    "graffito": "G-12",
    "work": "atlas2",
}
ADMINS = {
    "place": "places/place",
    "person": "people/person",
    "graffito": "graffiti/graffito",
    "work": "works/work",
}
ROUTES = {"place": "places", "person": "people", "graffito": "graffiti", "work": "works"}

ESCAPES = """() => {
    const within = root => [...root.querySelectorAll("*")].flatMap(
        element => [element, ...(element.matches("template") ? within(element.content) : [])]);
    const links = ["href", "src", "action", "formaction", "data"];
    return within(document)
        .filter(element => element.hasAttribute("data-planted")
            || links.some(name => /^\\s*javascript:/i.test(element.getAttribute(name) ?? "")))
        .map(element => element.parentElement.outerHTML.slice(0, 300));
}"""


def plant(records, *texts, **intent):
    report = apply_as(
        None, *(planted(kind, key, *texts) for kind, key in records.items()), **intent
    )
    assert not report.refused, report.errors
    return report.changeset


@pytest.fixture
def users(db):
    return make_users()


@pytest.fixture
def site(users, settings):
    """The site at which every URL answers. One record of each kind has markup, one script links."""
    Term.objects.update(label=Concat("label", Value(MARKUP)), local_label=MARKUP)
    settings.CURATION_SUGGESTIONS = True
    objects = make_site(users)
    applied(new_name("12/a"), new_location("12/a"))
    objects["changeset"] = plant(FIRST, SCRIPT, comment=SCRIPT)
    objects["later"] = plant(FIRST, *HOSTILE, comment=MARKUP)
    plant(SECOND, SCRIPT)
    applied(Change("place", "12", {"title": MARKUP}), Change("person", "ann2", {"title": MARKUP}))
    Term.objects.filter(pk=objects["term"]).update(key=SHORT_MARKUP, label=MARKUP, uri=SCRIPT)
    Token.objects.update(name=MARKUP)
    User.objects.update(first_name=MARKUP, username=Concat("username", Value(SHORT_MARKUP)))
    changes = [planted(kind, key, *HOSTILE) for kind, key in SECOND.items()]
    for change in changes:
        change.values.pop("uri", None)  # No two people may have one outside id.
    proposal = propose(users[CONTRIBUTOR], *changes, comment=MARKUP)
    objects["proposal"] = proposal.pk
    for user in users.values():
        user.refresh_from_db()
    records = ProposedRecords(proposal)
    corrected = records.with_edits([Change("place", "12", {"description": SHORT_MARKUP})], [])
    assert apply(
        corrected, records.intent(Amending(proposal.pk, 0, users[EDITOR], MARKUP))
    ).proposal
    ask_for_changes(Proposal.objects.get(pk=proposal.pk), users[EDITOR], MARKUP)
    for subject in (of_record("place", "1"), of_proposal(proposal)):
        resolve(comment(subject, None, users[EDITOR], MARKUP), users[EDITOR])
    suggest(of_record("place", "1"), MARKUP, MARKUP)
    Invitation.objects.update(name=MARKUP)
    index.catch_up()
    return objects


class Visitor:
    def __init__(self, page):
        self.page, self.escapes, self.showing = page, {}, set()

    def look(self, name):
        if found := self.page.evaluate(ESCAPES):
            self.escapes[name] = found[:3]
        if any(text in self.page.content() for text in ("data-planted", SCRIPT)):
            self.showing.add(name)

    def open(self, address):
        assert self.page.goto(address).ok, address
        self.look(address)

    def press(self, selector, shown):
        self.page.locator(selector).first.click()
        self.page.locator(shown).first.wait_for()
        self.look(f"{selector} at {self.page.url}")


@pytest.fixture
def visitor(page, log_in, users, site, browser_errors):
    log_in(page, users[ADMINISTRATOR])
    page.on("dialog", lambda dialog: dialog.accept())
    # A depiction's image is asked of a host that the browser cannot look up.
    yield (visitor := Visitor(page))
    browser_errors[:] = [text for text in browser_errors if "ERR_NAME_NOT_RESOLVED" not in text]
    assert visitor.escapes == {}


def test_no_page_lets_markup_or_a_script_link_through(visitor, site, users):
    page, client = visitor.page, client_of(users[ADMINISTRATOR])
    for control in (f"<p title='{MARKUP}'>", f"<a href='{SCRIPT}'>a</a>"):
        page.set_content(control)
        assert page.evaluate(ESCAPES)

    # Every page that the site has, and then those that need more to show anything.
    for url in URLS:
        if url.post is None and ADMINISTRATOR in url.allowed and "/api/imports" not in url.address:
            response = client.get(address := url.address.format(**site))
            assert response["X-Content-Type-Options"] == "nosniff"
            response.close()
            assert response.status_code == url.but.get(ADMINISTRATOR, url.status), address
            if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
                visitor.open(address)
    visitor.showing.clear()
    addresses = [f"/?q={quote(MARKUP)}", f"/admin/history/changeset/{site['later']}/"]
    addresses += [f"/admin/matching/pair/similar/place/?title={quote(MARKUP)}"]
    addresses += [f"/api/reconcile/preview/?id={route}" for route in ("places/12", "people/ann")]
    addresses += [f"/admin/places/place/?q={quote(MARKUP)}", "/admin/auth/user/"]
    addresses += [f"/admin/search/?q={quote(MARKUP)}"]
    addresses += ["/admin/inbox/", "/admin/threads/place/1/", "/admin/discussion/thread/"]
    addresses += ["/suggest/place/1", "/admin/profile/", "/admin/accounts/invitation/"]
    addresses += [f"/accounts/join/{site['secret']}/", f"/admin/desk/proposal/{site['proposal']}/"]
    for kind, admin in ADMINS.items():
        compare = f"compare/?from={site['changeset']}&to={site['later']}"
        addresses += [f"/{ROUTES[kind]}/{SECOND[kind]}", f"/admin/{admin}/{FIRST[kind]}/{compare}"]
        addresses += [f"/admin/{admin}/{SECOND[kind]}/change/"]
    for address in addresses:
        visitor.open(address)
    assert visitor.showing == set(addresses)

    # What scripts put into a page.
    visitor.open("/places/1")
    visitor.press("#map path.leaflet-interactive", ".leaflet-popup-content")
    assert MARKUP in page.inner_text(".leaflet-popup-content")
    visitor.open("/?q=planted")
    page.wait_for_selector("#map[data-drawn='1']")
    visitor.press("#map", ".leaflet-popup-content")
    assert MARKUP in page.inner_text(".leaflet-popup-content")
    visitor.open("/admin/places/place/add/")
    page.fill("#id_title", MARKUP)
    page.wait_for_selector("#similar-records a")
    visitor.press(".select2-selection:visible", ".select2-results__option:has-text('planted')")
    for kind, admin in ADMINS.items():
        visitor.open(f"/admin/{admin}/{FIRST[kind]}/change/")
        page.evaluate("document.querySelectorAll('details').forEach(item => item.open = true)")
        page.wait_for_load_state("networkidle")
        page.fill("#id_title" if kind == "work" else "#id_description", SHORT_MARKUP)
        page.fill("[name=_comment]", MARKUP)
        visitor.look(f"the items of a {kind}")
        visitor.press("[name=_preview]", ".preview, .errornote")

    visitor.open("/admin/places/place/")
    page.check("#action-toggle")
    page.select_option("[name=action]", "replace")
    visitor.press("[name=index]", "#id_find")
    page.fill("#id_find", SHORT_MARKUP)
    page.fill("#id_put", MARKUP)
    visitor.press("[name=_preview]", ".outcome")

    # Pages about a pair of duplicates, a conflict, and an upload's errors and warnings.
    visitor.open("/admin/matching/pair/")
    assert MARKUP in page.inner_text("#content")
    version = stored().version
    rows = [update(version=version - 1, title=SHORT_MARKUP, featureTypes="fort")]
    rows += [update(MARKUP, **{MARKUP: MARKUP}), update("12", featureTypes=MARKUP)]
    job = upload(client, sheet(*rows, name=f"{SHORT_MARKUP}.csv"), why=MARKUP, source=MARKUP)
    visitor.open(job.get_absolute_url())
    job = upload(client, sheet(update(version=version, title=SCRIPT), name=f"{SHORT_MARKUP}.csv"))
    visitor.open(job.get_absolute_url())
    assert act(client, job, "confirm", why=MARKUP).state == "done"
    for address in (job.get_absolute_url(), "/admin/", "/admin/places/place/1/history/"):
        visitor.open(address)
        assert SHORT_MARKUP in page.inner_text("body")


@pytest.mark.parametrize("name", ['a"; filename="b.html', "a\r\nSet-Cookie: b=c.csv", "é<i>.html"])
def test_an_upload_comes_back_only_as_an_attachment_whatever_its_name(name, admin_client):
    job = upload(admin_client, sheet({"id": MARKUP}, name=name))
    response = admin_client.get(job.files.get(role="upload").get_absolute_url())
    header = EmailMessage()
    header["Content-Disposition"] = response["Content-Disposition"]
    assert header.is_attachment()
    assert list(header["Content-Disposition"].params) == ["filename"]
    assert "html" not in response["Content-Type"]
    assert response["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("formula", ["=1+1", "+A1", "-A1", "@SUM(A1)"][: None if THOROUGH else 1])
def test_no_cell_of_any_export_is_a_formula(formula, users):
    make_site(users)
    plant(FIRST, formula)
    for name in (name for name, found in writable_formats().items() if "csv" in found.file_types):
        sheet = openpyxl.load_workbook(io.BytesIO(exported(name, "xlsx"))).active
        assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
        for file_type, delimiter in (("csv", ","), ("tsv", "\t")):
            text = io.StringIO(exported(name, file_type).decode("utf-8-sig"))
            cells = [cell for row in csv.reader(text, delimiter=delimiter) for cell in row]
            assert any(formula in cell for cell in cells)
            assert not [cell for cell in cells if cell.startswith(formula)]
