"""What the data quality page looks for among graffiti."""

from curation.services.publishing.queries import with_facet
from curation.services.quality.checks import Check, listed

CHECKS = (
    Check(
        "graffito",
        "incomplete",
        "Not ready to publish",
        "Each one's page lists what it still needs.",
        lambda: listed("graffito", with_facet("completeness", ["incomplete"])),
    ),
    Check(
        "graffito",
        "flagged",
        "With a flagged fragment",
        "The words that it annotated are gone from the text. Place it again, or remove it.",
        lambda: listed("graffito", with_facet("completeness", ["flagged"])),
    ),
)
