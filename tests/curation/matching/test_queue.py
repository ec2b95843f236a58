import pytest
from django.contrib.auth.models import Permission, User
from django.core.management import call_command
from playwright.sync_api import expect
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.records.documents.changes import Change, Where
from curation.records.documents.record_types import record_type
from curation.records.models import Changeset
from curation.records.writing.apply import plan
from curation.services.matching import duplicate_warnings, duplicates, tasks
from curation.services.merging.merger import merge_records
from curation.services.merging.pairs import pair_of
from places.models import Link
from tests.curation.matching.records import INTENT, location, name, place, write

QUEUE = "/admin/matching/pair/"


def queued():
    duplicates.scan()
    return [(pair.first, pair.second) for pair in duplicates.open_pairs()]


def decide(client, decision, first="1", second="3"):
    form = {"kind": "place", "first": first, "second": second, "decision": decision}
    return client.post(f"{QUEUE}decide/", form, follow=True)


def test_only_a_near_namesake_is_queued(towns):
    assert queued() == [("1", "3")]


def test_a_pair_leaves_the_queue_when_an_edit_parts_them(towns):
    assert queued() == [("1", "3")]
    write(Change("location", "3/site", {"geometry": {"type": "Point", "coordinates": [20, 40]}}))
    assert queued() == []


def test_the_numbered_sites_of_one_gazetteer_are_not_duplicates(db):
    def tower(key):
        link = {"type": "exact_match", "uri": f"https://pleiades.stoa.org/places/{key}"}
        return place(key, "Tower in the valley", links=[link]), location(key, 24, 41)

    write(*tower("1"), *tower("2"))
    assert queued() == [("1", "2")]
    write(*tower("3"), *tower("4"))
    call_command("duplicates", "--rebuild")
    assert queued() == []


def test_different_is_remembered_through_a_rebuild_until_it_is_taken_back(towns, admin_client):
    decide(admin_client, "different")
    call_command("duplicates", "--rebuild")
    assert queued() == []
    assert "Marked different by admin" in admin_client.get(QUEUE, {"show": "different"}).text
    decide(admin_client, "reopen")
    assert queued() == [("1", "3")]


def merge_a_copy_over(key):
    """Place 9, a twin of Abingdon, survives the record of this key. Gives the changeset."""
    write(place("9", "Abingdon"), name("9", "Æbbandun"), location("9", -1.28, 51.67))
    assert ("3", "9") in queued()
    places, keys = record_type("place"), [key, "9"]
    state = pair_of(places, keys, "9").state
    return merge_records(places, keys, keep="9", state=state, answers={}, editor=None).changeset


def marked_different(client):
    context = client.get(QUEUE, {"show": "different"}).context
    assert context["page"].paginator.count == len(context["cases"])
    return [(case.pair.first, case.pair.second) for case in context["cases"]]


def test_different_passes_to_the_survivor_of_a_merge_until_that_is_undone(towns, admin_client):
    decide(admin_client, "different")
    merge = merge_a_copy_over("1")
    assert (queued(), marked_different(admin_client)) == ([], [("3", "9")])
    call_command("undo", merge)
    assert set(queued()) == {("1", "9"), ("3", "9")}
    assert marked_different(admin_client) == [("1", "3")]


def test_a_verdict_can_be_taken_back_from_the_survivor(towns, admin_client):
    decide(admin_client, "different")
    merge_a_copy_over("1")
    decide(admin_client, "reopen", "3", "9")
    assert (queued(), marked_different(admin_client)) == ([("3", "9")], [])


@pytest.mark.parametrize("merged_into", ["", "1"])
def test_a_verdict_on_a_record_that_is_gone_is_not_counted(towns, admin_client, merged_into):
    decide(admin_client, "different")
    write(Change("place", "3", {"status": "withdrawn", "merged_into": merged_into}))
    assert marked_different(admin_client) == []


def test_linking_is_one_changeset_and_takes_the_pair_off_the_queue(towns, admin_client, settings):
    assert "are linked as a match" in decide(admin_client, "link").text
    ours = Link.objects.filter(uri__startswith=settings.CURATION_BASE_URL)
    assert {(link.record_id, link.uri[-1]) for link in ours} == {("1", "3"), ("3", "1")}
    assert Changeset.objects.latest("pk").updated == 2
    assert queued() == []


def test_a_published_record_is_not_linked_to_a_draft(towns, admin_client):
    write(Change("place", "3", {"status": "draft"}))
    decide(admin_client, "link")
    assert not Link.objects.filter(record="1").exists()
    assert queued() == []


def test_the_queue_leads_to_the_merge_page_for_the_pair(towns, admin_client):
    [case] = admin_client.get(QUEUE).context["cases"]
    merge_page = admin_client.get(case.merge_url)
    assert merge_page.status_code == 200
    assert "Abbendon" in merge_page.text


def test_a_decision_on_a_withdrawn_record_is_declined(towns, admin_client):
    write(Change("place", "3", {"status": "withdrawn"}))
    assert "has since been merged or withdrawn" in decide(admin_client, "link").text


def test_seeing_and_deciding_follow_the_permissions_on_the_records(towns, client):
    user = User.objects.create_user("reader", is_staff=True)
    client.force_login(user)
    assert client.get(QUEUE).status_code == 403
    assert client.get(f"{QUEUE}similar/place/", {"title": "Abingdon"}).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="view_place"))
    shown = client.get(QUEUE).text
    assert "Abbendon" in shown
    assert "Link as a match" not in shown
    assert decide(client, "different").status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="change_place"))
    shown = client.get(QUEUE).text
    assert "Link as a match" in shown
    assert "Merge…" not in shown


def test_a_long_scan_is_left_to_the_worker(towns, admin_client, monkeypatch):
    monkeypatch.setattr(duplicates, "_QUICK_SCAN", 2)
    for _ in range(2):
        assert "About 5 changed records" in admin_client.get(QUEUE).text
    assert ProcrastinateJob.objects.filter(task_name="matching.scan").count() == 1
    tasks.scan()
    assert "Abbendon" in admin_client.get(QUEUE).text


def test_a_preview_warns_of_a_duplicate_found_through_its_other_name(towns):
    change = place("9", "Al-Sham")
    change.where = Where("new.csv", 2)
    [warning] = plan([change, name("9", "דמשק"), place("10", "Ely")], INTENT).warnings
    assert (warning.file, warning.row) == ("new.csv", 2)
    assert warning.message.startswith('This may be a duplicate of place "5", "Damascus".')


def test_a_preview_says_where_it_stopped_checking(towns, monkeypatch):
    monkeypatch.setattr(duplicate_warnings, "MOST_CHECKED", 1)
    [warning] = plan([place("9", "Ely"), place("10", "Damascus")], INTENT).warnings
    assert "were not checked for duplicates" in warning.message


@pytest.mark.django_db(transaction=True)
def test_an_editor_is_warned_while_typing_and_then_clears_the_queue(
    page, log_in, admin_user, towns
):
    log_in(page, admin_user)
    page.goto("/admin/places/place/add/")
    page.fill("#id_title", "Дамаскус")
    expect(page.locator("#similar-records").get_by_role("link")).to_have_text("Damascus")
    page.fill("#id_title", "")
    expect(page.locator("#similar-records")).to_be_hidden()

    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(QUEUE)
    pair = page.locator(".duplicate")
    expect(pair).to_contain_text("They are 362 m apart")
    expect(pair.locator(".map .marker-2.leaflet-interactive")).to_be_visible()
    pair.get_by_role("button", name="Different").click()
    expect(page.get_by_text("There is nothing in this list.")).to_be_visible()
