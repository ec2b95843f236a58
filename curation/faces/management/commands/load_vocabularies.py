from typing import Any

from django.core.management.base import BaseCommand

from curation.records.vocabularies.shipped import load_vocabularies


class Command(BaseCommand):
    help = "Bring the shipped vocabularies up to date, keeping what editors have changed."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        count = load_vocabularies()
        if options["verbosity"]:
            self.stdout.write(f"Vocabularies brought up to date: {count}.")
