"""What the data quality page looks for among graffiti."""

from django.db.models import F, Q
from django.db.models.lookups import GreaterThan

from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.services.publishing.queries import with_facet
from curation.services.quality.checks import Check, listed
from graffiti.linked.members import WITHHOLDING_FLAGS

CHECKS = (
    Check(
        "graffito",
        "restricted",
        say("Published, though flagged as restricted"),
        say("Cadmus' flag 8, or a flag that we do not know. Make it a draft, or clear the flag."),
        lambda: Q(GreaterThan(F("flags").bitand(WITHHOLDING_FLAGS), 0), status=Status.PUBLISHED),
    ),
    Check(
        "graffito",
        "incomplete",
        say("Not ready to publish"),
        say("Each one's page lists what it still needs."),
        lambda: listed("graffito", with_facet("completeness", ["incomplete"])),
    ),
    Check(
        "graffito",
        "flagged",
        say("With a flagged fragment"),
        say("The words that it annotated are gone from the text. Place it again, or remove it."),
        lambda: listed("graffito", with_facet("completeness", ["flagged"])),
    ),
)
