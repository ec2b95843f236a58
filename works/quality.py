"""What the data quality page looks for among works."""

from django.db.models import Q

from curation.ground.wording import say
from curation.services.quality.checks import Check

CHECKS = (
    Check(
        "work",
        "incomplete",
        say("With neither an author nor a date"),
        say(
            "Readers may not know what is meant. Complete them, or merge each into its full record."
        ),
        lambda: Q(author="", editor="", issued=""),
    ),
)
