from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from curation.faces.management.reporting import ReportingCommand
from curation.records.history.undoing import refusal, undo_of
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply, plan
from curation.records.writing.conflict_answers import Answer, answered
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress


class Command(ReportingCommand):
    help = "Undo a changeset. Later edits are never overwritten, and what it created is withdrawn."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("changeset", type=int, metavar="CHANGESET", help="Its number.")
        parser.add_argument(
            "--keep-later-edits",
            action="store_true",
            help="Where a field was edited again since, leave it as it is and undo the rest.",
        )
        super().add_arguments(parser)

    def run(self, author: User | None, progress: Progress, options: dict[str, Any]) -> Report:
        changeset = Changeset.objects.filter(pk=options["changeset"]).first()
        submission = (
            undo_of(changeset, progress)
            if changeset
            else refusal(f"There is no changeset {options['changeset']}.")
        )
        intent = Intent(
            channel=Channel.UNDO,
            author=author,
            comment=options["message"],
            undoes=changeset,
            with_differences=options["dry_run"] and not options["json"],
            progress=progress,
        )
        run = plan if options["dry_run"] else apply
        report = run(submission, intent)
        if report.conflicts and options["keep_later_edits"]:
            kept = [Answer.to(conflict, conflict.current) for conflict in report.conflicts]
            report = run(answered(submission, kept), intent)
        return report
