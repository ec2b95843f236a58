"""Review and undo on other projects' files, in every format that has sources and memory."""

import pytest
from django.db import transaction

from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from tests.curation.desk.acting import documents, snapshots, undo
from tests.places.helpers import run_import

FILES = [
    "pleiades/2014",
    "linked-places/abingdon.lpif.json",
    "linked-places/lugares_20.jsonld",
    "linked-places/epirus_60.tsv",
    "people/scta-graphs.zip",
    "vela/original.csv",
    "vela/layout-2025.xlsx",
]


@pytest.mark.parametrize("name", FILES)
def test_a_file_comes_through_review_and_undo_as_it_would_directly(
    real_data, contributor, editor, name
):
    file = real_data / name
    with transaction.atomic():
        assert run_import(file, skip_invalid=True).counts["created"]
        direct = snapshots()
        transaction.set_rollback(True)

    run_import(file, author=contributor, skip_invalid=True)
    accepted = Acceptance(Proposal.objects.get(), editor).apply()
    assert snapshots() == direct
    assert run_import(file, skip_invalid=True).changeset is None

    loaded = documents()
    undo(accepted.changeset)
    assert {document["status"] for document in documents().values()} == {"withdrawn"}
    run_import(file, skip_invalid=True)
    assert documents() == loaded
