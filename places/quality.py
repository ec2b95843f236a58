"""What the data quality page looks for among places."""

from django.db.models import Exists, OuterRef, Q

from curation.records.documents.models import Status
from curation.services.quality.checks import Check, listed
from places.models import Connection, Location, Name, Parthood, Relation

_OWN_DRAFT = Q(place=OuterRef("pk"), status=Status.DRAFT)
_TO_WITHDRAWN = Q(place__status=Status.WITHDRAWN)


def _unlocated() -> Q:
    # The listing knows only what is published, and a draft is work already done.
    drafted = Location.objects.filter(_OWN_DRAFT, geometry__isnull=False)
    return listed("place", Q(longitude=None)) & ~Q(Exists(drafted))


def _undated() -> Q:
    found = listed("place", Q(years__isnull=True))
    for model in (Name, Location):
        drafted = model.objects.filter(_OWN_DRAFT, Q(when__isnull=False) | ~Q(periods=[]))
        found &= ~Q(Exists(drafted))
    return found


def _connected_to_absent() -> Q:
    connections = Connection.objects.filter(Q(place=None) | _TO_WITHDRAWN)
    others = (model.objects.filter(_TO_WITHDRAWN) for model in (Parthood, Relation))
    first, *rest = (rows.order_by().values("record") for rows in (connections, *others))
    return Q(pk__in=first.union(*rest))


CHECKS = (
    Check(
        "place",
        "unlocated",
        "Unlocated",
        "No map shows them. Add a location, or a rough position.",
        _unlocated,
    ),
    Check(
        "place",
        "undated",
        "Undated",
        "No search by year finds them. Date the place, a name or a location.",
        _undated,
    ),
    Check(
        "place",
        "absent-connection",
        "Connected to an absent place",
        "The other end is only a link, or is withdrawn. Choose one of our places, or remove it.",
        _connected_to_absent,
    ),
)
