"""Forgetting old files, previews and logins. The report of a job that changed records is kept."""

from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from curation.ground.database import sql
from curation.services.jobs.models import ACTIVE, Job, StoredFile

KEPT_DAYS = 30


def purge_old() -> None:
    before = timezone.now() - timedelta(days=KEPT_DAYS)
    old = Job.objects.filter(modified__lt=before).exclude(state__in=ACTIVE)
    StoredFile.objects.filter(job__in=old).delete()
    kept = old.filter(summary__status__in=["applied", "proposed"])
    old.exclude(pk__in=kept).delete()
    _purge_queue()
    SessionStore.clear_expired()


def _purge_queue() -> None:
    """The queue keeps what it has finished, and what a worker that is gone had begun."""
    sql.execute(
        """
        DELETE FROM procrastinate_jobs queued
        WHERE (status NOT IN ('todo', 'doing') OR status = 'doing' AND worker_id IS NULL)
          AND NOT EXISTS (SELECT FROM procrastinate_events
                          WHERE job_id = queued.id AND at > now() - interval '1 day')
        """
    )
