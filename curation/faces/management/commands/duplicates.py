from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from curation.services.matching import duplicates, index
from curation.services.matching.review import side_by_side


class Command(BaseCommand):
    help = "Look for duplicates among the records that changed, and list the likeliest."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--rebuild", action="store_true", help="Index and scan every record.")
        parser.add_argument("--show", type=int, default=20, metavar="N", help="Pairs to list.")

    def handle(self, *args: Any, rebuild: bool, show: int, **options: Any) -> None:
        if rebuild:
            index.forget()
        scanned = duplicates.scan()
        pairs = duplicates.open_pairs()
        for case in side_by_side(pairs[: max(show, 0)]):
            records = " | ".join(
                f"{side.profile.title} ({side.profile.key})" for side in case.sides
            )
            flag = "  likely a wrong link" if case.comparison.likely_wrong_link else ""
            self.stdout.write(
                f"{case.comparison.score:5.1f}  {case.matchable.name}  {records}{flag}"
            )
        self.stdout.write(f"Records scanned: {scanned:,}. Pairs to review: {pairs.count():,}.")
