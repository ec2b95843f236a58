"""Helper processes render what this one would, from the open transaction, and may fail."""

import psutil
import pytest

from curation.ground.database import helpers, pipelining, sql
from curation.services.demo import demo_changes
from curation.services.publishing import rendering
from curation.services.publishing.republishing import republish_all
from tests.places.helpers import applied

pytestmark = pytest.mark.django_db


@pytest.fixture
def taken(monkeypatch, settings):
    """Even the demo is shared out. Gives the kinds of the batches that a helper took."""
    # Overridden settings have no module.
    settings.CURATION_HELPERS, settings.SETTINGS_MODULE = 1, "curation.settings"
    monkeypatch.setattr(pipelining, "WORTH_A_THREAD", 0)
    monkeypatch.setattr(rendering, "WORTH_A_HELPER", 1)
    monkeypatch.setattr(helpers, "_BATCHES_IN_HAND", 99)
    kinds, is_free, give = [], helpers._Helper.is_free, helpers._Helper.give

    def once_started(helper):
        helper.started.exception()
        return is_free(helper)

    def noting(helper, work, batch):
        kinds.append(batch.kind)
        give(helper, work, batch)

    monkeypatch.setattr(helpers._Helper, "is_free", once_started)
    monkeypatch.setattr(helpers._Helper, "give", noting)
    yield kinds
    assert not [c for c in psutil.Process().children() if "helper_program" in "".join(c.cmdline())]


def assert_as_rendered_here(settings):
    query = "SELECT to_jsonb(listing)::text FROM publishing_listing listing ORDER BY kind, key"
    shared = sql.fetch(query)
    settings.CURATION_HELPERS = 0
    republish_all()
    assert len(shared) > 30
    assert sql.fetch(query) == shared


def test_a_helper_renders_uncommitted_records_as_we_do(taken, settings, caplog):
    applied(*demo_changes())
    assert (sorted(taken), caplog.messages) == (["graffito", "person", "place"], [])
    assert_as_rendered_here(settings)


def test_the_work_of_a_killed_helper_is_done_here(taken, settings, monkeypatch, caplog):
    def dying(helper, message):
        helper._process.kill()

    monkeypatch.setattr(helpers._Helper, "_send", dying)
    applied(*demo_changes())
    assert "A helper process failed" in caplog.text
    assert_as_rendered_here(settings)


def test_a_helper_that_cannot_start_is_given_nothing(taken, settings):
    settings.SETTINGS_MODULE = "no.such.module"
    applied(*demo_changes())
    assert taken == []
    assert_as_rendered_here(settings)


def test_a_cancelled_job_leaves_no_helper(taken, settings):
    def cancel(stage, done, total):
        if taken:
            raise InterruptedError

    settings.CURATION_HELPERS = 0
    applied(*demo_changes())
    settings.CURATION_HELPERS, settings.SETTINGS_MODULE = 1, "curation.settings"
    with pytest.raises(InterruptedError):
        republish_all(cancel)
