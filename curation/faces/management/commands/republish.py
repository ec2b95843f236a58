from typing import Any

from django.core.management.base import BaseCommand

from curation.faces.management.progress_bar import progress_bar
from curation.services.publishing.republishing import republish_all


class Command(BaseCommand):
    help = "Render the published JSON and the search data of every record again."

    def handle(self, *args: Any, **options: Any) -> None:
        with progress_bar() as progress:
            republish_all(progress)
