"""The promise on whole histories. `histories.py` has the machine and its model."""

import os

import hypothesis
import pytest
from hypothesis.stateful import run_state_machine_as_test

from curation.records.writing import batch_planning
from curation.services.publishing.publishers import Viewpoint
from tests.curation.desk.staff import user_with
from tests.guarantees import histories
from tests.guarantees.depth import THOROUGH
from tests.guarantees.histories import Site
from tests.guarantees.history_model import steps

pytestmark = pytest.mark.django_db(transaction=True)
STEPS = 20_000 if THOROUGH else 150


@pytest.fixture
def run_histories(settings):
    settings.CURATION_MAX_REQUESTS_PER_MINUTE = 0
    users = user_with("Contributor"), user_with("Editor")
    quick = hypothesis.settings(
        max_examples=9 if THOROUGH else 2,  # The first is always the simplest history.
        stateful_step_count=80,
        phases=[hypothesis.Phase.generate],
        report_multiple_bugs=False,
    )

    def run(count):
        steps.clear()
        seed = int(os.environ.get("CURATION_SEED", 0))
        while steps.total() < count:
            machine = hypothesis.seed(seed := seed + 1)(lambda: Site(*users))
            try:
                run_state_machine_as_test(machine, settings=quick)
            except AssertionError as error:
                error.add_note(
                    f"After {steps.total():,} steps. CURATION_SEED={seed - 1} repeats it."
                )
                raise

    return run


def test_no_history_loses_an_edit_misleads_a_harvester_or_reveals_a_draft(run_histories):
    run_histories(STEPS)
    print(
        f"\n{steps.total():,} steps:", *(f"{' '.join(k)} {n:,};" for k, n in sorted(steps.items()))
    )
    assert {"edit", "import", "merge", "undo"} <= {name for name, end in steps if end == "stored"}


def test_it_notices_a_merge_in_which_the_last_writer_wins(run_histories, monkeypatch):
    monkeypatch.setattr(batch_planning, "merge", lambda shape, base, now, new, _: (new, []))
    edits = [each for each in histories.OPERATIONS if each[1] is Site.edit_from_a_stale_version]
    monkeypatch.setattr(histories, "OPERATIONS", edits)
    with pytest.raises(AssertionError, match="An edit was lost"):
        run_histories(2000)


def test_it_notices_a_filter_that_lets_drafts_through(run_histories, monkeypatch):
    monkeypatch.setattr(Viewpoint, "visible", lambda self, snapshots: list(snapshots))
    with pytest.raises(AssertionError, match="reveals a draft"):
        run_histories(2000)
