"""Aggregating from the admin: a job, so that it has a preview, progress and a stored report."""

from pathlib import Path
from typing import Any

from django import forms

from curation.faces.jobs.forms import FilesField, TextField, WhyForm
from curation.ground.text import quoted
from curation.ground.validators import is_web_address
from curation.ground.wording import say
from curation.records.models import Channel
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.files import safe_name, uploads_on_disk
from curation.services.jobs.lifecycle import start
from curation.services.jobs.models import Job
from people.aggregation.feeds import describe_feeds
from people.forms import LinesField

NO_CONTACT = say(
    "Requests to other sites name nobody to contact, and Wikimedia may refuse such requests. The "
    "site's operator should set CURATION_AGGREGATION_CONTACT to an e-mail address."
)
_MOST_BYTES_IN_A_REQUEST = 2 * 2**20


class AggregationForm(WhyForm):
    linked = forms.BooleanField(
        required=False,
        label=say("Read each person's own links"),
        help_text=say("Their outside id, what they are the same as, and their close matches."),
    )
    file = FilesField(
        label=say("Files"),
        required=False,
        allow_empty_file=True,
        help_text=say("SCTA graphs, Wikidata entities or DBpedia resources, as JSON or in a zip."),
    )
    urls = LinesField(label=say("Addresses"), required=False, help_text=say("One on each line."))
    source = TextField(
        required=False,
        max_length=100,
        help_text=say("Whom to credit for the names. Left empty, it is the address of each feed."),
    )

    field_order = ("linked", "file", "urls", "source", "why")

    def clean_file(self) -> list[Any]:
        return [file for file in self.cleaned_data["file"] if file]

    def clean_urls(self) -> list[str]:
        for url in self.cleaned_data["urls"]:
            if not is_web_address(url):
                raise forms.ValidationError(say("{url} is not a web address.", url=quoted(url)))
        return list(self.cleaned_data["urls"])

    def clean(self) -> None:
        if not self.errors and not any(map(self.cleaned_data.get, ("linked", "file", "urls"))):
            self.add_error(
                "file", say("Choose a file, give an address, or read people's own links.")
            )


def start_aggregation(owner: Any, form: AggregationForm, people: list[str] | None) -> Job:
    given = form.cleaned_data
    feeds = [*(Path(safe_name(file.name)) for file in given["file"]), *given["urls"]]
    title = say(
        "Aggregation of {describe_feeds}", describe_feeds=describe_feeds(feeds, given["linked"])
    )
    parameters = {name: given[name] for name in ("urls", "linked", "source")} | {"people": people}
    return start(
        AggregationKind.name, owner, title, parameters, files=given["file"], comment=given["why"]
    )


class AggregationKind(ChangeKind):
    name = "aggregation"
    label = say("Aggregation")

    def is_small(self, job: Job) -> bool:
        """No request waits for another site."""
        is_local = not (job.parameters["urls"] or job.parameters["linked"])
        return is_local and sum(file.size for file in job.files.all()) <= _MOST_BYTES_IN_A_REQUEST

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        # Every command loads this module, and the HTTP client is slow to import.
        from people.aggregation.aggregator import aggregate

        given = job.parameters
        with uploads_on_disk(job) as paths:
            submission = aggregate(
                [*paths, *given["urls"]],
                linked=given["linked"],
                people=given["people"],
                source=given["source"],
                progress=progress,
            )
        return submission, Intent(channel=Channel.AGGREGATION, author=job.owner, comment=job.title)
