import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from curation.records.documents.changes import Change
from curation.services.discussion.models import Comment, Thread
from tests.curation.desk.acting import propose
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import client_of
from tests.curation.merging.helpers import try_merge
from tests.curation.team.test_inbox import unread
from tests.places.helpers import applied, new_place

pytestmark = pytest.mark.django_db
SUGGEST = "/suggest/place/1"


def write(user, text, subject="place/1", action="comment", **form):
    form |= {"text": text, "action": action}
    return client_of(user).post(f"/admin/threads/{subject}/", form)


def with_open_threads(user, listed="places/place"):
    found = client_of(user).get(f"/admin/{listed}/?threads=open").context["cl"].result_list
    return [one.pk for one in found]


@pytest.fixture(autouse=True)
def _places(db):
    applied(new_place("1"), new_place("2"), new_place("3", status="draft"))


def test_a_thread_tells_those_mentioned_and_those_in_it_and_is_resolved(
    editor, contributor, importer
):
    write(contributor, "Is this right, @Editor? Not mail@importer or @nobody.")
    thread = Thread.objects.get().pk
    assert (unread(editor), unread(importer)) == (["contributor mentioned you on Place 1"], [])
    assert with_open_threads(editor) == ["1"]
    write(editor, "It is.", action="resolve", thread=thread)
    assert unread(contributor) == ["editor replied on Place 1"]
    assert with_open_threads(editor) == []
    write(contributor, "On second thoughts", thread=thread)
    assert with_open_threads(editor) == ["1"]
    client_of(editor).get("/admin/threads/place/1/")
    assert unread(editor) == []


def test_a_thread_on_a_proposal_is_for_its_author_and_the_reviewers(editor, contributor):
    proposal = propose(contributor, Change("place", "1", {"title": "Roma"}))
    other, subject = user_with("Contributor", name="other"), f"proposal/{proposal.pk}"
    write(editor, "Your source, @other?", subject)
    assert (unread(contributor), unread(other)) == (["editor opened a thread on Roma"], [])
    assert with_open_threads(editor, "desk/proposal") == [proposal.pk]
    assert "Your source" in client_of(contributor).get(proposal.get_absolute_url()).text
    assert "Your source" not in client_of(other).get("/admin/discussion/thread/").text
    assert write(other, "Mine", subject).status_code == 404
    assert write(other, "Mine", thread=Thread.objects.get().pk).status_code == 200
    assert Comment.objects.count() == 1


def test_threads_go_with_a_record_that_is_merged_away(editor):
    write(editor, "About the first")
    try_merge("1", "2", editor=editor)
    assert "About the first" in client_of(editor).get("/admin/threads/place/1/", follow=True).text
    assert with_open_threads(editor) == ["2"]


def test_a_comment_that_is_too_long_comes_back_whole(editor):
    page = write(editor, "word " * 2001).text
    assert "at most 10000 characters" in page
    assert ("word " * 2001 in page, Thread.objects.count()) == (True, 0)


def test_the_page_takes_as_many_queries_however_much_is_said(editor, contributor):
    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get("/admin/threads/place/1/")
        return len(made)

    client = client_of(editor)
    write(editor, "First")
    few = queries()
    for number in range(5):
        write(user_with("Editor", name=f"e{number}"), "More, @contributor")
    assert queries() == few


def test_readers_cannot_suggest_unless_the_site_says_so(client):
    assert "Suggest a correction" not in client.get("/places/1").text
    assert client.post(SUGGEST, {"text": "Wrong"}).status_code == 404


class TestSuggestions:
    @pytest.fixture(autouse=True)
    def _on(self, settings):
        settings.CURATION_SUGGESTIONS = True

    def test_one_becomes_a_thread_that_mentions_nobody(self, client, editor, contributor):
        assert SUGGEST in client.get("/places/1").text
        form = {"text": "Misspelt, @contributor", "reader": "A passer-by"}
        assert "Thank you" in client.post(SUGGEST, form, follow=True).text
        assert unread(editor) == ["A reader suggests a correction to Place 1"]
        assert unread(contributor) == []
        assert "A passer-by" in client_of(editor).get("/admin/threads/place/1/").text
        assert "Misspelt" not in client.get("/places/1").text

    @pytest.mark.parametrize(
        ("address", "form", "status"),
        [
            ("/suggest/place/3", {"text": "A draft"}, 404),
            ("/suggest/proposal/1", {"text": "Not a record"}, 404),
            (SUGGEST, {"text": "a" * 2001}, 200),
            (SUGGEST, {"text": "a" * 40_000}, 413),
            (SUGGEST, {"text": "Buy", "homepage": "https://example.org"}, 302),
        ],
    )
    def test_some_are_not_taken(self, client, address, form, status):
        assert client.post(address, form).status_code == status
        assert not Thread.objects.exists()

    def test_one_from_another_site_is_refused(self):
        assert Client(enforce_csrf_checks=True).post(SUGGEST, {"text": "a"}).status_code == 403

    def test_they_are_limited_by_address_and_for_the_site(self, client, settings):
        settings.CURATION_MAX_SUGGESTIONS_PER_DAY = 6
        sent = (
            client.post(SUGGEST, {"text": "Keep me"}, REMOTE_ADDR=f"127.0.0.{number}")
            for number in (1, 1, 1, 1, 1, 1, 2, 3)
        )
        answers = list(sent)
        assert [answer.status_code for answer in answers] == [302] * 5 + [429, 302, 429]
        assert "Keep me" in answers[-1].text
