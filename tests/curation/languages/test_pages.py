import pickle
import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import translation
from playwright.sync_api import expect

from curation.faces.admin_urls import record_url
from curation.ground.wording import capitalised, say, say_counted, translated
from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.services.accounts.models import Profile
from curation.services.demo import load_demo
from curation.services.discussion.commenting import comment
from curation.services.discussion.subjects import of_record
from curation.services.exchange.formats import writable_formats
from curation.services.inbox.digests import mail_digests
from curation.services.inbox.watching import watch
from curation.services.jobs.models import Job
from curation.services.jobs.reports import load_report
from places.models import Place
from tests.browsing import follow
from tests.curation.desk.acting import documents, propose, undo
from tests.curation.desk.staff import user_with
from tests.curation.editing.posting import form_data
from tests.curation.jobs.helpers import act, downloaded, sheet, shown, update, upload
from tests.curation.public.test_browser import serious_findings
from tests.curation.team.conftest import post_office
from tests.places.helpers import applied, edit, new_place, stored
from tests.urls.expected import ADMINISTRATOR, ALL, URLS
from tests.urls.site import make_site, make_users

__all__ = ["post_office"]
pytestmark = pytest.mark.django_db


def speaking(language, user=None):
    client = Client(headers={"Accept-Language": language})
    if user:
        client.force_login(user)
    return client


def test_a_message_is_english_until_a_page_shows_it():
    with translation.override("it"):
        plural = capitalised(Place._meta.verbose_name_plural)
        message = say_counted("{count:,} graffito", "{count:,} graffiti", 2000) + ": " + plural
        message = pickle.loads(pickle.dumps(say("Discussion of {title}", title=message)))
        assert message == "Discussion of 2,000 graffiti: Places"
        assert translated(message) == "Discussione su 2\u202f000 graffiti: Luoghi"


def test_the_language_follows_the_browser_until_it_is_switched():
    for accepted, word in (("it-CH,de", "Cerca"), ("fr", "Search"), ("en-US,it;q=0.5", "Search")):
        assert f">{word}" in speaking(accepted).get("/").text
    client = speaking("it")
    response = client.get("/")
    assert "Accept-Language" in response["Vary"]
    assert not response.cookies
    assert "scritta da un modello" in response.text
    came_from = "http://testserver/?q=a"
    assert client.get("/language/en-gb/", headers={"Referer": came_from}).url == came_from
    assert '<html lang="en-gb">' in client.get("/").text
    for elsewhere in ("//example.org", "https://example.org", "/\\example.org", ""):
        assert client.get("/language/it/", headers={"Referer": elsewhere}).url == "/"
    assert client.get("/language/xx/").status_code == 404


def test_every_page_opens_in_italian_and_what_programs_read_is_the_same(settings):
    settings.CURATION_SUGGESTIONS = True
    users = make_users()
    objects, italian = make_site(users), speaking("it", users[ADMINISTRATOR])
    addresses = ["/places/1?format=jsonld&at=2999-01-01", "/api/places/?page_size=x"]
    addresses += ["/api/dates/?text=soon", "/admin/jobs/job/templates/overlay-places.csv"]
    for url in (url for url in URLS if url.post is None and ADMINISTRATOR in url.allowed):
        address = url.address.format(**objects)
        if not address.startswith(("/api/", "/language/")):
            (response := italian.get(address)).getvalue()
            assert response.status_code == url.but.get(ADMINISTRATOR, url.status), address
        elif url.allowed == ALL and "docs" not in address:
            addresses.append(address)
    english = speaking("en", users[ADMINISTRATOR])
    for address in addresses:
        bodies = (
            re.sub(rb'"timeStamp":"[^"]*"', b"", c.get(address).getvalue())
            for c in (italian, english)
        )
        assert len(set(bodies)) == 1, address


def test_a_report_is_shown_in_either_language_and_stored_in_english(admin_user):
    applied(new_place("1"))
    italian, english = speaking("it", admin_user), speaking("en", admin_user)
    job = upload(italian, sheet(update("404", title="A"), update("1", featureTypes="frot")))
    page = shown(italian, job)
    assert "Importazione di overlay.csv" in page
    assert "Non esiste: luogo &quot;404&quot;" in page
    assert "non è nel vocabolario «tipi di luogo». Intendevi" in page
    assert "Import of overlay.csv" in shown(english, job)
    other = upload(english, sheet(update("404", title="A"), update("1", featureTypes="frot")))
    assert load_report(job).as_json() == load_report(other).as_json()
    assert downloaded(italian, job, "rejected") == downloaded(english, other, "rejected")


def test_history_and_exports_are_the_same_whichever_language_made_them(admin_user):
    load_demo()
    outcomes = []
    for client in (speaking("it", admin_user), speaking("en", admin_user)):
        files = []
        for name in ("overlay-places", "lp-tsv", "lpeople", "vela"):
            meta = record_type(writable_formats()[name].kind).model._meta
            address = f"/admin/{meta.app_label}/{meta.model_name}/export/"
            client.post(address, {"format": name, "file_type": "tsv"})
            files.append(downloaded(client, Job.objects.latest("pk"), "export"))
        outcomes.append(files)
    assert outcomes[0] == outcomes[1]

    applied(new_place("1"))
    client, address = speaking("it", admin_user), "/admin/places/place/1/change/"
    typed = {"location-items": "new1", "location-new1-geometry": "POINT(12.5 41.9)"}
    client.post(
        address, form_data(client.get(address)) | typed | {"location-new1-status": "published"}
    )
    assert [d["title"] for (kind, key), d in documents().items() if key.startswith("1/")] == [
        "Location"
    ]
    first = Changeset.objects.filter(revisions__key="1").last().pk
    client.post("/admin/places/place/1/revert/", {"to": first})
    act(client, Job.objects.latest("pk"), "confirm")
    assert Changeset.objects.first().comment == f"Back to how changeset {first} left it."
    assert undo(Changeset.objects.first().pk).changeset


def test_a_form_holds_the_same_values_in_every_language(admin_user):
    load_demo()
    spans = [{"start": {"earliest": "-0330-03", "latest": "-0320"}}, {"start": {"latest": "0100"}}]
    applied(new_place("1", countries=["DE"], when={"timespans": spans}))
    clients = [speaking(language, admin_user) for language in ("it", "en")]
    some = {kind: key for kind, key in reversed(documents()) if "/" not in key}
    for record in (("place", "1"), ("person", "maimonides"), *some.items()):
        italian, english = (form_data(client.get(record_url(*record))) for client in clients)
        assert italian | {"csrfmiddlewaretoken": ""} == english | {"csrfmiddlewaretoken": ""}


def test_terms_dates_and_countries_are_in_italian():
    load_demo()
    applied(new_place("1", countries=["DE"], when={"timespans": [{"start": {"in": "-0330"}}]}))
    client = speaking("it")
    page = client.get("/places/1").text
    assert ("Germania" in page, "da 330 a.C." in page) == (True, True)
    material = stored("DEMO_01-0001", "graffito").document["support"]["material"]
    term = Term.objects.get(vocabulary="grf-support-materials", key=material)
    assert term.label != term.local_label
    for language, label in (("it", term.local_label), ("en", term.label)):
        assert f">{label}<" in speaking(language).get("/graffiti/DEMO_01-0001").text
    reading = client.get("/api/dates/", {"text": "c. 3 March 44 BC", "language": "it"}).json()
    assert reading["reading"] == "circa 3 marzo 44 a.C."


def test_mail_is_in_the_language_that_its_reader_uses(post_office):
    applied(new_place("1"))
    user = user_with("Editor")
    speaking("it", user).post("/admin/profile/", {"email": "e@example.org", "wants_mail": "on"})
    assert Profile.objects.get().language == "it"
    watch(user, record_type("place"), ["1"])
    edit(title="Roma")
    mail_digests()
    assert "ha modificato Roma" in post_office.delivered()[0]["Subject"]


@pytest.mark.parametrize(("language", "width"), [("en-gb", 1280), ("it", 360)])
def test_the_main_pages_pass_axe_and_fit_the_screen(page, log_in, settings, language, width):
    settings.CURATION_SUGGESTIONS = True
    load_demo()
    user, key = User.objects.create_superuser("admin"), "1000000004"
    proposal = propose(
        contributor := user_with("Contributor"), Change("place", key, {"title": "A"})
    )
    comment(of_record("place", key), None, contributor, "Is it so, @admin?")
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"/language/{'it' if language == 'en-gb' else 'en-gb'}/")
    follow(page, dict(settings.LANGUAGES)[language], "footer")

    def check(*paths):
        for path in paths:
            page.goto(path)
            expect(page.locator("html")).to_have_attribute("lang", language)
            assert serious_findings(page) == [], path
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path

    check("/", f"/places/{key}", f"/suggest/place/{key}", "/admin/login/", "/accounts/password/")
    log_in(page, user)
    check("/admin/", "/admin/inbox/", "/admin/profile/", f"/admin/threads/place/{key}/")
    check("/admin/places/place/", f"/admin/places/place/{key}/change/", proposal.get_absolute_url())
    check("/admin/jobs/job/upload/", "/admin/accounts/invitation/add/")
