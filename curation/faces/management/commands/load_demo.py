from typing import Any

from django.core.management.base import BaseCommand, CommandError

from curation.services.demo import load_demo


class Command(BaseCommand):
    help = "Load the demo records, if the database is empty."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        report = load_demo(photographs=True)
        if report and report.refused:
            raise CommandError(f"The demo was refused: {'; '.join(map(str, report.errors))}")
        if report and options["verbosity"]:
            self.stdout.write(f"Loaded {report.counts['created']} demo records.")
