"""What the data quality page looks for among people."""

from collections import defaultdict

from django.db.models import Q

from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.services.matching.links import identity
from curation.services.quality.checks import Check, listed
from people.models import Event, Name, Person, Relationship


def _sharing_same_as() -> Q:
    people = Person.objects.exclude(status=Status.WITHDRAWN).exclude(same_as=[], uri="")
    claimants: dict[str, set[str]] = defaultdict(set)
    for key, uri, links in people.values_list("pk", "uri", "same_as"):
        for link in filter(None, [uri, *links]):
            claimants[identity(link)].add(key)
    return Q(pk__in={key for keys in claimants.values() if len(keys) > 1 for key in keys})


def _tied_to_withdrawn() -> Q:
    gone = Status.WITHDRAWN
    return (
        Q(birth_place__status=gone)
        | Q(death_place__status=gone)
        | Q(pk__in=Event.objects.filter(place__status=gone).values("record"))
        | Q(pk__in=Relationship.objects.filter(person__status=gone).values("record"))
    )


def _uncited_dates() -> Q:
    events = Event.objects.filter(cites=[], source="").exclude(date="")
    return (Q(cites=[]) & ~Q(birth="", death="", active="")) | Q(pk__in=events.values("record"))


CHECKS = (
    Check(
        "person",
        "shared-same-as",
        say("Sharing a sameAs"),
        say("Two records claim one outside person. Merge them, or remove the wrong link."),
        _sharing_same_as,
    ),
    Check(
        "person",
        "undated",
        say("Undated"),
        say("No search by year finds them. Give a birth, a death or years of activity."),
        lambda: listed("person", Q(years__isnull=True)),
    ),
    Check(
        "person",
        "unlinked-place",
        say("Naming a place that is not linked"),
        say(
            "The place of birth or death is only text. Choose one of our places, to put them on "
            "the map."
        ),
        lambda: (
            (Q(birth_place=None) & ~Q(birth_place_name=""))
            | (Q(death_place=None) & ~Q(death_place_name=""))
        ),
    ),
    Check(
        "person",
        "withdrawn-tie",
        say("Tied to a withdrawn record"),
        say("Readers no longer see that place or person. Choose another, or remove the tie."),
        _tied_to_withdrawn,
    ),
    Check(
        "person",
        "uncited-name",
        say("With a name that cites nothing"),
        say("Readers cannot tell who used it. Cite a work on the name."),
        lambda: Q(pk__in=Name.objects.filter(cites=[], source="").values("record")),
    ),
    Check(
        "person",
        "uncited-date",
        say("With a date that cites nothing"),
        say("Their life, or an event in it, is dated on no authority. Cite a work for it."),
        _uncited_dates,
    ),
)
