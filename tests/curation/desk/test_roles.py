import pytest
from django.contrib.auth.models import Group, Permission, User
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_types
from curation.records.models import Channel
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from curation.services.desk.roles import roles, ship_roles
from tests.curation.desk.acting import apply_as, documents, propose, undo
from tests.curation.desk.staff import user_with
from tests.places.helpers import applied, new_place, stored

pytestmark = pytest.mark.django_db

RETITLE = Change("place", "1", {"title": "Rome"})
WITHDRAW = Change("place", "1", {"status": "withdrawn"})
MERGE = Change("place", "1", {"status": "withdrawn", "merged_into": "2"}, literal=True)


def user_allowed(*codenames):
    user = User.objects.create_user("own-rights", is_staff=True)
    user.user_permissions.set(Permission.objects.filter(codename__in=codenames))
    return user


@pytest.mark.parametrize("role", roles())
def test_each_role_ships_with_every_permission_that_it_names(role):
    assert user_with(role).get_all_permissions() == roles()[role]


def test_the_roles_cover_every_type_of_record(editor, contributor):
    for meta in (found.model._meta for found in record_types()):
        change, view = (f"{meta.app_label}.{a}_{meta.model_name}" for a in ("change", "view"))
        assert editor.has_perm(change)
        assert contributor.has_perm(view) and not contributor.has_perm(change)


def test_an_upgrade_keeps_what_the_administrator_added_to_a_role():
    group = Group.objects.get(name="Contributor")
    group.permissions.add(Permission.objects.get(codename="add_term"))
    ship_roles()
    assert group.permissions.filter(codename="add_term").exists()


@pytest.mark.parametrize(
    ("change", "channel", "outcomes"),
    [
        (RETITLE, Channel.FORM, ["proposed", "applied", "refused"]),
        (RETITLE, Channel.BULK_EDIT, ["proposed", "applied", "refused"]),
        (RETITLE, Channel.REVERT, ["proposed", "applied", "refused"]),
        (RETITLE, Channel.IMPORT, ["proposed", "applied", "applied"]),
        (RETITLE, Channel.AGGREGATION, ["proposed", "applied", "applied"]),
        (WITHDRAW, Channel.FORM, ["proposed", "applied", "refused"]),
        (WITHDRAW, Channel.IMPORT, ["proposed", "applied", "refused"]),
        (MERGE, Channel.MERGE, ["refused", "applied", "refused"]),
        (MERGE, Channel.IMPORT, ["refused", "applied", "refused"]),
        (RETITLE, Channel.UNDO, ["refused", "applied", "refused"]),
    ],
)
def test_the_write_path_holds_each_role_to_its_rights(change, channel, outcomes):
    applied(new_place("1"), new_place("2"))
    for role, outcome in zip(("Contributor", "Editor", "Importer"), outcomes, strict=True):
        before = documents()
        report = apply_as(SimpleLazyObject(lambda r=role: user_with(r)), change, channel=channel)
        assert (role, report.status) == (role, outcome)
        assert (documents() != before) == (outcome == "applied")
        if report.changeset:
            undo(report.changeset)


def test_a_user_with_no_role_or_no_longer_active_can_write_nothing(editor):
    editor.is_active = False
    for user in (user_allowed(), editor):
        assert "may not add places" in apply_as(user, new_place()).errors[0].message
    assert documents() == {} and not Proposal.objects.exists()


def test_whoever_may_not_publish_creates_drafts(importer):
    report = apply_as(importer, new_place(status="published"), channel=Channel.IMPORT)
    assert stored().document["status"] == "draft"
    assert "drafts" in report.warnings[0].message


def test_the_right_to_propose_does_not_let_a_writer_publish():
    applied(new_place(status="draft"))
    user = user_allowed("change_place", "add_proposal")
    report = apply_as(user, Change("place", "1", {"status": "published"}))
    assert "may not publish" in report.errors[0].message


def test_one_proposes_only_records_that_one_may_see():
    assert apply_as(user_allowed("add_proposal", "view_person"), new_place()).refused


def test_a_contributor_cannot_accept_a_proposal(contributor):
    proposal = propose(contributor, new_place())
    assert "may not review" in Acceptance(proposal, contributor).apply().errors[0].message
    assert Proposal.objects.get().is_waiting


def test_a_user_who_is_given_a_role_can_log_in(admin_client):
    password = "a long and unusual phrase"
    role = Group.objects.get(name="Contributor")
    form = {"username": "new", "password1": password, "password2": password, "groups": role.pk}
    admin_client.post(reverse("admin:auth_user_add"), form)
    user = User.objects.get(username="new")
    assert user.is_staff and list(user.groups.all()) == [role]
