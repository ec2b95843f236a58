"""A small site with something at every URL, and with secrets: drafts, and a proposal."""

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.contrib.auth.models import Group, User
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.faces.jobs.tokens import issue
from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.vocabularies.models import Term
from curation.services.accounts.invitations import give_link
from curation.services.accounts.models import Invitation
from curation.services.demo import demo_changes
from curation.services.discussion.commenting import comment, suggest
from curation.services.discussion.subjects import of_proposal, of_record
from curation.services.images.storing import store_image
from curation.services.images.tiling import Tiler
from curation.services.jobs.models import Token
from curation.services.jobs.tasks import enqueue
from curation.services.matching import index
from people.models import Person
from places.models import Place
from tests.curation.desk.acting import apply_as, propose
from tests.curation.desk.staff import user_with
from tests.curation.jobs.helpers import client_of, sheet, update, upload
from tests.guarantees.sampling import IMAGE
from tests.places.helpers import new_location, new_name, new_place
from tests.urls import expected
from tests.works.helpers import new_work
from works.fields import cite

SECRET = "Unveiledword"
SECRETS = (SECRET.lower(), "7070707", "77.7707")


def make_users():
    roles = (expected.CONTRIBUTOR, expected.EDITOR, expected.IMPORTER)
    return {
        **{role: user_with(role) for role in roles},
        expected.NO_ROLE: user_with(name="no-role"),
        expected.ADMINISTRATOR: User.objects.create_superuser("administrator"),
    }


def make_site(users):
    """Gives the objects that addresses name."""
    report = apply_as(None, *_published(), *_drafts(), *_photographs())
    assert not report.refused, report.errors
    proposal = propose(
        users[expected.CONTRIBUTOR],
        Change("place", "1", {"description": SECRET}),
        Change("person", "ann", {"description": SECRET}),
        new_place("70707070", title=SECRET),
        comment=SECRET,
    )
    index.catch_up()
    importer = users[expected.IMPORTER]
    job = upload(client_of(importer), sheet(update("1", title=SECRET), update("404", title="?")))
    enqueue(job.pk)
    issue(token := Token(name="Nightly", owner=importer))
    term = Term.objects.create(vocabulary_id="place-types", key="new", label="new", reviewed=False)
    for subject in (of_record("place", "1"), of_proposal(proposal)):
        comment(subject, None, users[expected.EDITOR], f"@contributor @administrator {SECRET}")
    suggest(of_record("place", "1"), SECRET, SECRET)
    invitation = Invitation(name="Colleague", inviter=users[expected.ADMINISTRATOR])
    secret = give_link(invitation).split("/")[-2]
    invitation.save()
    return {
        "invitation": invitation.pk,
        "secret": secret,
        "changeset": report.changeset,
        "proposal": proposal.pk,
        "job": job.pk,
        "file": job.files.first().pk,
        "token": token.pk,
        "term": term.pk,
        "user": users[expected.NO_ROLE].pk,
        "group": Group.objects.first().pk,
        "attempt": AccessAttempt.objects.create(failures_since_start=1).pk,
        "log": AccessLog.objects.create().pk,
        "failure": AccessFailureLog.objects.create().pk,
        "task": ProcrastinateJob.objects.first().pk,
    }


def _new(kind, key, **values):
    return Change(kind, key, values, expect=Expect.NEW)


def _published():
    yield new_place(
        "1",
        connections=[{"place": "7070707"}],
        parents=[{"place": "7070707"}],
        cites=[cite("atlas"), cite(SECRET.lower())],
    )
    yield from (new_work(), new_work("atlas2"))
    yield from (new_place("12"), new_name(), new_location())
    yield _new("person", "ann", title="Ann", birth_place="7070707")
    yield _new("person", "ann2", title="Anne")
    complete = next(
        change.values
        for change in demo_changes()
        if change.kind == "graffito" and change.values.get("status") != "draft"
    )
    shape, drafts = record_type("graffito").shape, {Place: "7070707", Person: SECRET.lower()}
    pointers = [(model, key) for _, model, key in shape.references(complete)]
    complete = shape.redirected(
        complete, {model: {k: drafts[model] for _, k in pointers} for model, _ in pointers}
    )
    yield from (_new("graffito", key, **complete) for key in ("G-1", "G-12"))


def _photographs():
    with Tiler() as tiler:
        for digest in (expected.PUBLIC_IMAGE, expected.DRAFT_IMAGE):
            store_image(IMAGE, "png", digest, tiler)
    public = {"image": expected.PUBLIC_IMAGE, "file_name": SECRET}
    for kind, key in (("place", "1"), ("person", "ann"), ("graffito", "G-1")):
        yield Change(kind, key, {"photographs": [public]})
    hidden = [{"image": expected.DRAFT_IMAGE, "caption": SECRET}, public | {"caption": SECRET}]
    yield Change("place", "7070707", {"photographs": hidden})


def _drafts():
    draft = {"title": SECRET, "status": "draft"}
    yield new_place("7070707", parents=[{"place": "12"}], connections=[{"place": "1"}], **draft)
    yield new_work(SECRET.lower(), **draft)
    yield new_name("7070707/published", title=SECRET, romanized=SECRET, cites=[cite("atlas")])
    yield new_location("7070707/published", at=(77.7707, 7))
    yield new_name("1/draft", romanized=SECRET, creators=[SECRET], **draft)
    yield new_location("1/draft", at=(77.7707, 7), **draft)
    yield _new("person", SECRET.lower(), birth_place="1", **draft)
    yield _new("graffito", f"{SECRET.upper()}-1", status="draft", text={"lines": SECRET})
