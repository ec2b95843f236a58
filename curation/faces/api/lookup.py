"""Finding one record for an anonymous reader."""

from django.http import Http404

from curation.ground.wording import named, say
from curation.records.documents.models import Status
from curation.services.publishing.models import Listing

MAX_MERGES = 50


class Gone(Exception):
    """The record was public, and has been withdrawn."""


class Moved(Exception):
    """The record was merged into another."""

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.key = key


def public_listing(kind: str, key: str) -> Listing:
    """Raises Http404 for a draft just as for an id that was never used."""
    listing = _find(kind, key)
    if listing is None or not listing.was_public or listing.status == Status.DRAFT:
        raise Http404(say("No published {kind} has this id.", kind=named(kind)))
    if listing.status == Status.PUBLISHED:
        return listing
    for _ in range(MAX_MERGES):
        listing = _find(kind, listing.merged_into)
        if listing is None:
            break
        if listing.status == Status.PUBLISHED:
            raise Moved(listing.key)
    raise Gone


def _find(kind: str, key: str) -> Listing | None:
    found = Listing.objects.filter(kind=kind, key=key).defer("boxes", "extent", "years")
    return next(iter(found), None)
