from typing import Any

from django.core.management.base import BaseCommand

from curation.progress import progress_bar
from curation.publishing.republishing import republish_all


class Command(BaseCommand):
    help = "Render the published JSON and the search data of every record again."

    def handle(self, *args: Any, **options: Any) -> None:
        with progress_bar() as progress:
            republish_all(progress)
