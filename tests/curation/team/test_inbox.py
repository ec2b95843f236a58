import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.services.accounts.models import Letter, Profile
from curation.services.desk.reviewing import Acceptance, decline, retract
from curation.services.inbox.digests import mail_digests
from curation.services.inbox.notices import headline, notices_of
from curation.services.inbox.watching import watch
from tests.curation.desk.acting import apply_as, propose
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import client_of
from tests.curation.merging.helpers import try_merge
from tests.curation.processes import finish, start, wait_until
from tests.places.helpers import applied, edit, new_name, new_place, stored

pytestmark = pytest.mark.django_db
PLACE = record_type("place")


def unread(user):
    user = User.objects.get(pk=user.pk)
    return [headline(notice) for notice in notices_of(user).filter(is_read=False).order_by("pk")]


@pytest.fixture(autouse=True)
def _places(db):
    applied(*(new_place(str(number)) for number in range(1, 61)))


def test_a_changeset_is_one_notice_however_large(editor, contributor):
    form = {"action": "watch", "_selected_action": "1", "select_across": 1, "index": 0}
    client_of(contributor).post("/admin/places/place/", form)
    watch(editor, PLACE, ["1"])
    apply_as(editor, *(Change("place", str(n), {"description": "a"}) for n in range(1, 61)))
    assert unread(contributor) == ["editor changed Place 1 and 59 more, which you watch"]
    assert unread(editor) == []


def test_watching_covers_names_follows_a_merge_and_can_stop(contributor, editor):
    client = client_of(contributor)
    client.post("/admin/watch/place/1/")
    edit("2", description="Not watched")
    applied(new_name("1/roma"))
    assert unread(contributor) == ["A command changed Place 1, which you watch"]
    assert client.get("/admin/places/place/?watched=yes").context["cl"].result_count == 1
    try_merge("1", "2", editor=editor)
    edit("2", description="Watched now")
    assert len(unread(contributor)) == 3
    client.post("/admin/watch/place/2/", {"stop": ""})
    edit("2", description="No longer")
    assert len(unread(contributor)) == 3


def test_reviewers_hear_of_a_proposal_until_it_is_settled(contributor, editor, importer):
    other = user_with("Editor", name="other")
    first, second, third = (
        propose(contributor, Change("place", k, {"tags": ["a"]})) for k in "123"
    )
    assert unread(other)[0] == "contributor proposes changes to Place 1"
    Acceptance(first, editor).apply()
    decline(second, editor, "No")
    retract(third, contributor)
    assert unread(other) == unread(importer) == []
    assert unread(contributor) == [
        "editor accepted your proposal for Place 1",
        "editor declined your proposal for Place 2",
    ]
    client_of(contributor).get(first.get_absolute_url())
    assert len(unread(contributor)) == 1


def test_one_who_loses_their_role_sees_no_old_notice(contributor):
    watch(contributor, PLACE, ["1"])
    edit(title="Secret")
    contributor.groups.clear()
    assert "Secret" not in client_of(contributor).get("/admin/inbox/").text


def test_marking_all_as_read_spares_what_came_later(contributor):
    watch(contributor, PLACE, ["1", "2"])
    edit("1", description="a")
    latest = contributor.notices.get().pk
    edit("2", description="a")
    client_of(contributor).post("/admin/inbox/", {"latest": latest})
    assert unread(contributor) == ["A command changed Place 2, which you watch"]


def test_a_proposal_takes_as_many_queries_however_many_review(contributor, editor):
    def queries(key):
        with CaptureQueriesContext(connection) as made:
            propose(contributor, Change("place", key, {"tags": ["a"]}))
        return len(made)

    few = min(queries("1"), queries("2"))
    for number in range(10):
        user_with("Editor", name=f"editor{number}")
    assert queries("3") == few


def test_a_mail_server_that_is_down_loses_nothing_and_blocks_no_edit(
    post_office, contributor, editor
):
    User.objects.update(email="staff@example.org")
    Profile.objects.create(user=editor, wants_mail=False)
    for user in (contributor, editor):
        watch(user, PLACE, ["1"])
    post_office.stop()
    edit(title="One\nBcc: else@example.org")
    mail_digests()
    assert (post_office.delivered(), stored().version, Letter.objects.count()) == ([], 2, 1)

    post_office.start()
    post_office.refusals["staff@example.org"] = "451 Try later"
    assert post_office.delivered() == []
    post_office.refusals.clear()
    mail_digests()
    [letter] = post_office.delivered()
    assert ("changed One" in letter["Subject"], letter["Bcc"]) == (True, None)
    assert "/admin/history/changeset/" in letter.get_content()
    assert not Letter.objects.exists()


def test_it_is_the_worker_that_sends(post_office, curation_env, contributor, client):
    contributor.email = "staff@example.org"
    contributor.set_password("any")
    contributor.save()
    client.post("/accounts/password/", {"email": contributor.email})
    assert (post_office.letters, Letter.objects.count()) == ([], 1)
    url = f"smtp://127.0.0.1:{post_office.port}?from=site@example.org"
    worker = start(curation_env | {"CURATION_MAIL_URL": url}, "worker")
    try:
        assert wait_until(lambda: post_office.letters)[0]["From"] == "site@example.org"
    finally:
        worker.terminate()
        finish(worker)
