"""What the data quality page looks for among places."""

from django.db.models import Count, Exists, OuterRef, Q
from django.db.models.expressions import RawSQL

from curation.ground.database import sql
from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.services.quality.checks import Check, listed
from places.doubts.rules import Reason, doubts
from places.doubts.sites import stored_sites
from places.models import Connection, Location, Name, Parthood, Place, Relation

_OWN_DRAFT = Q(place=OuterRef("pk"), status=Status.DRAFT)
_UNCITED = Q(cites=[], references=[])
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


def _doubted(suspects: Q, *reasons: Reason) -> Q:
    """The database picks the places that could break a rule, and the rules judge them."""
    keys = sql.fetch_column(Place.objects.filter(suspects).order_by().values("pk"))
    found = (doubts(stored_sites(batch), stored_sites) for batch in sql.batches(keys))
    doubted = {doubt.place for batch in found for doubt in batch if doubt.reason in reasons}
    return Q(pk__in=RawSQL("SELECT unnest(%s::text[])", [sql.text_array(doubted)]))


def _outside_country() -> Q:
    return _doubted(~Q(countries=[]), Reason.OUTSIDE_COUNTRY)


def _at_zero() -> Q:
    # Containment ignores order, so this also picks whatever else touches the equator or Greenwich.
    with_zero = Q(geometry__coordinates__contains=[0]) | Q(geometry__coordinates__contains=[[0]])
    locations = Location.objects.filter(with_zero | Q(geometry__type="GeometryCollection"))
    suspects = Q(pk__in=locations.values("place")) | Q(rough_longitude=0, rough_latitude=0)
    return _doubted(suspects, Reason.AT_ZERO)


def _far_off() -> Q:
    counted = Location.objects.order_by().values("place").annotate(number=Count("pk"))
    several = counted.filter(number__gt=1).values("place")
    parts = Parthood.objects.exclude(place=None).order_by().values("record")
    suspects = Q(pk__in=several.union(parts))
    return _doubted(suspects, Reason.FAR_FROM_LOCATIONS, Reason.FAR_FROM_PARENT)


def _uncited_names() -> Q:
    names = Name.objects.filter(_UNCITED, citations=[], evidence="", publisher="")
    return Q(pk__in=names.exclude(status=Status.WITHDRAWN).values("place"))


def _uncited_dates() -> Q:
    dated = Q(when__isnull=False) | ~Q(periods=[])
    found = dated & _UNCITED
    for model in (Name, Location):
        owned = model.objects.filter(dated, _UNCITED, citations=[])
        found |= Q(pk__in=owned.exclude(status=Status.WITHDRAWN).values("place"))
    return found


CHECKS = (
    Check(
        "place",
        "unlocated",
        say("Unlocated"),
        say("No map shows them. Add a location, or a rough position."),
        _unlocated,
    ),
    Check(
        "place",
        "undated",
        say("Undated"),
        say("No search by year finds them. Date the place, a name or a location."),
        _undated,
    ),
    Check(
        "place",
        "absent-connection",
        say("Connected to an absent place"),
        say(
            "The other end is only a link, or is withdrawn. Choose one of our places, or remove it."
        ),
        _connected_to_absent,
    ),
    Check(
        "place",
        "outside-country",
        say("Outside their country"),
        say(
            "A position lies in none of their countries. Look for swapped coordinates or a lost "
            "sign."
        ),
        _outside_country,
    ),
    Check(
        "place",
        "at-zero",
        say("At 0, 0"),
        say(
            "That is in the Atlantic, and mostly stands for an unknown position. Correct or remove "
            "it."
        ),
        _at_zero,
    ),
    Check(
        "place",
        "far-off",
        say("Far from their other locations or their parent"),
        say("One of the positions may be mistyped, or belong to a namesake."),
        _far_off,
    ),
    Check(
        "place",
        "uncited-name",
        say("With a name that cites nothing"),
        say("Readers cannot tell who used it. Cite a work on the name."),
        _uncited_names,
    ),
    Check(
        "place",
        "uncited-date",
        say("With a date that cites nothing"),
        say(
            "The place, a name or a location is dated on no authority. Cite a work beside the date."
        ),
        _uncited_dates,
    ),
)
