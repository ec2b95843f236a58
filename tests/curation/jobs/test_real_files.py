"""Other projects' files, through the preview."""

import pytest

from curation.services.jobs.reports import PAGE_SIZE
from tests.curation.jobs.helpers import act, shown, upload


@pytest.mark.parametrize(
    "name",
    [
        "linked-places/abingdon.lpif.json",
        "linked-places/grece_9.ods",
        "linked-places/lugares_20.jsonld",
        "linked-places/topostext_07.jsonld",
        "people/scta-graphs.zip",
        "vela/original.xlsx",
    ],
)
def test_real_file_is_shown_and_then_applied_as_shown(admin_client, real_data, name):
    with (real_data / name).open("rb") as file:
        job = upload(admin_client, file, skip_invalid="on")
    created = job.summary["created"]
    pages = [shown(admin_client, job, page=n + 1) for n in range(-(-created // PAGE_SIZE))]
    assert "".join(pages).count('class="report-entry"') == created > 0
    job = act(admin_client, job, "confirm")
    assert (job.verdict, job.summary["created"]) == ("applied", created)
